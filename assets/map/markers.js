// A station's marker: its symbol, and its name where there is room.
import { centredBox, textWidth } from "./room.js";

/** @typedef {import("./pins.js").Details} Details */
/** @typedef {import("./tracks.js").Spot} Spot */

const SIZE = 28;
const NAME_HEIGHT = 16;

/** @param {Spot} spot */
export const markerBox = ({ x, y }) => centredBox(x, y, SIZE, SIZE);

/** @param {Spot} spot @param {string} label */
export const nameBox = ({ x, y }, label) => centredBox(x, y + (SIZE + NAME_HEIGHT) / 2, textWidth(label), NAME_HEIGHT);

/** Built from nodes, never from markup, since the name came off the air. @param {Details} details */
function markerElement({ label, icon, overlay }) {
  const [svg, use] = ["svg", "use"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  use.setAttribute("href", `#${icon}`);
  svg.append(use);
  const symbol = Object.assign(document.createElement("span"), { className: "symbol" });
  if (overlay) symbol.dataset.overlay = overlay;
  symbol.append(svg, Object.assign(document.createElement("b"), { textContent: label }));
  return symbol;
}

/**
 * A marker with no room for its name shows that when pointed at.
 * @param {import("./names.js").Lettering} lettering
 * @param {import("./pins.js").Pin} pin
 * @param {Details} details
 * @param {boolean} isNamed
 * @param {(name: string) => void} onPin
 */
export function showMarker({ viewport, labels }, pin, details, isNamed, onPin) {
  const { L } = window;
  const { name, label, icon, overlay } = details;
  const className = `pin ${pin.rank} hue-${pin.hue} stale-${pin.staleness} ${isNamed ? "" : "crowded"}`;
  const place = viewport.nearest(pin.place);
  labels.want([name, label, icon, overlay, className].join("\n"), place, () => {
    const picture = L.divIcon({ html: markerElement(details), className, iconSize: [SIZE, SIZE] });
    const zIndexOffset = { chosen: 3000, emergency: 2000, starred: 1000 }[pin.rank] ?? 0;
    return L.marker(place, { icon: picture, title: name, riseOnHover: true, zIndexOffset })
      .on("click", () => onPin(name))
      .on("keydown", ({ originalEvent }) => ["Enter", " "].includes(originalEvent.key) && onPin(name));
  });
}
