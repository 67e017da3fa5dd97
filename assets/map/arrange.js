// Decides what gets the room on the map: who has a marker, who a name, and which towns are named.
import { nameSquares } from "./grid.js";
import { markerBox, nameBox, showMarker } from "./markers.js";
import { townsInView, writeName } from "./names.js";

/** @typedef {import("./tracks.js").Spot} Spot */

/** More markers than one in this area hide the map. */
const PIXELS_PER_MARKER = 6000;
const MAX_MARKERS = 60;
/** Among this many stations, markers only hide the pattern of the dots, so there are half as many. */
const CROWD_SIZE = 1000;

/** The pins that are in view. @param {import("./viewport.js").Viewport} viewport @param {import("./pins.js").Pin[]} pins */
export function spotsOf(viewport, pins) {
  const spots = [];
  for (const pin of pins) {
    const x = viewport.x(pin.place[1]);
    const y = viewport.y(pin.place[0]);
    if (viewport.contains(x, y, 14)) spots.push({ pin, x, y });
  }
  return spots;
}

/**
 * The room goes to the chosen station, emergencies and starred stations; then to large towns; then to other stations,
 * the most recent first; and last to waypoints, locator squares and other towns.
 * @param {import("leaflet").Map} map
 * @param {import("./names.js").Lettering} lettering
 * @param {object} content
 * @param {import("./pins.js").Pin[]} content.pins The most important first.
 * @param {import("./world.js").Town[]} content.towns
 * @param {{name: string, place: import("./viewport.js").Point}[]} content.waypoints
 * @param {import("./view.js").Page} page
 * @returns {Set<import("./pins.js").Pin>} The pins that have a marker.
 */
export function arrange(map, lettering, { pins, towns, waypoints }, page) {
  const { viewport, room } = lettering;
  const spots = spotsOf(viewport, pins);
  const marked = new Set();
  for (const spot of spots.filter(({ pin }) => pin.rank !== "usual").slice(0, MAX_MARKERS)) {
    const details = page.detailsOf(spot.pin.index);
    room.seize(markerBox(spot));
    showMarker(lettering, spot.pin, details, room.claim(nameBox(spot, details.label)), page.onPin);
    marked.add(spot.pin);
  }

  const favouredCount = marked.size;
  const usual = spots.filter(({ pin }) => !marked.has(pin));
  const { large, others, otherCount } = townsInView(viewport, towns);
  const toSpare = usual.slice(0, MAX_MARKERS).flatMap((spot) => [markerBox(spot), nameBox(spot, "Q1ABC-9")]);
  for (const town of large) writeName(lettering, town, "town large", toSpare);

  const markerCount = Math.min(MAX_MARKERS, (viewport.width * viewport.height) / PIXELS_PER_MARKER) / (spots.length > CROWD_SIZE ? 2 : 1);
  for (const spot of usual) {
    if (marked.size - favouredCount >= markerCount) break;
    if (!room.claim(markerBox(spot))) continue;
    const details = page.detailsOf(spot.pin.index);
    showMarker(lettering, spot.pin, details, room.claim(nameBox(spot, details.label)), page.onPin);
    marked.add(spot.pin);
  }

  const inView = waypoints.filter(({ place }) => viewport.contains(viewport.x(place[1]), viewport.y(place[0])));
  for (const waypoint of inView.slice(0, MAX_MARKERS)) writeName(lettering, waypoint, "waypoint", []);
  nameSquares(map, lettering);
  let namedCount = 0;
  for (const town of others) if (namedCount < otherCount && writeName(lettering, town, "town")) namedCount++;
  return marked;
}
