import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "./support/index.js";
import { layoutFaults } from "./support/layout.js";
import { manualPages, tour, VIEWS } from "./support/views.js";

for (const [width, height] of [[390, 844], [900, 700], [1024, 768], [1366, 768]]) {
  test(`at ${width} px every view is whole, and has at most one primary action`, async ({ page }) => {
    test.slow();
    await page.setViewportSize({ width, height });
    await tour(page, [...VIEWS, ...manualPages()], async (view) => {
      await page.evaluate(() => document.fonts.ready);
      expect.soft(await page.evaluate(layoutFaults), view).toEqual([]);
      expect.soft((await page.locator("main .primary:visible").allInnerTexts()).slice(1), view).toEqual([]);
    });
  });
}

test("the tour has every route and every lesson", async ({ page }) => {
  const visited = VIEWS.map(([link]) => link.split("?")[0]);
  const routes = [...readFileSync("src/services/navigation/route.rs", "utf8").matchAll(/#\[at\("([^":]*)"/g)].map(([, path]) => `#${path}`);
  await page.goto("#/learn");
  await page.getByRole("list", { name: "Lessons" }).waitFor();
  const lessons = await page.locator("main a").evaluateAll((links) => links.map((link) => link.hash));
  expect(routes.length + lessons.length).toBeGreaterThan(20);
  expect([...routes, ...lessons].filter((link) => !visited.includes(link))).toEqual([]);
});

test("each kind of fault is found when it is there", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  for (const [kind, selector, style] of [
    ["sideways scroll", "main ol", { width: "500px" }],
    ["overlap", "main ol", { marginTop: "-60px" }],
    ["cut off", "main h1", { whiteSpace: "nowrap", overflow: "hidden", maxWidth: "100px" }],
    ["no margin", "main", { display: "contents" }],
  ]) {
    await page.goto("#/learn");
    await page.reload();
    await page.getByRole("list", { name: "Lessons" }).waitFor();
    await page.locator(selector).evaluate((element, style) => Object.assign(element.style, style), style);
    expect(await page.evaluate(layoutFaults)).toContainEqual(expect.stringContaining(kind));
  }
});

test("a style that could leak, or that is off the scale, fails the check", ({ scratch }) => {
  mkdirSync(scratch.path("screens"));
  scratch.write("base.css", ".help { display: flex; } .contents { display: contents; }");
  const check = (css) => {
    scratch.write("screens/signal.css", css);
    return spawnSync("node", ["scripts/styles.js", scratch.path("")], { encoding: "utf8" });
  };
  expect(check(".signal-screen .lanes .help { gap: var(--space-1); margin: 2px 1em; }").status).toBe(0);
  for (const [css, fault] of [
    [".lanes { top: 0; }", "does not start with .signal-screen"],
    ["@media print { .signal-screen .a, h1 { top: 0; } }", "h1 does not start"],
    [".signal-screen .help { top: 0; }", "shared class .help"],
    [".signal-screen.contents { top: 0; }", "shared class .contents"],
    [".signal-screen .a { color: #123; }", "colour"],
    [".signal-screen .a { font-size: 13px; }", "size of type"],
    [".signal-screen .a { padding: 0 10px; }", "space"],
  ]) {
    expect(check(css)).toMatchObject({ status: 1, stderr: expect.stringContaining(fault) });
  }
});
