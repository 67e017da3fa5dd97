// Hands out room on the screen, so that nothing is drawn over something else.

/** Roughly, in pixels. @param {string} text */
export const textWidth = (text) => 7 * text.length + 8;

/** @param {import("leaflet").Map} map */
export function emptyRoom(map) {
  /** @type {{left: number, right: number, top: number, bottom: number}[]} */
  const taken = [];
  return {
    /**
     * Takes a box if it is free, and says whether it was.
     * @param {import("./world.js").Point} place
     * @param {{x: number, y: number, width: number, height: number}} box In pixels from the place.
     */
    claim(place, { x, y, width, height }) {
      const at = map.latLngToContainerPoint(place);
      const box = { left: at.x + x, right: at.x + x + width, top: at.y + y, bottom: at.y + y + height };
      const isFree = taken.every((it) => it.right <= box.left || box.right <= it.left || it.bottom <= box.top || box.bottom <= it.top);
      if (isFree) taken.push(box);
      return isFree;
    },
  };
}
