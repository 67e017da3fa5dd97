import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { afternoon, balloon, position, timed } from "./support/afternoon.js";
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
  await click(page, "Layers");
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
  await expect(page.locator(".map")).toHaveAttribute("aria-description", /and 2 are dots/);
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

test("Replay and Latest go by time, whatever the order of the log", async ({ page }) => {
  await importLog(page, [3, 2, 1].map((day) => timed(Date.UTC(2023, 0, day), `Q1CAR>APRS:${position(50 + day, 10, ">")}day ${day}`)));
  await visit(page, "Map");
  await page.getByRole("button", { name: /^Q1CAR/ }).last().click();
  await expect(page.locator(".side dl")).toContainText("day 3");
  await page.getByRole("slider", { name: "Time" }).fill("1");
  await expect(page.locator(".side dl")).toContainText("day 1");
  await click(page, "Back to now");
  await expect(page.locator(".side dl")).toContainText("day 3");
});

test("a track takes the short way across the date line", async ({ page }) => {
  await importLog(page, [176, 178, -179, -177].map((east, hour) => timed(Date.UTC(2024, 1, 1, hour), `Q1PIC>APRS:${position(40, east, "O")}`)));
  await visit(page, "Map");
  await page.getByRole("button", { name: /^Q1PIC/ }).last().click();
  await expect(page.locator(".leaflet-control-scale-line").first()).toHaveText(/^\d\d km|^100 km/);
  const track = await page.locator("path.pin.chosen").boundingBox();
  const marker = await page.locator(".map").getByTitle("Q1PIC").boundingBox();
  expect(track.width).toBeGreaterThan(300);
  expect(Math.abs(track.x + track.width - marker.x - marker.width / 2)).toBeLessThan(12);
});

test("in a crowd, kinds differ in colour, old stations fade, and an emergency and the largest town are named", async ({ page }) => {
  await importLog(page, [...afternoon(Date.now()), timed(Date.now() - 3 * 3_600_000, "Q1SOS>APRS:!5003.00N\\00836.00E!")]);
  await visit(page, "Map");
  await page.getByLabel("Search").fill("Q*");
  await expect(page.locator(".map .emergency:not(.crowded)")).toHaveText("Q1SOS");
  await expect(page.locator(".map .town").filter({ hasText: "Frankfurt am Main" })).toBeAttached();
  const styles = (selector, name) => page.locator(selector).evaluateAll((all, name) => [...new Set(all.map((it) => getComputedStyle(it)[name]))], name);
  expect((await styles(".map .usual .symbol", "color")).length).toBeGreaterThan(4);
  expect((await styles(".map .usual svg", "opacity")).length).toBeGreaterThan(1);
  expect(await styles(".side li svg", "opacity")).toHaveLength(4);

  const names = page.getByRole("region", { name: "Stations" }).locator("li strong");
  await page.getByLabel("My position").fill("50.1, 8.5");
  await page.getByLabel("Sort").selectOption("Nearest first");
  await expect(names.first()).toHaveText("Q0LATE-9");
  await page.getByLabel("Sort").selectOption("By name");
  await expect(names.first()).toHaveText("Q0AX-9");
});

test("a station with no room for a marker can be clicked", async ({ page }) => {
  await importLog(page, [`Q1DOT>APRS:${position(50.5, 10, "-")}`, `Q2TOP>APRS:${position(50.5, 10.063, "-")}`]);
  await visit(page, "Map");
  await expect(page.locator(".map")).toHaveAttribute("aria-description", /and 1 are dots/);
  const [top, north] = await Promise.all(["Q2TOP", "N0CALL-11"].map((name) => page.locator(".map").getByTitle(name).boundingBox()));
  await page.mouse.click(north.x + north.width / 2, top.y + top.height / 2);
  await expect(page.getByRole("heading", { name: "Q1DOT" })).toBeVisible();
});

test("a course is laid under the stations, is kept, and outlasts a bad file", async ({ page, scratch }) => {
  const gpx = '<gpx><wpt lat="48" lon="11.2"><name>Aid &lt;img&gt;</name></wpt><rte><rtept lat="48" lon="11.2"/><rtept lat="50" lon="10"/></rte></gpx>';
  const waypoint = page.locator(".map .waypoint");
  await visit(page, "Map");
  await click(page, "Layers");
  await page.getByLabel("Open a course").setInputFiles(scratch.write("race.gpx", gpx));
  await expect(waypoint).toHaveText("Aid <img>");
  await page.getByLabel("Open a course").setInputFiles(scratch.write("race.kmz", "PK\x03\x04"));
  await expect(page.getByRole("alert")).toContainText("race.kmz was not opened. It is a KMZ");
  await page.reload();
  await expect(waypoint).toHaveText("Aid <img>");
  await pick(page, "Layers", "Remove the course");
  await expect(waypoint).toHaveCount(0);
});

test("a station offers a message and a place an object, and neither sends anything", async ({ page }) => {
  await visit(page, "Map");
  await expect(page.locator(".map").getByTitle("N0CALL-11")).toBeVisible();
  await page.locator(".map").press("Enter");
  await click(page, "Put an object here");
  await expect(page.getByLabel("Position", { exact: true })).toHaveValue(/^50\.5\d+, (10\.0|9\.99)/);
  await page.getByLabel("Name", { exact: true }).fill("AID 1");
  await expect(page.getByLabel("TNC2 text")).toHaveValue(/:;AID 1 {4}\*\d{6}z503/);
  await page.goBack();
  await page.locator(".map").getByTitle("N0CALL-11").click();
  await click(page, "Message N0CALL-11");
  await expect(page).toHaveURL(/#\/send$/);
  await visit(page, "Listen");
  await expect(page.getByRole("heading", { name: /^Packets/ })).toHaveText("Packets 7");
});

test("no label of a chart is cut", async ({ page }) => {
  await importLog(page, [0, 1].map((day) => timed(Date.UTC(2024, 1, 1 + 2 * day), `Q1PIC>APRS:${position(40, day, "O")}/A=041000`)));
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.labels = [];
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      const { actualBoundingBoxLeft, actualBoundingBoxRight } = this.measureText(text);
      window.labels.push({ text, isWhole: x >= actualBoundingBoxLeft && x + actualBoundingBoxRight <= this.canvas.width });
      fillText.call(this, text, x, y);
    };
  });
  await visit(page, "Map");
  await page.getByRole("button", { name: /^Q1PIC/ }).last().click();
  await expect.poll(() => page.evaluate(() => window.labels.map(({ text }) => text))).toContain("12497.5");
  expect(await page.evaluate(() => window.labels.filter(({ isWhole }) => !isWhole))).toEqual([]);
});

test("the stars, the course and the assumptions of version 1 open whole", async ({ page }) => {
  await page.evaluate((stored) => {
    for (const [key, value] of Object.entries(stored)) localStorage.setItem(key, JSON.stringify(value));
  }, JSON.parse(readFileSync("tests/stored/map-1.json", "utf8")));
  await page.reload();
  await importLog(page, [0, 1, 2, 3].map((minute) => balloon(Date.UTC(2024, 0, 2), minute)));
  await visit(page, "Map");
  await expect(page.locator(".map .waypoint")).toHaveText("Finish");
  await page.locator(".map").getByText("School flight").click();
  await expect(page.getByRole("group", { name: "Chase" })).toContainText("a burst at 24384 m, and a fall of 6.5 m/s");
});
