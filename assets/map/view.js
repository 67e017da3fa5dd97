// A Leaflet map that shows what the page tells it to, and tells the page what the user does.
import { Drawing } from "./drawing.js";
import { boundsOf, trail, unpack } from "./pins.js";
import { Outline, nearTo, unwrapped } from "./viewport.js";
import { loadWorld } from "./world.js";

/** @typedef {import("./viewport.js").Point} Point */

/**
 * @typedef {object} Page
 * @property {(latitude: number, longitude: number) => void} onPlace
 * @property {(name: string) => void} onPin
 * @property {(latitude: number, longitude: number, zoom: number) => void} onMove The user has panned or zoomed.
 * @property {() => void} onPan The user has begun to pan.
 * @property {(index: number) => import("./pins.js").Details} detailsOf Asked only of the few pins that need them.
 */

const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const TILE_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const CREDIT = 'Natural Earth, <a href="https://www.geonames.org/">GeoNames</a> (CC BY)';
/** From here in, the built-in map has little to show. */
const STREET_ZOOM = 12;

/** @param {HTMLElement} element */
function createMap(element) {
  const { L } = window;
  const glides = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const motion = { zoomAnimation: false, inertia: glides, fadeAnimation: glides };
  const map = L.map(element, { minZoom: 1, maxZoom: 18, worldCopyJump: true, trackResize: false, ...motion }).setView([30, 0], 2);
  const panBy = map.panBy.bind(map);
  if (!glides) map.panBy = (offset) => panBy(offset, { animate: false });
  map.attributionControl.addAttribution(CREDIT);
  L.control.scale().addTo(map);
  return map;
}

/** A dot is no element, so the map itself finds the one under the pointer. @param {import("leaflet").Map} map @param {Drawing} drawing @param {Page} page */
function followPointer(map, drawing, page) {
  const tooltip = window.L.tooltip({ offset: [6, 0] });
  map.on("mousemove", ({ containerPoint, latlng }) => {
    const pin = drawing.dotAt(containerPoint);
    map.getContainer().classList.toggle("over-dot", Boolean(pin));
    if (!pin) return void tooltip.remove();
    const name = Object.assign(document.createElement("span"), { textContent: page.detailsOf(pin.index).label });
    tooltip.setLatLng(latlng).setContent(name).addTo(map);
  });
  map.on("mouseout movestart", () => tooltip.remove());
  map.on("click", ({ containerPoint, latlng }) => {
    const pin = drawing.dotAt(containerPoint);
    tooltip.remove();
    if (pin) page.onPin(page.detailsOf(pin.index).name);
    else page.onPlace(latlng.lat, latlng.wrap().lng);
  });
  map.on("dragstart", page.onPan);
  map.on("keydown", ({ originalEvent: { key, target } }) => {
    if (target !== map.getContainer()) return;
    if (key === "Enter") page.onPlace(map.getCenter().lat, map.getCenter().wrap().lng);
    if (key.startsWith("Arrow")) page.onPan();
  });
}

/** @param {HTMLElement} element @param {Page} page */
export async function openMap(element, page) {
  const world = await loadWorld();
  const map = createMap(element);
  const drawing = new Drawing(map, world, page);
  // OpenStreetMap refuses a request that does not say which site it is from.
  const tiles = window.L.tileLayer(TILES, { attribution: TILE_CREDIT, referrerPolicy: "origin" });
  /** @type {Point[][]} */
  let courseLines = [];
  /** Puts the view where the page last asked for it, until the user moves the map. @type {(() => void) | undefined} */
  let aim;
  let isUsersMove = true;

  /** One drawing for each frame, however many things have changed. @type {"nothing" | "paint" | "draw"} */
  let due = "nothing";
  let frame = 0;
  /** @param {"paint" | "draw"} work */
  function schedule(work) {
    if (due === "nothing") frame = requestAnimationFrame(catchUp);
    if (due !== "draw") due = work;
  }
  function catchUp() {
    const work = due;
    due = "nothing";
    if (work !== "nothing") drawing[work]();
    element.toggleAttribute("data-close-up", map.getZoom() >= STREET_ZOOM);
  }

  /** Makes a move that is not the user's. It must not be animated. @param {() => void} move */
  function moveSilently(move) {
    aim = move;
    isUsersMove = false;
    map.invalidateSize();
    move();
    isUsersMove = true;
  }

  map.on("move zoom", () => schedule("paint"));
  map.on("moveend", () => {
    schedule("draw");
    if (!isUsersMove) return;
    aim = undefined;
    page.onMove(map.getCenter().lat, map.getCenter().lng, map.getZoom());
  });
  followPointer(map, drawing, page);
  const resizing = new ResizeObserver(() => moveSilently(aim ?? (() => {})));
  resizing.observe(element);
  const theming = new MutationObserver(() => schedule("paint"));
  theming.observe(document.documentElement, { attributeFilter: ["data-theme"] });

  /** The chosen pin with all that belongs to it, or else everything. */
  function linesToFit() {
    const chosen = drawing.pins.find(({ rank }) => rank === "chosen");
    const pins = chosen ? [chosen] : drawing.pins;
    const shapes = pins.filter(({ hasShapes }) => hasShapes).flatMap(({ index }) => page.detailsOf(index).shapes);
    const own = drawing.marks.filter(({ kind }) => kind === "own");
    const places = [...own, ...(chosen ? [] : drawing.waypoints)].map(({ place }) => [place]);
    const others = [...shapes.map(({ points }) => points), ...places, ...(chosen ? [] : courseLines)];
    return [...pins.map((pin) => trail(pin, 0)), ...others.map((line) => unwrapped(line, 0))];
  }

  return {
    /** The arrays are views of the page's memory. @param {Float64Array} points @param {Uint32Array} numbers */
    showPins(points, numbers) {
      drawing.pins = unpack(points.slice(), numbers);
      schedule("draw");
    },
    /** @param {{lines: Point[][], waypoints: Drawing["waypoints"]}} course */
    showCourse({ lines, waypoints }) {
      courseLines = lines;
      Object.assign(drawing, { courseLines: lines.map((line) => new Outline(line)), waypoints });
      schedule("draw");
    },
    /** @param {Drawing["marks"]} marks */
    showMarks(marks) {
      drawing.marks = marks;
      schedule("draw");
    },
    /** @param {boolean} hasTiles */
    showTiles(hasTiles) {
      drawing.hasTiles = hasTiles;
      // Tiles are sharp only at whole zooms. Without them, a view can fit its stations closely.
      map.options.zoomSnap = hasTiles ? 1 : 0.25;
      if (hasTiles) tiles.addTo(map);
      else tiles.remove();
      schedule("draw");
    },
    /** @param {number} maxZoom */
    fit(maxZoom) {
      const lines = linesToFit();
      const bounds = lines.length ? boundsOf(lines) : undefined;
      moveSilently(() => bounds && map.fitBounds(bounds, { maxZoom, padding: [40, 40], animate: false }));
    },
    /** @param {number} latitude @param {number} longitude @param {number | undefined} zoom */
    moveTo(latitude, longitude, zoom) {
      moveSilently(() => map.setView([latitude, nearTo(longitude, 0)], zoom ?? map.getZoom(), { animate: false }));
    },
    close() {
      resizing.disconnect();
      theming.disconnect();
      map.remove();
      cancelAnimationFrame(frame);
    },
  };
}
