// What is drawn under the markers: tracks, shapes, and a dot for each station that has no room for a marker.
import { trail } from "./pins.js";
import { nearTo, unwrapped, worldX } from "./viewport.js";

/** @typedef {import("./pins.js").Pin} Pin */
/** @typedef {import("./viewport.js").Viewport} Viewport */
/** @typedef {{pin: Pin, x: number, y: number}} Spot A pin, and where it is on the screen. */

/** More than these in one view are a tangle, and slow. The most important pins get them. */
const MAX_TRACKS = 200;
const MAX_SHAPED_PINS = 50;
const OPACITY_BY_STALENESS = [0.9, 0.65, 0.45, 0.3];
const DOT_RADIUS = 3.5;

/** @param {import("./canvas.js").Easel} easel @param {Viewport} viewport @param {Pin[]} pins */
export function drawTracks({ pen, colour }, viewport, pins) {
  const hues = hueColours(colour);
  let count = 0;
  Object.assign(pen, { lineWidth: 2, lineJoin: "bevel" });
  for (const pin of pins) {
    const path = pin.track.length > 2 && pin.rank !== "chosen" && visiblePath(viewport, pin.track);
    if (!path) continue;
    pen.strokeStyle = hues[pin.trackHue];
    pen.globalAlpha = OPACITY_BY_STALENESS[pin.staleness];
    pen.stroke(path);
    if (++count === MAX_TRACKS) break;
  }
}

/** A track on the screen, unless it misses the view or is hidden by its own dot. @param {Viewport} viewport @param {Float64Array} track */
function visiblePath(viewport, track) {
  const xs = [];
  const ys = [];
  let longitude = viewport.longitude;
  for (let at = track.length - 2; at >= 0; at -= 2) {
    longitude = nearTo(track[at + 1], longitude);
    xs.push((worldX(longitude) - viewport.left) * viewport.worldPx);
    ys.push(viewport.y(track[at]));
  }
  const box = { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
  const isInView = box.right > 0 && box.left < viewport.width && box.bottom > 0 && box.top < viewport.height;
  if (!isInView || Math.max(box.right - box.left, box.bottom - box.top) < DOT_RADIUS) return undefined;
  const path = new Path2D();
  for (let at = 0; at < xs.length; at++) path.lineTo(xs[at], ys[at]);
  return path;
}

/** @param {import("./canvas.js").Easel} easel @param {Spot[]} spots The most important first. */
export function drawDots({ pen, colour }, spots) {
  const hues = hueColours(colour);
  // In a crowd, smaller squares read better than dots, and are several times quicker to draw.
  const isCrowd = spots.length > 1000;
  /** Few changes of colour are quicker than many. The freshest come last, and lie on top. @type {Spot[][]} */
  const groups = Array.from({ length: hues.length * OPACITY_BY_STALENESS.length }, () => []);
  for (const spot of spots) groups[spot.pin.staleness * hues.length + spot.pin.hue].push(spot);
  for (const group of groups.filter(({ length }) => length).reverse()) {
    pen.fillStyle = hues[group[0].pin.hue];
    pen.globalAlpha = OPACITY_BY_STALENESS[group[0].pin.staleness];
    for (const { x, y } of group) {
      if (isCrowd) {
        pen.fillRect(Math.round(x) - 2, Math.round(y) - 2, 4, 4);
      } else {
        pen.beginPath();
        pen.arc(x, y, DOT_RADIUS, 0, 2 * Math.PI);
        pen.fill();
      }
    }
  }
}

/** @param {(token: string) => string} colour */
const hueColours = (colour) => Array.from({ length: 8 }, (_, hue) => colour(`hue-${hue}`));

/**
 * The chosen pin's track and the pins' shapes. They are few, so they are SVG, which the style sheet can reach.
 * @param {Viewport} viewport
 * @param {Pin[]} pins
 * @param {(index: number) => import("./pins.js").Details} detailsOf
 */
export function* vectorLayers(viewport, pins, detailsOf) {
  const { L } = window;
  const isNear = (/** @type {Pin} */ { place: [north, east] }) => viewport.contains(viewport.x(east), viewport.y(north), viewport.width);
  for (const pin of pins.filter((pin) => pin.hasShapes && (pin.rank !== "usual" || isNear(pin))).slice(0, MAX_SHAPED_PINS)) {
    for (const { kind, points, colour, closed, filled } of detailsOf(pin.index).shapes) {
      const style = { className: `shape ${kind}`, color: colour ?? "currentColor", fill: filled, interactive: false };
      const line = unwrapped(points, viewport.nearest(pin.place)[1]);
      yield closed ? L.polygon(line, style) : L.polyline(line, style);
    }
  }
  const chosen = pins.find(({ rank, track }) => rank === "chosen" && track.length > 2);
  if (!chosen) return;
  // A long flight may be in view while its end is nearer by the other way round the world.
  const line = trail(chosen, chosen.place[1]);
  const [, middle] = line[line.length >> 1];
  const shifted = unwrapped(line, chosen.place[1] + nearTo(middle, viewport.longitude) - middle);
  yield L.polyline(shifted, { className: `pin chosen hue-${chosen.trackHue}`, interactive: false });
}
