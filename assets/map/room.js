// Hands out room on the screen, so that nothing is drawn over something else.

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box In pixels. */

/** Roughly, in pixels. @param {string} text */
export const textWidth = (text) => 7 * text.length + 8;

/** @param {number} x @param {number} y @param {number} width @param {number} height @returns {Box} */
export const centredBox = (x, y, width, height) => ({ left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 });

/** @param {Box} a @param {Box} b */
export const overlap = (a, b) => a.right > b.left && b.right > a.left && a.bottom > b.top && b.bottom > a.top;

export class Room {
  /** @type {Box[]} */
  #taken = [];

  /** @param {Box} box */
  isFree(box) {
    return !this.#taken.some((taken) => overlap(taken, box));
  }

  /** Takes a box, free or not. @param {Box} box */
  seize(box) {
    this.#taken.push(box);
  }

  /** Takes a box if it is free, and says whether it was. @param {Box} box */
  claim(box) {
    const isFree = this.isFree(box);
    if (isFree) this.seize(box);
    return isFree;
  }
}
