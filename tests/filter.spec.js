import { afternoon, position, timed } from "./support/afternoon.js";
import { click, expect, importFile, importLog, pick, rows, saved, test, visit } from "./support/index.js";

const stations = (page) => page.getByRole("region", { name: "Stations" }).locator("li strong");
const exported = async (page, name) => String(await saved(page, () => pick(page, "Export", `Export ${name}`)));

async function limit(page, act) {
  await click(page, "Filter");
  await act(page.getByRole("group", { name: "Filter" }));
  await page.keyboard.press("Escape");
}

test.beforeEach(({ page }) => page.goto("."));

test("one filter holds for the list, the map and the exports, and lasts through a reload", async ({ page }) => {
  const lines = afternoon(Date.now());
  await importLog(page, lines);
  await page.getByLabel("Search").fill("balloon");
  await expect(page.getByRole("heading", { name: /^Packets/ })).toHaveText(`Packets 41 of ${lines.length}`);
  await click(page, "Export");
  await expect(page.getByText(`Takes what passes the filter: 41 of ${lines.length} packets.`)).toBeVisible();
  expect(String(await saved(page, () => click(page, "Export GPX"))).match(/<wpt/g)).toHaveLength(1);
  await click(page, "Export");
  await page.getByLabel("All packets").check();
  expect(String(await saved(page, () => click(page, "Export GPX"))).match(/<wpt/g)).toHaveLength(59);

  await visit(page, "Map");
  await page.reload();
  await expect(stations(page)).toHaveText(["Q9HAB-11"]);
  await page.getByLabel("Search").fill("q0late, Q?FX");
  await expect(stations(page)).toHaveCount(8);
  await page.getByLabel("Search").fill("Frankfurt car Q0LATE");
  await expect(stations(page)).toHaveCount(0);
  await click(page, "Show all stations");
  await expect(stations(page)).toHaveCount(59);
});

test("the filter goes by town, date, time, kind and path", async ({ page }) => {
  const now = Date.now();
  await importLog(page, [
    timed(Date.UTC(2024, 4, 6, 12), `Q1OLD>APRS:${position(47.37, 8.55, "-")}`),
    timed(now - 50 * 60_000, `Q2CAR-9>APRS,Q9DIG*:${position(50, 10, ">")}`),
    timed(now - 60_000, `Q3CAR-9>APRS,WIDE2-1:${position(50.1, 10, ">")}`),
  ]);
  await visit(page, "Map");
  for (const search of ["zurich", "2024-05-06"]) {
    await page.getByLabel("Search").fill(search);
    await expect(stations(page)).toHaveText(["Q1OLD"]);
  }
  await page.getByLabel("Search").fill("");
  for (const [act, expected] of [
    [(menu) => menu.getByLabel("Vehicles").check(), ["Q3CAR-9", "Q2CAR-9"]],
    [(menu) => menu.getByLabel("When").selectOption("Last 15 minutes"), ["Q3CAR-9"]],
    [(menu) => menu.getByLabel("Heard").selectOption("Directly"), ["Q1OLD"]],
    [(menu) => menu.getByLabel("Heard").selectOption("Directly, or perhaps so"), ["Q3CAR-9", "Q1OLD"]],
    [(menu) => menu.getByLabel("When").selectOption("Between two times").then(() => menu.getByLabel("Until").fill("2025-01-01T00:00")), ["Q1OLD"]],
  ]) {
    await limit(page, act);
    await expect(stations(page)).toHaveText(expected);
    await click(page, "Clear the filter");
    await expect(stations(page)).toHaveCount(3);
  }
});

test("a starred station has its own name in every tab, and is found by it", async ({ page, context }) => {
  await importLog(page, afternoon(Date.now()));
  const other = await context.newPage();
  await other.goto(".");
  await visit(page, "Map");
  await page.getByRole("button", { name: /^Q0LATE-9.*91 min ago/ }).click();
  await click(page, "Star");
  await page.getByLabel("My name for it").fill("Sweep <b>");
  await expect(page.locator(".map").getByTitle("Q0LATE-9")).toHaveText("Sweep <b>");
  await other.getByLabel("Search").fill("sweep");
  await expect(rows(other)).toHaveText([/Q0LATE-9★ Sweep <b>/]);

  await click(page, "All stations");
  await expect(page.locator(".map .starred:not(.crowded)")).toHaveText("Sweep <b>");
  await limit(page, (menu) => menu.getByLabel("Only starred stations").check());
  await expect(stations(page)).toHaveText(["Q0LATE-9"]);
});

test("repeats fold into one row, and each copy can be inspected", async ({ page }) => {
  await importLog(page, [
    "2024-01-01 12:00:03 UTC: Q1AB>APRS,Q2DIG,WIDE1,Q3DIG,WIDE2*:>hello",
    "2024-01-01 12:00:01 UTC: Q1AB>APRS,Q2DIG,WIDE1*,WIDE2-1:>hello",
    "2024-01-01 12:00:00 UTC: Q1AB>APRS,WIDE1-1,WIDE2-1:>hello",
  ]);
  await expect(rows(page)).toHaveText([/Q1ABdirect, via Q2DIG, via Q3DIG/]);
  await rows(page).click();
  await page.getByRole("group", { name: "Copies" }).getByRole("button", { name: "via Q3DIG" }).click();
  await expect(page.getByRole("region", { name: "Inspector" })).toContainText("Q3DIG,WIDE2*:>hello");
  await expect(rows(page).getByRole("button")).toHaveAttribute("aria-current", "true");
  expect((await exported(page, "TNC2")).match(/hello/g)).toHaveLength(3);
});

test("a log imported in parts, the latest first, gives the same list and exports", async ({ page }) => {
  const lines = afternoon(Date.UTC(2024, 0, 1, 16));
  const everything = async () => {
    await expect(page.getByRole("heading", { name: /^Packets/ })).toHaveText(`Packets ${lines.length}`);
    await expect(rows(page).first()).toContainText("Q9HAB-11");
    return [await exported(page, "TNC2"), await exported(page, "CSV"), await exported(page, "GPX")];
  };
  await importLog(page, lines);
  const expected = await everything();
  page.once("dialog", (dialog) => dialog.accept());
  await pick(page, "Tidy the log", "Clear the log");
  await importLog(page, lines.slice(500).reverse());
  await expect(rows(page).first()).toBeVisible();
  await importLog(page, lines.slice(0, 500));
  expect(await everything()).toEqual(expected);
});

test("a long log is searched to its end", async ({ page, scratch }) => {
  const lines = Array.from({ length: 12_000 }, (_, number) => `Q${number % 10}AB>APRS:>line ${number}.`);
  await importFile(page, scratch.write("long.log", lines.join("\n")));
  await page.getByLabel("Search").fill("999.");
  await expect(page.getByRole("heading", { name: /^Packets/ })).toHaveText("Packets 12 of 12000");
  await expect(page.getByText("Searching")).toBeHidden();
});
