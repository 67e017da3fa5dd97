import { click, expect, importLog, test, visit } from "./support/index.js";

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
  await page.getByLabel("Measure from").fill("50, 10");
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
  await page.getByText("Import and export").click();
  page.once("dialog", (dialog) => dialog.accept());
  await click(page, "Clear the log");
  await expect(page.getByText("No packets yet")).toBeVisible();
  await visit(page, "Map");
  await expect(page.getByText("None yet.")).toBeVisible();
});

test("street tiles are fetched only once they are turned on", async ({ page }) => {
  let fetched = 0;
  await page.route("https://tile.openstreetmap.org/**", (route) => (fetched++, route.abort()));
  await visit(page, "Map");
  await expect(page.locator(".map").getByTitle("N0CALL-11")).toBeVisible();
  expect(fetched).toBe(0);
  await page.getByLabel("Street map").check();
  await expect.poll(() => fetched).toBeGreaterThan(0);
});
