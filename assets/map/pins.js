// The stations that the page has handed over, as `src/components/map_view/pin.rs` packs them.
import { nearTo, unwrapped } from "./viewport.js";

/** @typedef {import("./viewport.js").Point} Point */
/** @typedef {{kind: string, points: Point[], colour: string | null, closed: boolean, filled: boolean}} Shape */
/** @typedef {{name: string, label: string, icon: string, overlay: string | null, shapes: Shape[]}} Details */

/**
 * @typedef {object} Pin
 * @property {number} index
 * @property {Point} place
 * @property {Float64Array} track Latitudes and longitudes in turn, which end at its place.
 * @property {string} rank
 * @property {number} hue
 * @property {number} trackHue
 * @property {number} staleness From 0 to 3.
 * @property {boolean} hasShapes
 */

const RANKS = ["chosen", "emergency", "starred", "usual"];
const NUMBERS_PER_PIN = 6;

/** @param {Float64Array} points @param {Uint32Array} numbers @returns {Pin[]} */
export function unpack(points, numbers) {
  const pins = [];
  for (let at = 0, start = 0; at < numbers.length; at += NUMBERS_PER_PIN) {
    const end = start + 2 * numbers[at];
    pins.push({
      index: pins.length,
      place: /** @type {Point} */ ([points[end - 2], points[end - 1]]),
      track: points.subarray(start, end),
      rank: RANKS[numbers[at + 1]],
      hue: numbers[at + 2],
      trackHue: numbers[at + 3],
      staleness: numbers[at + 4],
      hasShapes: numbers[at + 5] === 1,
    });
    start = end;
  }
  return pins;
}

/** A pin's track from its end backwards, the short way across the date line. @param {Pin} pin @param {number} longitude */
export function trail({ track }, longitude) {
  /** @type {Point[]} */
  const points = [];
  for (let at = track.length - 2; at >= 0; at -= 2) points.push([track[at], track[at + 1]]);
  return unwrapped(points, longitude);
}

/**
 * The corners of the narrowest view that shows some lines. It may lie across the date line.
 * @param {Point[][]} lines Each is unwrapped.
 * @returns {[Point, Point]}
 */
export function boundsOf(lines) {
  const starts = Float64Array.from(lines, ([[, east]]) => nearTo(east, 0)).sort();
  const gapBefore = (/** @type {number} */ index) => starts[index] - (index ? starts[index - 1] : starts[starts.length - 1] - 360);
  const first = starts.reduce((widest, _, index) => (gapBefore(index) > gapBefore(widest) ? index : widest), 0);
  const middle = starts[first] + (360 - gapBefore(first)) / 2;
  const southWest = /** @type {Point} */ ([Infinity, Infinity]);
  const northEast = /** @type {Point} */ ([-Infinity, -Infinity]);
  for (const line of lines) {
    const shift = nearTo(line[0][1], middle) - line[0][1];
    for (const [north, east] of line) {
      southWest[0] = Math.min(southWest[0], north);
      southWest[1] = Math.min(southWest[1], east + shift);
      northEast[0] = Math.max(northEast[0], north);
      northEast[1] = Math.max(northEast[1], east + shift);
    }
  }
  return [southWest, northEast];
}
