// Joins a built page's style sheets into one, in their order and without comments. They compress far better together.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import postcss from "postcss";

const folder = process.argv[2];
const LINK = /<link rel="stylesheet" href="(styles\/[^"]+)" ?\/?>\s*/g;

const page = readFileSync(`${folder}/index.html`, "utf8");
const sheets = [...page.matchAll(LINK)].map(([, path]) => readFileSync(`${folder}/${path}`, "utf8"));
const joined = postcss.parse(sheets.join("\n"));
joined.walkComments((comment) => void comment.remove());

rmSync(`${folder}/styles`, { recursive: true });
mkdirSync(`${folder}/styles`);
writeFileSync(`${folder}/styles/all.css`, joined.toString());
const firstAt = page.search(LINK);
writeFileSync(`${folder}/index.html`, page.replace(LINK, (_link, _path, at) => (at === firstAt ? '<link rel="stylesheet" href="styles/all.css" />\n' : "")));
