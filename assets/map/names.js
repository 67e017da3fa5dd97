// What is written on the built-in map: towns, and the squares of the Maidenhead locator.
import { textWidth } from "./room.js";

/** @typedef {import("leaflet").Map} Map */
/** @typedef {import("leaflet").LayerGroup} LayerGroup */
/** @typedef {import("./world.js").Point} Point */
/** @typedef {ReturnType<typeof import("./room.js").emptyRoom>} Room */

const PIXELS_PER_TOWN = 11_000;
/** From which zoom each size of square is drawn, and how many of it go round the world. */
const GRIDS = [{ zoom: 12, count: 18 * 10 * 24 }, { zoom: 7, count: 18 * 10 }, { zoom: 3, count: 18 }];

/** @param {Point} place @param {string} className @param {string} textContent */
function label(place, className, textContent) {
  const { L } = window;
  const html = Object.assign(document.createElement("span"), { textContent });
  const icon = L.divIcon({ html, className, iconSize: [0, 0] });
  return L.marker(place, { icon, pane: "names", interactive: false, keyboard: false });
}

/** The largest towns in view that there is room for. @param {Map} map @param {LayerGroup} drawn @param {Room} room @param {import("./world.js").Town[]} towns */
export function drawTowns(map, drawn, room, towns) {
  const view = map.getBounds();
  const [south, north, west, east] = [view.getSouth(), view.getNorth(), view.getWest(), view.getEast()];
  const wanted = (map.getSize().x * map.getSize().y) / PIXELS_PER_TOWN;
  const inView = towns.filter(({ place }) => place[0] > south && place[0] < north && place[1] > west && place[1] < east);
  const named = inView.slice(0, 4 * wanted).filter(({ name, place }) => room.claim(place, { x: -10, y: -13, width: textWidth(name) + 20, height: 26 }));
  named.slice(0, wanted).forEach(({ name, place }) => drawn.addLayer(label(place, "town", name)));
}

/** @param {number} column @param {number} row @param {number} count */
function locator(column, row, count) {
  const pairs = [{ first: "A", parts: 18, whole: 18 }, { first: "0", parts: 10, whole: 180 }, { first: "a", parts: 24, whole: 4320 }];
  const pair = (/** @type {typeof pairs[0]} */ { first, parts, whole }) =>
    String.fromCharCode(...[(column + 9 * count) % count, row].map((n) => first.charCodeAt(0) + (Math.floor((n * whole) / count) % parts)));
  return pairs.filter(({ whole }) => whole <= count).map(pair).join("");
}

/** @param {Map} map @param {LayerGroup} drawn @param {Room} room */
export function drawGrid(map, drawn, room) {
  const { count } = GRIDS.find(({ zoom }) => map.getZoom() >= zoom) ?? {};
  if (!count) return;
  const [view, width, height] = [map.getBounds(), 360 / count, 180 / count];
  for (let column = Math.floor((view.getWest() + 180) / width); column * width - 180 < view.getEast(); column++) {
    for (let row = Math.floor((view.getSouth() + 90) / height); row * height - 90 < view.getNorth(); row++) {
      const [south, west, name] = [row * height - 90, column * width - 180, locator(column, row, count)];
      /** @type {Point} */
      const corner = [south + height, west];
      /** @type {Point} */
      const inView = [Math.min(corner[0], view.getNorth()), Math.max(west, view.getWest())];
      drawn.addLayer(window.L.polyline([[south, west], corner, [corner[0], west + width]], { className: "grid", interactive: false }));
      if (room.claim(inView, { x: 0, y: 0, width: textWidth(name), height: 16 })) drawn.addLayer(label(inView, "square", name));
    }
  }
}
