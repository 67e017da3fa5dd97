// Keeps all the layers of one map in step with its view and its content.
import { arrange, spotsOf } from "./arrange.js";
import { addCanvas, strokeOutlines } from "./canvas.js";
import { drawGrid } from "./grid.js";
import { Labels } from "./labels.js";
import { Room } from "./room.js";
import { drawDots, drawTracks, vectorLayers } from "./tracks.js";
import { Viewport } from "./viewport.js";

/** @typedef {import("./viewport.js").Point} Point */
/** @typedef {import("./pins.js").Pin} Pin */

/** How near to a dot a click has to be, in pixels. */
const REACH_PX = 10;

export class Drawing {
  /** @type {Pin[]} The most important first. */
  pins = [];
  /** @type {import("./viewport.js").Outline[]} */
  courseLines = [];
  /** @type {{name: string, place: Point}[]} */
  waypoints = [];
  /** @type {{kind: string, place: Point}[]} Places that are no stations, such as the user's own. */
  marks = [];
  hasTiles = false;

  /** @type {Set<Pin>} */
  #marked = new Set();
  /** @type {import("./tracks.js").Spot[]} */
  #dots = [];
  /** The view and the theme that the land was last drawn for. */
  #landKey = "";
  #map;
  #world;
  #page;
  #landEasel;
  #tracksEasel;
  #labels;
  #vectors;

  /** @param {import("leaflet").Map} map @param {import("./world.js").World} world @param {import("./view.js").Page} page */
  constructor(map, world, page) {
    this.#map = map;
    this.#world = world;
    this.#page = page;
    // Leaflet has its tiles at 200, and its SVG at 400.
    this.#landEasel = addCanvas(map, "land", 100);
    this.#tracksEasel = addCanvas(map, "tracks", 300);
    this.#labels = new Labels(map);
    this.#vectors = window.L.layerGroup().addTo(map);
  }

  /** Draws everything. */
  draw() {
    const viewport = new Viewport(this.#map);
    const lettering = { viewport, room: new Room(), labels: this.#labels };
    const towns = this.hasTiles ? [] : this.#world.towns;
    this.#marked = arrange(this.#map, lettering, { pins: this.pins, towns, waypoints: this.waypoints }, this.#page);
    for (const { kind, place } of this.marks) this.#labels.wantText("", viewport.nearest(place), `spot ${kind}`, "", kind === "home" ? "names" : "spots");
    this.#labels.sweep();
    this.#vectors.clearLayers();
    for (const layer of vectorLayers(viewport, this.pins, this.#page.detailsOf)) this.#vectors.addLayer(layer);
    this.paint();
    const description = `${this.#marked.size} stations have markers, and ${this.#dots.length} are dots`;
    this.#map.getContainer().setAttribute("aria-description", description);
  }

  /** Draws only the canvases, as while the map is dragged. Leaflet moves the rest. */
  paint() {
    const viewport = new Viewport(this.#map);
    this.#paintLand(viewport);
    const easel = this.#tracksEasel(viewport);
    drawGrid(this.#map, easel, viewport);
    strokeOutlines(easel, viewport, this.courseLines, { token: "course", width: 7, opacity: 0.55 });
    drawTracks(easel, viewport, this.pins);
    this.#dots = spotsOf(viewport, this.pins).filter(({ pin }) => !this.#marked.has(pin));
    drawDots(easel, this.#dots);
  }

  /** The pin whose dot is at a pixel, if any. @param {{x: number, y: number}} pixel */
  dotAt(pixel) {
    let nearest;
    let leastPx = REACH_PX;
    for (const { pin, x, y } of this.#dots) {
      const distancePx = Math.hypot(x - pixel.x, y - pixel.y);
      if (distancePx >= leastPx) continue;
      nearest = pin;
      leastPx = distancePx;
    }
    return nearest;
  }

  /** @param {Viewport} viewport */
  #paintLand(viewport) {
    const key = JSON.stringify([viewport, this.#map.getPixelOrigin(), document.documentElement.dataset.theme, devicePixelRatio]);
    if (key === this.#landKey) return;
    this.#landKey = key;
    const easel = this.#landEasel(viewport);
    const { pen, colour } = easel;
    // A line of one device pixel is drawn far faster than a wider one.
    const hairline = 1 / pen.getTransform().a;
    Object.assign(pen, { fillStyle: colour("land"), strokeStyle: colour("border"), lineWidth: hairline, globalAlpha: 1 });
    for (const rings of this.#world.countries) {
      pen.beginPath();
      for (const ring of rings) viewport.trace(pen, ring);
      pen.fill("evenodd");
      pen.stroke();
    }
    strokeOutlines(easel, viewport, this.#world.states, { token: "border", width: hairline, opacity: 0.55 });
  }
}
