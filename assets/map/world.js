// Fetches Leaflet and what the built-in map is made of.
import { Outline, worldY } from "./viewport.js";

/** @typedef {import("./viewport.js").Point} Point */
/** @typedef {{name: string, place: Point, y: number}} Town */
/** @typedef {{countries: Outline[][], states: Outline[], towns: Town[]}} World Each country is some rings. */

/** @param {string} path */
const url = (path) => new URL(path, document.baseURI).href;

/** @param {string} path */
async function text(path) {
  const response = await fetch(url(path));
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${path}`);
  return response.text();
}

/** @param {string} line @returns {Town} */
function town(line) {
  const [north, east, ...words] = line.split(" ");
  const latitude = Number(north) / 100;
  return { name: words.join(" "), place: [latitude, Number(east) / 100], y: worldY(latitude) };
}

/** @param {GeoJSON.Feature<GeoJSON.Polygon | GeoJSON.MultiPolygon>} country */
function ringsOf({ geometry }) {
  const rings = geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat();
  return rings.map((ring) => new Outline(ring.map(([east, north]) => [north, east])));
}

/** @returns {Promise<World>} */
async function load() {
  const style = Object.assign(document.createElement("link"), { rel: "stylesheet", href: url("vendor/leaflet.css") });
  const [world, states, towns] = await Promise.all([
    text("vendor/countries-50m.json").then(JSON.parse),
    text("map/states.json").then(JSON.parse),
    text("map/towns.txt"),
    import(url("vendor/leaflet.js")),
    import(url("vendor/topojson-client.min.js")),
    new Promise((onload, onerror) => document.head.prepend(Object.assign(style, { onload, onerror }))),
  ]);
  /** @type {GeoJSON.FeatureCollection<GeoJSON.Polygon | GeoJSON.MultiPolygon>} */
  const countries = Reflect.get(window, "topojson").feature(world, world.objects.countries);
  return {
    countries: countries.features.map(ringsOf),
    states: /** @type {Point[][]} */ (states).map((line) => new Outline(line)),
    towns: towns.split("\n").map(town),
  };
}

/** @type {ReturnType<typeof load> | undefined} */
let loading;

/** Towns come largest first. A load that fails is tried again the next time. */
export const loadWorld = () => (loading ??= load().catch((error) => ((loading = undefined), Promise.reject(error))));
