// The names of places: towns, and the waypoints of a course.
import { centredBox, overlap, textWidth } from "./room.js";

/** @typedef {import("./world.js").Town} Town */
/** @typedef {import("./viewport.js").Viewport} Viewport */
/** @typedef {{viewport: Viewport, room: import("./room.js").Room, labels: import("./labels.js").Labels}} Lettering */

const PIXELS_PER_TOWN = 11_000;
const PIXELS_PER_LARGE_TOWN = 70_000;
const LINE_PX = 18;

/** Where a name may stand, as `styles/components/map.css` has them. Above and below leave room for a marker. */
const SIDES = [
  { side: "right", across: 1, down: 0 },
  { side: "left", across: -1, down: 0 },
  { side: "above", across: 0, down: -24 },
  { side: "below", across: 0, down: 40 },
];

/**
 * The largest towns in view, largest first. The large ones among them are named before most stations are.
 * @param {Viewport} viewport
 * @param {Town[]} towns
 */
export function townsInView(viewport, towns) {
  const area = viewport.width * viewport.height;
  const wantedCount = Math.ceil(area / PIXELS_PER_TOWN);
  const inView = [];
  for (const town of towns) {
    if (town.y < viewport.top || town.y > viewport.bottom || !viewport.contains(viewport.x(town.place[1]), 0)) continue;
    if (inView.push(town) === 3 * wantedCount) break;
  }
  const largeCount = Math.ceil(area / PIXELS_PER_LARGE_TOWN);
  return { large: inView.slice(0, largeCount), others: inView.slice(largeCount), otherCount: wantedCount - largeCount };
}

/**
 * Writes a name on the side of its place where it hides the fewest of some boxes. Says whether there was room.
 * @param {Lettering} lettering
 * @param {{name: string, place: import("./viewport.js").Point}} named
 * @param {string} className
 * @param {import("./room.js").Box[]} [toSpare] Without these, only the right and the left are tried.
 */
export function writeName({ viewport, room, labels }, { name, place }, className, toSpare) {
  const x = viewport.x(place[1]);
  const y = viewport.y(place[0]);
  const width = textWidth(name);
  const options = SIDES.slice(0, toSpare ? 4 : 2)
    .map(({ side, across, down }) => ({ side, box: centredBox(x + (across * width) / 2, y + down, width + 10, LINE_PX) }))
    .filter(({ box }) => box.left >= 0 && box.right <= viewport.width && room.isFree(box))
    .map((option) => ({ ...option, hiddenCount: toSpare?.filter((box) => overlap(box, option.box)).length ?? 0 }));
  const [best] = options.sort((a, b) => a.hiddenCount - b.hiddenCount);
  if (!best) return false;
  room.seize(best.box);
  labels.wantText(String(place), viewport.nearest(place), `${className} ${best.side}`, name);
  return true;
}
