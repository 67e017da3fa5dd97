// Draws stations: their tracks, their shapes and their markers.
import { textWidth } from "./room.js";

/** @typedef {import("./world.js").Point} Point */
/** @typedef {{kind: string, points: Point[], colour: string | null, closed: boolean, filled: boolean}} Shape */
/** @typedef {{name: string, icon: string, overlay: string | null, track: Point[], shapes: Shape[], chosen: boolean}} Pin */

/** More markers than this make panning slow. */
const MAX_MARKERS = 150;
const SIZE = 28;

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
 * A pin with no room for its marker is a dot, and one with none for its name shows that when pointed at.
 * @param {import("leaflet").Map} map
 * @param {import("leaflet").LayerGroup} drawn
 * @param {ReturnType<typeof import("./room.js").emptyRoom>} room
 * @param {Pin[]} pins The most important first.
 * @param {(name: string) => void} onPin
 */
export function drawPins(map, drawn, room, pins, onPin) {
  const { L } = window;
  const view = map.getBounds().pad(0.1);
  let markers = 0;
  for (const pin of pins) {
    const place = pin.track[pin.track.length - 1];
    const className = pin.chosen ? "pin chosen" : "pin";
    for (const { kind, points, colour, closed, filled } of pin.shapes) {
      const style = { className: `shape ${kind}`, color: colour ?? "currentColor", fill: filled, interactive: false };
      drawn.addLayer(closed ? L.polygon(points, style) : L.polyline(points, style));
    }
    if (pin.track.length > 1) drawn.addLayer(L.polyline(pin.track, { className, interactive: false }));
    if (!view.contains(place)) continue;

    const hasRoom = markers < MAX_MARKERS && room.claim(place, { x: -SIZE / 2, y: -SIZE / 2, width: SIZE, height: SIZE });
    const marker = () => {
      const width = textWidth(pin.name);
      const isNamed = room.claim(place, { x: -width / 2, y: SIZE / 2, width, height: 16 });
      const icon = L.divIcon({ html: markerElement(pin), className: isNamed ? className : `${className} crowded`, iconSize: [SIZE, SIZE] });
      markers++;
      return L.marker(place, { icon, title: pin.name, riseOnHover: true, zIndexOffset: pin.chosen ? 1000 : 0 });
    };
    const dot = () => {
      const name = () => Object.assign(document.createElement("span"), { textContent: pin.name });
      return L.circleMarker(place, { radius: 3.5, className: "dot" }).bindTooltip(name);
    };
    const layer = hasRoom || pin.chosen ? marker() : dot();
    layer.on("click", () => onPin(pin.name));
    layer.on("keydown", ({ originalEvent }) => ["Enter", " "].includes(originalEvent.key) && onPin(pin.name));
    drawn.addLayer(layer);
  }
}
