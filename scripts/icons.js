// Puts each icon that the source names into a built page. From a file, each new row would wait for its own.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".rs"));
const sprite = readFileSync("node_modules/lucide-static/sprite.svg", "utf8");
const known = new Map([...sprite.matchAll(/<symbol [^>]*id="([^"]+)".*?<\/symbol>/gs)].map(([symbol, name]) => [name, symbol]));

const used = new Set();
for (const path of sources) {
  for (const [, name] of readFileSync(`src/${path}`, "utf8").matchAll(/\bicon!\(\s*"([^"]*)"/g)) {
    if (!known.has(name)) {
      console.error(`error: src/${path} names the icon "${name}", and Lucide has none of that name`);
      process.exit(1);
    }
    used.add(known.get(name));
  }
}
const page = process.argv[2];
writeFileSync(page, readFileSync(page, "utf8").replace("<!-- icons -->", () => [...used].join("\n")));
