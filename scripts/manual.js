// Puts the docs into a built page, as pieces of HTML for its Manual screen.
// The manual is the pages that docs/manual.md lists. The others open only from a link, and say whom they are for.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { Marked } from "marked";

const folder = `${process.argv[2]}/manual`;
const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));

/** As GitHub names a heading. @param {string} text */
const anchor = (text) => text.toLowerCase().replace(/[^\w\- ]/g, "").replaceAll(" ", "-");

/** @param {string} name @param {string} markdown */
function write(name, markdown) {
  const marked = new Marked({
    renderer: {
      heading({ depth, tokens, text }) {
        return `<h${depth} id="manual-${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      link({ href, tokens }) {
        const [path, heading] = href.split("#");
        const text = this.parser.parseInline(tokens);
        if (href.startsWith("https:")) return `<a href="${href}" rel="noreferrer">${text}</a>`;
        if (path && !path.endsWith(".md")) return text;
        const page = path ? basename(path, ".md").replace("README", "about") : name;
        return `<a href="#/manual/${page}${heading ? `:${heading}` : ""}">${text}</a>`;
      },
      // A screenshot of the page is no use within it.
      image({ href, text }) {
        if (!href.endsWith(".svg")) return "";
        copyFileSync(`docs/${basename(href)}`, `${folder}/${basename(href)}`);
        return `<img src="manual/${basename(href)}" alt="${text}">`;
      },
    },
  });
  const html = marked.parse(markdown, { async: false });
  // What scrolls sideways has to be within reach of the keyboard.
  writeFileSync(`${folder}/${name}.html`, html.replace(/<(pre|table)>/g, '<$1 tabindex="0">'));
}

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");
const contents = ["[Start here](manual.md)", ...(read("docs/manual.md").match(/(?<=^\| )\[.*?\]\(\w+\.md\)/gm) ?? [])];
const FOR_DEVELOPERS = "> This page is for developers, and is not part of [the manual](manual.md).\n\n";

mkdirSync(folder, { recursive: true });
write("contents", contents.map((link) => `- ${link}`).join("\n"));
write("about", FOR_DEVELOPERS + read("README.md"));
for (const page of pages) {
  const isListed = contents.some((link) => link.endsWith(`(${page})`));
  write(basename(page, ".md"), (isListed ? "" : FOR_DEVELOPERS) + read(`docs/${page}`));
}
