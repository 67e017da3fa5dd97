// A canvas that covers the map, in one of Leaflet's panes.

/** Lines look sharp at this, and a finer canvas takes longer to fill. */
const MAX_PIXEL_RATIO = 2;

/** A drawing context, and the theme's colour for a token of `styles/tokens.css`. */
/** @typedef {{pen: CanvasRenderingContext2D, colour: (token: string) => string}} Easel */

/**
 * Returns a function that clears the canvas, and lays it over what the map shows now.
 * @param {import("leaflet").Map} map
 * @param {string} name
 * @param {number} zIndex
 */
export function addCanvas(map, name, zIndex) {
  const pane = map.createPane(name);
  const canvas = Object.assign(document.createElement("canvas"), { className: name });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const theme = getComputedStyle(document.documentElement);
  pane.style.zIndex = String(zIndex);
  pane.append(canvas);

  /** @param {import("./viewport.js").Viewport} viewport @returns {Easel} */
  return ({ width, height }) => {
    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    const size = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
    if (canvas.width !== size.width || canvas.height !== size.height) {
      Object.assign(canvas, size);
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    window.L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, width, height);
    return { pen, colour: (token) => theme.getPropertyValue(`--${token}`) };
  };
}

/**
 * @param {Easel} easel
 * @param {import("./viewport.js").Viewport} viewport
 * @param {import("./viewport.js").Outline[]} outlines
 * @param {{token: string, width: number, opacity: number}} style
 */
export function strokeOutlines({ pen, colour }, viewport, outlines, { token, width, opacity }) {
  Object.assign(pen, { strokeStyle: colour(token), lineWidth: width, globalAlpha: opacity, lineJoin: "bevel" });
  pen.beginPath();
  for (const outline of outlines) viewport.trace(pen, outline);
  pen.stroke();
}
