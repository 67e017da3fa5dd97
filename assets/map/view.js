// Draws what the page tells it to on a Leaflet map.
import { drawGrid, drawTowns } from "./names.js";
import { drawPins } from "./pins.js";
import { emptyRoom } from "./room.js";
import { loadWorld } from "./world.js";

/** @typedef {{pins: import("./pins.js").Pin[], tiles: boolean}} Scene */

const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const TILE_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const CREDIT = 'Natural Earth, <a href="https://www.geonames.org/">GeoNames</a> (CC BY)';
/** From here in, the built-in map has little to show. */
const STREET_ZOOM = 12;

/**
 * @param {HTMLElement} element
 * @param {(latitude: number, longitude: number) => void} onPlace
 * @param {(name: string) => void} onPin
 * @param {(latitude: number, longitude: number, zoom: number) => void} onMove Called when the user has moved the map.
 */
export async function openMap(element, onPlace, onPin, onMove) {
  const { countries, states, towns } = await loadWorld();
  const { L } = window;
  const glides = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const motion = { zoomAnimation: false, inertia: glides, fadeAnimation: glides };
  const map = L.map(element, { minZoom: 1, maxZoom: 18, worldCopyJump: true, ...motion }).setView([30, 0], 2);
  const panBy = map.panBy.bind(map);
  if (!glides) map.panBy = (offset) => panBy(offset, { animate: false });
  map.createPane("land").style.zIndex = "100";
  map.createPane("names").style.zIndex = "450";
  const style = { className: "land", pane: "land", interactive: false };
  L.geoJSON(countries, { ...style, style, attribution: CREDIT }).addTo(map);
  L.polyline(states, { ...style, className: "state" }).addTo(map);
  L.control.scale().addTo(map);
  // OpenStreetMap refuses a request that does not say which site it is from.
  const tiles = L.tileLayer(TILES, { attribution: TILE_CREDIT, referrerPolicy: "origin" });
  const drawn = L.layerGroup().addTo(map);
  /** @type {Scene} */
  let scene = { pins: [], tiles: false };

  function draw() {
    const room = emptyRoom(map);
    drawn.clearLayers();
    drawPins(map, drawn, room, scene.pins, onPin);
    drawGrid(map, drawn, room);
    if (!scene.tiles) drawTowns(map, drawn, room, towns);
    element.toggleAttribute("data-close-up", map.getZoom() >= STREET_ZOOM);
  }
  map.on("moveend", draw).on("click", ({ latlng }) => onPlace(latlng.lat, latlng.wrap().lng));
  let isUsersMove = true;
  map.on("moveend", () => isUsersMove && onMove(map.getCenter().lat, map.getCenter().lng, map.getZoom()));

  /** Makes a move that is not the user's. It must not be animated. @param {() => void} move */
  function moveSilently(move) {
    isUsersMove = false;
    map.invalidateSize();
    move();
    isUsersMove = true;
  }

  return {
    /** @param {Scene} next */
    show(next) {
      scene = next;
      if (scene.tiles) tiles.addTo(map);
      else tiles.remove();
      draw();
    },
    /** Brings the chosen pin into view, or else all of them. @param {number} maxZoom */
    fit(maxZoom) {
      const chosen = scene.pins.filter((pin) => pin.chosen);
      const points = (chosen.length ? chosen : scene.pins).flatMap((pin) => [pin.track, ...pin.shapes.map((shape) => shape.points)].flat());
      moveSilently(() => points.length && map.fitBounds(points, { maxZoom, padding: [40, 40], animate: false }));
    },
    /** @param {number} latitude @param {number} longitude @param {number} zoom */
    moveTo: (latitude, longitude, zoom) => moveSilently(() => map.setView([latitude, longitude], zoom, { animate: false })),
    close: () => map.remove(),
  };
}
