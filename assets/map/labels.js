// The map's markers and names, as elements. One that is still wanted is moved, and so keeps the focus.

/** @typedef {import("./viewport.js").Point} Point */
/** @typedef {import("leaflet").Marker} Marker */

export class Labels {
  /** @type {Map<string, Marker>} */
  #shown = new Map();
  /** @type {Set<string>} */
  #wanted = new Set();
  #map;

  /** @param {import("leaflet").Map} map */
  constructor(map) {
    this.#map = map;
    map.createPane("names").style.zIndex = "450";
    // Above Leaflet's markers.
    map.createPane("spots").style.zIndex = "620";
  }

  /** @param {string} key Tells it from any that looks different. @param {Point} place @param {() => Marker} make */
  want(key, place, make) {
    const marker = this.#shown.get(key);
    if (!marker) this.#shown.set(key, make().addTo(this.#map));
    else if (!marker.getLatLng().equals(place)) marker.setLatLng(place);
    this.#wanted.add(key);
  }

  /** Text that cannot be clicked. @param {string} id @param {Point} place @param {string} className @param {string} textContent */
  wantText(id, place, className, textContent, pane = "names") {
    this.want(`${id} ${className} ${textContent}`, place, () => {
      const html = Object.assign(document.createElement("span"), { textContent });
      const icon = window.L.divIcon({ html, className, iconSize: [0, 0] });
      return window.L.marker(place, { icon, pane, interactive: false, keyboard: false });
    });
  }

  /** Removes those that have not been wanted since the last sweep. */
  sweep() {
    for (const [key, marker] of this.#shown) {
      if (this.#wanted.has(key)) continue;
      marker.remove();
      this.#shown.delete(key);
    }
    this.#wanted.clear();
  }
}
