import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "./support/index.js";

test("an icon that is named goes into the page, and an unknown one fails the build", ({ scratch }) => {
  mkdirSync(scratch.path("src"));
  symlinkSync(resolve("node_modules"), scratch.path("node_modules"));
  const build = (name) => {
    scratch.write("src/main.rs", `draw(icon!("${name}"), "bus");`);
    scratch.write("index.html", "<!-- icons -->");
    return spawnSync("node", [resolve("scripts/icons.js"), "index.html"], { cwd: scratch.path(""), encoding: "utf8" });
  };
  expect(build("car").status).toBe(0);
  expect(readFileSync(scratch.path("index.html"), "utf8").match(/id="[^"]+"/g)).toEqual(['id="car"']);
  expect(build("carr")).toMatchObject({ status: 1, stderr: expect.stringContaining('"carr"') });
});
