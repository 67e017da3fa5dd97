import { HOME, afternoon, position, timed } from "./support/afternoon.js";
import { expect, importLog, test } from "./support/index.js";

const figures = (page, name) => page.getByRole("row").filter({ has: page.getByRole("rowheader", { name, exact: true }) }).getByRole("cell");

test("the report measures what was heard directly, and counts the rest apart", async ({ page }) => {
  const line = (minute, header, north, east) => timed(Date.UTC(2024, 0, 1, 12, minute), `${header}:${position(north, east, "-")}`);
  await page.goto(".");
  await importLog(page, [
    line(0, "Q1NEAR>APRS", 50.1, 10),
    line(10, "Q2MAYB>APRS,WIDE2-1", 49.7, 10),
    line(20, "Q3FAR>APRS,Q9DIG*", 52, 10),
    line(30, "Q3FAR>APRS,WIDE1*", 52, 10),
    line(40, "Q4NET>APRS,TCPIP*,qAC,T2", 10, 10),
  ]);
  await page.goto("#/reception");
  await expect(page.getByRole("region", { name: "Direct range" })).toContainText("Enter the antenna's place");
  await page.getByLabel("My position").fill("50, 10");
  await expect(page.locator(".polar path")).toHaveText(["0°: 11.1 km"]);
  for (const [name, expected] of Object.entries({ Direct: "1 (25 %)", "From the internet": "1", Q9DIG: "1 (50 %)", "Packets an hour": "8.0" })) {
    await expect(figures(page, name)).toHaveText([expected]);
  }
  await page.getByLabel("as direct").check();
  await expect(page.locator(".polar path")).toHaveText(["0°: 11.1 km", "180°: 33.4 km"]);
  await page.getByRole("button", { name: "Q2MAYB" }).click();
  await expect(page.getByRole("heading", { name: "Q2MAYB" })).toBeVisible();
});

test("two periods show that an antenna was raised, also after a reload", async ({ page }) => {
  await page.goto(".");
  await importLog(page, afternoon(Date.UTC(2024, 0, 1, 16)));
  await page.goto("#/reception");
  await page.getByLabel("My position").fill(`${HOME.north}, ${HOME.east}`);
  await page.getByLabel("Compare two periods").check();
  await page.reload();
  await expect(figures(page, "Their median distance")).toHaveCount(2);
  const [before, after] = (await figures(page, "Their median distance").allInnerTexts()).map(parseFloat);
  expect(after).toBeGreaterThan(1.3 * before);
  await page.getByLabel("Before: until").fill("2020-01-01T00:00");
  await expect(page.getByRole("alert")).toHaveText("The end has to be after the start.");
  await expect(figures(page, "Direct").first()).toHaveText("–");
});
