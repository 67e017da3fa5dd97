// Tells the service worker in a built folder which files make up its version.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";

process.chdir(process.argv[2]);
const WORKER = "service-worker.js";

/** @param {string | Buffer} contents */
const hash = (contents) => `sha256-${createHash("sha256").update(contents).digest("base64")}`;
const paths = readdirSync(".", { recursive: true, encoding: "utf8" }).filter((path) => path !== WORKER && statSync(path).isFile());
const { "index.html": page, ...hashes } = Object.fromEntries(paths.sort().map((path) => [path, hash(readFileSync(path))]));
const build = JSON.stringify({ version: hash(page + JSON.stringify(hashes)), hashes });
writeFileSync(WORKER, readFileSync(WORKER, "utf8").replace(/^const BUILD = .*$/m, () => `const BUILD = ${build};`));
