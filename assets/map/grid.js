// The squares of the Maidenhead locator.
import { textWidth } from "./room.js";
import { worldX } from "./viewport.js";

/** From which zoom each size of square is drawn, and how many of it go round the world. */
const GRIDS = [{ zoom: 12, count: 18 * 10 * 24 }, { zoom: 7, count: 18 * 10 }, { zoom: 3, count: 18 }];

/** @param {number} column @param {number} row @param {number} count */
function locator(column, row, count) {
  const pairs = [{ first: "A", parts: 18, whole: 18 }, { first: "0", parts: 10, whole: 180 }, { first: "a", parts: 24, whole: 4320 }];
  const pair = (/** @type {typeof pairs[0]} */ { first, parts, whole }) =>
    String.fromCharCode(...[(column + 9 * count) % count, row].map((n) => first.charCodeAt(0) + (Math.floor((n * whole) / count) % parts)));
  return pairs.filter(({ whole }) => whole <= count).map(pair).join("");
}

/** Each square in view, with its north-west corner. @param {import("leaflet").Map} map */
function* squares(map) {
  const { count } = GRIDS.find(({ zoom }) => map.getZoom() >= zoom) ?? {};
  if (!count) return;
  const view = map.getBounds();
  const width = 360 / count;
  const height = 180 / count;
  for (let column = Math.floor((view.getWest() + 180) / width); column * width - 180 < view.getEast(); column++) {
    for (let row = Math.floor((view.getSouth() + 90) / height); row * height - 90 < view.getNorth(); row++) {
      yield { name: locator(column, row, count), north: (row + 1) * height - 90, west: column * width - 180 };
    }
  }
}

/** @param {import("leaflet").Map} map @param {import("./canvas.js").Easel} easel @param {import("./viewport.js").Viewport} viewport */
export function drawGrid(map, { pen, colour }, viewport) {
  const all = [...squares(map)];
  Object.assign(pen, { fillStyle: colour("mark"), globalAlpha: 0.25 });
  for (const west of new Set(all.map(({ west }) => west))) pen.fillRect(Math.round((worldX(west) - viewport.left) * viewport.worldPx), 0, 1, viewport.height);
  for (const north of new Set(all.map(({ north }) => north))) pen.fillRect(0, Math.round(viewport.y(north)), viewport.width, 1);
}

/** @param {import("leaflet").Map} map @param {import("./names.js").Lettering} lettering */
export function nameSquares(map, { viewport, room, labels }) {
  const view = map.getBounds();
  for (const { name, north, west } of squares(map)) {
    /** @type {import("./viewport.js").Point} */
    const corner = [Math.min(north, view.getNorth()), Math.max(west, view.getWest())];
    const left = viewport.x(corner[1]);
    const top = viewport.y(corner[0]);
    if (room.claim({ left, right: left + textWidth(name), top, bottom: top + 16 })) labels.wantText("", corner, "square", name);
  }
}
