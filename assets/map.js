// Draws what the page tells it to on a Leaflet map. Leaflet and the world load on first use.

/** @typedef {[number, number]} Point Latitude and longitude. */
/** @typedef {{name: string, icon: string, overlay: string | null, track: Point[], chosen: boolean}} Pin */
/** @typedef {{pins: Pin[], tiles: boolean}} Scene */

/** More markers than this make panning slow, so the rest are dots until the view narrows. */
const MAX_MARKERS = 150;
/** Names closer than this many pixels would cover each other, so the later one shows only when pointed at. */
const NAME_ROOM = { x: 64, y: 28 };
const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const TILE_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';

/** @param {string} name */
const vendor = (name) => new URL(`vendor/${name}`, document.baseURI).href;

/** @type {Promise<GeoJSON.FeatureCollection> | undefined} */
let loading;

async function load() {
  const style = Object.assign(document.createElement("link"), { rel: "stylesheet", href: vendor("leaflet.css") });
  const [world] = await Promise.all([
    fetch(vendor("countries-50m.json")).then((response) => response.json()),
    import(vendor("leaflet.js")),
    import(vendor("topojson-client.min.js")),
    new Promise((onload, onerror) => document.head.prepend(Object.assign(style, { onload, onerror }))),
  ]);
  /** @type {GeoJSON.FeatureCollection<GeoJSON.Polygon | GeoJSON.MultiPolygon>} */
  const countries = Reflect.get(window, "topojson").feature(world, world.objects.countries);
  for (const { geometry } of countries.features) {
    (geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat()).forEach(unwrap);
  }
  return countries;
}

/** Keeps a coast that crosses the date line from streaking across the map. @param {number[][]} ring */
function unwrap(ring) {
  for (let i = 1; i < ring.length; i++) ring[i][0] -= 360 * Math.round((ring[i][0] - ring[i - 1][0]) / 360);
}

/** Built from nodes, never from markup, since the name came off the air. @param {Pin} pin */
function markerElement({ name, icon, overlay }) {
  const [svg, use] = ["svg", "use"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  use.setAttribute("href", `#${icon}`);
  svg.append(use);
  const symbol = Object.assign(document.createElement("span"), { className: "symbol" });
  if (overlay) symbol.dataset.overlay = overlay;
  symbol.append(svg, Object.assign(document.createElement("b"), { textContent: name }));
  return symbol;
}

/**
 * @param {HTMLElement} element
 * @param {(latitude: number, longitude: number) => void} onPlace
 * @param {(name: string) => void} onPin
 */
export async function openMap(element, onPlace, onPin) {
  const countries = await (loading ??= load().catch((error) => ((loading = undefined), Promise.reject(error))));
  const { L } = window;
  const glides = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const motion = { zoomAnimation: false, inertia: glides, fadeAnimation: glides };
  const map = L.map(element, { minZoom: 1, maxZoom: 18, worldCopyJump: true, ...motion }).setView([30, 0], 2);
  const panBy = map.panBy.bind(map);
  if (!glides) map.panBy = (offset) => panBy(offset, { animate: false });
  map.createPane("land").style.zIndex = "100";
  const style = { className: "land", pane: "land", interactive: false };
  L.geoJSON(countries, { ...style, style, attribution: "Natural Earth" }).addTo(map);
  L.control.scale().addTo(map);
  const tiles = L.tileLayer(TILES, { attribution: TILE_CREDIT });
  const drawn = L.layerGroup().addTo(map);
  /** @type {Pin[]} */
  let pins = [];

  function draw() {
    drawn.clearLayers();
    const view = map.getBounds().pad(0.1);
    let markers = 0;
    /** @type {import("leaflet").Point[]} */
    const named = [];
    /** @param {Point} place */
    const claimRoom = (place) => {
      const at = map.latLngToContainerPoint(place);
      const isFree = named.every(({ x, y }) => Math.abs(x - at.x) > NAME_ROOM.x || Math.abs(y - at.y) > NAME_ROOM.y);
      if (isFree) named.push(at);
      return isFree;
    };
    for (const pin of pins) {
      const place = pin.track[pin.track.length - 1];
      const className = pin.chosen ? "pin chosen" : "pin";
      if (pin.track.length > 1) drawn.addLayer(L.polyline(pin.track, { className, interactive: false }));
      if (!view.contains(place)) continue;
      const icon = () => L.divIcon({ html: markerElement(pin), className: claimRoom(place) ? className : "pin crowded", iconSize: [28, 28] });
      const layer =
        pin.chosen || markers++ < MAX_MARKERS
          ? L.marker(place, { icon: icon(), title: pin.name, riseOnHover: true, zIndexOffset: pin.chosen ? 1000 : 0 })
          : L.circleMarker(place, { radius: 3, className: "dot" });
      layer.on("click", () => onPin(pin.name));
      layer.on("keydown", ({ originalEvent }) => ["Enter", " "].includes(originalEvent.key) && onPin(pin.name));
      drawn.addLayer(layer);
    }
  }
  map.on("moveend", draw).on("click", ({ latlng }) => onPlace(latlng.lat, latlng.wrap().lng));

  return {
    /** @param {Scene} scene */
    show(scene) {
      pins = scene.pins;
      if (scene.tiles) tiles.addTo(map);
      else tiles.remove();
      draw();
    },
    /** Brings the chosen pin into view, or else all of them. @param {number} maxZoom */
    fit(maxZoom) {
      const chosen = pins.filter((pin) => pin.chosen);
      const points = (chosen.length ? chosen : pins).flatMap((pin) => pin.track);
      if (points.length) map.fitBounds(points, { maxZoom, padding: [50, 50], animate: false });
    },
    close: () => map.remove(),
  };
}
