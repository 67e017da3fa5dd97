// Web Mercator without Leaflet's objects, since a drawing projects a hundred thousand points.
//
// A point of the world is x from 0 at 180°W to 1 at 180°E, and y from 0 at the top to 1 at the bottom.
// The world repeats sideways, so x may be any number.

/** @typedef {[number, number]} Point Latitude and longitude. */

const WORLD_PX_AT_ZOOM_0 = 256;
const MAX_LATITUDE = 85.0511;

/** @param {number} longitude */
export const worldX = (longitude) => longitude / 360 + 0.5;

/** @param {number} latitude */
export function worldY(latitude) {
  const radians = (Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)) * Math.PI) / 180;
  return 0.5 - Math.atanh(Math.sin(radians)) / (2 * Math.PI);
}

/** The spelling of a longitude that is within half a turn of another. @param {number} longitude @param {number} other */
export const nearTo = (longitude, other) => longitude - 360 * Math.round((longitude - other) / 360);

/** A line that takes the short way at each step, and starts near a longitude. @param {Point[]} line @param {number} longitude */
export const unwrapped = (line, longitude) => line.map(([north, east]) => /** @type {Point} */ ([north, (longitude = nearTo(east, longitude))]));

/** A line in the world's units, with its bounds. */
export class Outline {
  /** @param {Point[]} line */
  constructor(line) {
    const points = unwrapped(line, line[0][1]);
    this.xs = Float64Array.from(points, ([, east]) => worldX(east));
    this.ys = Float64Array.from(points, ([north]) => worldY(north));
    this.left = this.xs.reduce((a, b) => Math.min(a, b));
    this.right = this.xs.reduce((a, b) => Math.max(a, b));
    this.top = this.ys.reduce((a, b) => Math.min(a, b));
    this.bottom = this.ys.reduce((a, b) => Math.max(a, b));
  }
}

/** The part of the world that a map shows now. */
export class Viewport {
  /** @param {import("leaflet").Map} map */
  constructor(map) {
    const corner = map.getPixelBounds().getTopLeft();
    this.zoom = map.getZoom();
    this.worldPx = WORLD_PX_AT_ZOOM_0 * 2 ** this.zoom;
    this.width = map.getSize().x;
    this.height = map.getSize().y;
    this.left = corner.x / this.worldPx;
    this.top = corner.y / this.worldPx;
    this.right = this.left + this.width / this.worldPx;
    this.bottom = this.top + this.height / this.worldPx;
    this.longitude = 180 * (this.left + this.right) - 180;
  }

  /** Pixels from the left edge, in the copy of the world that is nearest to the middle. @param {number} longitude */
  x(longitude) {
    return (worldX(nearTo(longitude, this.longitude)) - this.left) * this.worldPx;
  }

  /** Pixels from the top edge. @param {number} latitude */
  y(latitude) {
    return (worldY(latitude) - this.top) * this.worldPx;
  }

  /** @param {number} x @param {number} y @param {number} margin */
  contains(x, y, margin = 0) {
    return x >= -margin && x <= this.width + margin && y >= -margin && y <= this.height + margin;
  }

  /** A place as Leaflet needs it, to show it where `x` does. @param {Point} place @returns {Point} */
  nearest([north, east]) {
    return [north, nearTo(east, this.longitude)];
  }

  /** Adds each visible copy of an outline to a path. @param {CanvasPath} path @param {Outline} outline */
  trace(path, outline) {
    if (outline.bottom < this.top || outline.top > this.bottom) return;
    if (Math.max(outline.right - outline.left, outline.bottom - outline.top) * this.worldPx < 1) return;
    for (let turn = Math.ceil(this.left - outline.right); turn + outline.left <= this.right; turn++) {
      this.#traceCopy(path, outline, turn);
    }
  }

  /** Leaves out the points that would not show. @param {CanvasPath} path @param {Outline} outline @param {number} turn */
  #traceCopy(path, { xs, ys }, turn) {
    const LEAST_STEP_PX = 2;
    const { left, top, worldPx, width, height } = this;
    const xOf = (/** @type {number} */ index) => (xs[index] + turn - left) * worldPx;
    const yOf = (/** @type {number} */ index) => (ys[index] - top) * worldPx;
    /** A bit for each edge that a point is beyond, as in Cohen and Sutherland's clipping. @param {number} x @param {number} y */
    const outcode = (x, y) => Number(x < -4) | (Number(x > width + 4) << 1) | (Number(y < -4) << 2) | (Number(y > height + 4) << 3);
    let drawnX = xOf(0);
    let drawnY = yOf(0);
    path.moveTo(drawnX, drawnY);
    for (let index = 1; index < xs.length; index++) {
      const x = xOf(index);
      const y = yOf(index);
      if (index < xs.length - 1) {
        if (Math.abs(x - drawnX) + Math.abs(y - drawnY) < LEAST_STEP_PX) continue;
        if (outcode(drawnX, drawnY) & outcode(x, y) & outcode(xOf(index + 1), yOf(index + 1))) continue;
      }
      path.lineTo(x, y);
      drawnX = x;
      drawnY = y;
    }
  }
}
