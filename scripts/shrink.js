// Takes out of a released page what only people read, so that Listen arrives sooner.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { extname } from "node:path";
import { transformSync } from "esbuild";

const folder = process.argv[2];

/** wasm-bindgen ends the name of each import with a hash, which does not compress. */
const HASHED_NAME = /(__wbg_\w+?_)[0-9a-f]{16}/g;

/** Puts a number of the same length in each hash's place, so that no offset in the module changes. @param {string[]} paths */
function numberImports(paths) {
  /** @type {Map<string, string>} */
  const renamed = new Map();
  const rename = (/** @type {string} */ name, /** @type {string} */ stem) => {
    const namesakes = [...renamed.keys()].filter((other) => other.slice(0, -16) === stem).length;
    if (!renamed.has(name)) renamed.set(name, stem + String(namesakes).padStart(16, "0"));
    return String(renamed.get(name));
  };
  for (const path of paths) writeFileSync(path, readFileSync(path, "latin1").replace(HASHED_NAME, rename), "latin1");
}

/** @param {string} path */
function minify(path) {
  const loader = extname(path) === ".css" ? "css" : "js";
  writeFileSync(path, transformSync(readFileSync(path, "utf8"), { loader, minify: true }).code);
}

numberImports([`${folder}/aprs-studio_bg.wasm`, `${folder}/aprs-studio.js`]);
const snippets = readdirSync(`${folder}/snippets`, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
for (const name of ["aprs-studio.js", "parts.js", "styles/all.css", ...snippets.map((name) => `snippets/${name}`)]) minify(`${folder}/${name}`);
