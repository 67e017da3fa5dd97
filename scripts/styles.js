// Fails if a style could leak from one screen to another, or departs from the scale in styles/tokens.css.
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import postcss from "postcss";
import selectorParser from "postcss-selector-parser";

/** The worksheet is paper: black on white, in points and millimetres. */
const OFF_SCALE = ["tokens.css", "screens/learn-worksheet.css"];
const COLOUR = /#[0-9a-f]{3,8}\b|\b(rgb|hsl|oklch)a?\(/i;
/** Hairlines of up to 2 px, and lengths that follow the type or the window, need no token. */
const FIXED_SPACE = /(?<![\w.])(?![0-2]px)[\d.]+(px|rem)/;

/** The classes of each of a selector's compounds, from the left. @param {string} selector */
function compounds(selector) {
  /** @type {string[][]} */
  const found = [[]];
  for (const node of selectorParser().astSync(selector).first.nodes) {
    if (node.type === "combinator") found.push([]);
    if (node.type === "class") found[found.length - 1].push(node.value);
  }
  return found;
}

/** Why a screen's selector could leak, if it could. @param {string} selector @param {string} root @param {Set<string>} shared */
function leak(selector, root, shared) {
  const [first, ...rest] = compounds(selector);
  if (first[0] !== root) return `does not start with .${root}`;
  // A shared class may be adjusted within something of the screen's own. Anywhere else, two names have clashed.
  const outermost = [...first.slice(1), ...rest.flat()][0];
  return shared.has(outermost) ? `takes the shared class .${outermost} for its own` : undefined;
}

/** @param {import("postcss").Declaration} declaration */
function offScale({ prop, value }) {
  if (COLOUR.test(value)) return "has a colour that is not a token";
  if (/^font(-size)?$/.test(prop) && !/var\(--text-|inherit|\dem\b/.test(value)) return "has a size of type that is not a token";
  return /^(margin|padding|(row-|column-)?gap)/.test(prop) && FIXED_SPACE.test(value) ? "has a space that is not a token" : undefined;
}

const folder = process.argv[2] ?? "styles";
const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".css"));
const sheets = names.map((name) => ({ name, css: postcss.parse(readFileSync(`${folder}/${name}`, "utf8")) }));
const isOfScreen = (/** @type {string} */ name) => name.startsWith("screens/");

/** @type {Set<string>} */
const shared = new Set();
for (const { css } of sheets.filter(({ name }) => !isOfScreen(name))) {
  css.walkRules(({ selectors }) => selectors.forEach((selector) => compounds(selector)[0].slice(0, 1).forEach((name) => shared.add(name))));
}

for (const { name, css } of sheets) {
  /** @param {import("postcss").Node} node @param {string} text @param {string | undefined} fault */
  const report = (node, text, fault) => {
    if (!fault) return;
    console.error(`${folder}/${name}:${node.source?.start?.line}: ${text} ${fault}`);
    process.exitCode = 1;
  };
  const root = `${basename(name, ".css").split("-")[0]}-screen`;
  if (isOfScreen(name)) css.walkRules((rule) => rule.selectors.forEach((selector) => report(rule, selector, leak(selector, root, shared))));
  if (!OFF_SCALE.includes(name)) css.walkDecls((declaration) => report(declaration, declaration.prop, offScale(declaration)));
}
