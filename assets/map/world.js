// Fetches Leaflet and what the built-in map is made of.

/** @typedef {[number, number]} Point Latitude and longitude. */
/** @typedef {{name: string, place: Point}} Town */

/** @param {string} path */
const url = (path) => new URL(path, document.baseURI).href;

/** @param {string} path */
async function text(path) {
  const response = await fetch(url(path));
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${path}`);
  return response.text();
}

/** Keeps a coast that crosses the date line from streaking across the map. @param {number[][]} ring */
function unwrap(ring) {
  for (let i = 1; i < ring.length; i++) ring[i][0] -= 360 * Math.round((ring[i][0] - ring[i - 1][0]) / 360);
}

/** @param {string} line @returns {Town} */
function town(line) {
  const [north, east, ...words] = line.split(" ");
  return { name: words.join(" "), place: [Number(north) / 100, Number(east) / 100] };
}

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
  for (const { geometry } of countries.features) {
    (geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat()).forEach(unwrap);
  }
  return { countries, states: /** @type {Point[][]} */ (states), towns: towns.split("\n").map(town) };
}

/** @type {ReturnType<typeof load> | undefined} */
let loading;

/** Towns come largest first. A load that fails is tried again the next time. */
export const loadWorld = () => (loading ??= load().catch((error) => ((loading = undefined), Promise.reject(error))));
