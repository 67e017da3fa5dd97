import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { click, expect, importLog, pick, test, visit } from "./support/index.js";

test.beforeEach(async ({ page }) => {
  await page.goto(".");
  await importLog(page, [
    "2024-01-01 12:00:00 UTC: N0CALL-11>APRS:!5000.00N/01000.00EO/A=001000|!!!I|",
    "2024-01-01 12:01:00 UTC: N0CALL-11>APRS:!5100.00N/01000.00EO/A=002000|!\"!J|",
    "N0CALL-11>APRS::N0CALL-11:PARM.Battery",
    "N0CALL-11>APRS::N0CALL-11:UNIT.V",
    "N0CALL-11>APRS::N0CALL-11:EQNS.0,0.1,0",
    "N0CALL>APRS::N0CALL-11:Come down{4",
    "N0CALL-11>APRS::N0CALL   :ack4",
  ]);
});

test("a station shows its track, distance, messages and charts", async ({ page }) => {
  await visit(page, "Map");
  await page.getByLabel("My position").fill("50, 10");
  await page.locator(".map").getByTitle("N0CALL-11").click();
  await expect(page.locator("path.pin.chosen")).toBeAttached();
  const side = page.getByRole("region", { name: "Stations" });
  await expect(side).toContainText("111.2 km, bearing 0°");
  await expect(side.locator(".thread")).toContainText(/Come down.*acknowledged/);
  await expect(side.locator("figcaption")).toHaveText(["Altitude609.6 m", "Climb rate5.08 m/s", "Battery4.1 V"]);
  await expect(side.getByRole("img", { name: "Altitude: 2 values" })).toBeVisible();
});

test("the map follows the log from one visit to the next", async ({ page }) => {
  const stations = page.getByRole("region", { name: "Stations" }).locator("li strong");
  await visit(page, "Map");
  await expect(stations).toHaveText(["N0CALL-11", "N0CALL"]);
  await visit(page, "Listen");
  await importLog(page, ["Q1AB>APRS:>new"]);
  await visit(page, "Map");
  await expect(stations).toHaveText(["Q1AB", "N0CALL-11", "N0CALL"]);
  await visit(page, "Listen");
  page.once("dialog", (dialog) => dialog.accept());
  await pick(page, "Tidy the log", "Clear the log");
  await expect(page.getByText("APRS is how radio amateurs")).toBeVisible();
  await visit(page, "Map");
  await expect(page.getByText("No stations yet.")).toBeVisible();
});

test("street tiles are fetched only once they are turned on", async ({ page }) => {
  let fetched = 0;
  await page.route("https://tile.openstreetmap.org/**", (route) => ((fetched += "referer" in route.request().headers()), route.abort()));
  await visit(page, "Map");
  await expect(page.locator(".map").getByTitle("N0CALL-11")).toBeVisible();
  expect(fetched).toBe(0);
  await page.getByLabel("Street map").check();
  await expect.poll(() => fetched).toBeGreaterThan(0);
});

test("towns, locator squares, areas and bearings are drawn, and markers do not pile up", async ({ page }) => {
  await importLog(page, [
    "Q1AB>APRS:;SEARCH   *092345z5030.00N\\01000.00El420/420",
    "Q2DF>APRS:!5030.00N/00930.00E\\000/000/270/729",
    ...[1, 2, 3].map((n) => `Q3A-${n}>APRS:!5020.0${n}N/01020.00E-`),
  ]);
  await visit(page, "Map");
  for (const shape of ["area", "bearing", "beam"]) await expect(page.locator(`.map .shape.${shape}`)).toBeAttached();
  await expect(page.locator(".map .town").filter({ hasText: "Schweinfurt" })).toBeAttached();
  await expect(page.locator(".map .square").filter({ hasText: /^JO[45][01]$/ }).first()).toBeAttached();
  await expect(page.locator(".map .dot")).toHaveCount(2);
  await expect(page.getByRole("button", { name: /^Q3A-1/ }).last()).toContainText(/house · .*Bad Neustadt/);
});

test("the slider turns the map back", async ({ page }) => {
  await visit(page, "Map");
  await page.locator(".map").getByTitle("N0CALL-11").click();
  await page.getByRole("slider", { name: "Time" }).fill("1");
  await expect(page.locator(".side dl")).toContainText("50.0000°N");
  await click(page, "Replay");
  await expect(page.locator(".thread")).toContainText("acknowledged");
});

test("an empty map offers an example, in which a balloon is about to land", async ({ page }) => {
  page.once("dialog", (dialog) => dialog.accept());
  await pick(page, "Tidy the log", "Clear the log");
  await visit(page, "Map");
  await click(page, "Show an example");
  await expect(page.locator(".map .shape.landing")).toBeAttached();
  await expect(page.locator(".side dl")).toContainText(/LandingWithin about [\d.]+ km of/);
});

test("the built-in map is under 1 MB, gzipped", async ({ page }) => {
  const paths = new Set(["dist/map/towns.txt"]);
  page.on("request", (request) => paths.add(new URL(request.url()).pathname.slice(1)));
  await visit(page, "Map");
  await expect(page.locator(".map .town").first()).toBeAttached();
  const sizes = [...paths].filter((path) => /^dist\/(map|vendor)\//.test(path)).map((path) => gzipSync(readFileSync(path)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1_000_000);
});
