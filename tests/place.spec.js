// Leaving a screen and coming back, Back and a reload all return the user to where they were.
import { readFileSync } from "node:fs";
import { click, expect, importFile, importLog, pick, rows, test, visit, visitSend } from "./support/index.js";

/** Checks the same thing after another screen and Back, after another screen and the tab, and after a reload. */
async function isKept(page, tab, check) {
  const elsewhere = tab === "Tracker" ? "Listen" : "Tracker";
  for (const comeBack of [() => page.goBack(), () => visit(page, tab)]) {
    await visit(page, elsewhere);
    await page.getByRole("heading", { name: elsewhere, level: 1 }).waitFor({ state: "attached" });
    await comeBack();
    await check();
  }
  await page.reload();
  await check();
}

test("Listen keeps its search, filter, scroll position and open packet", async ({ page, scratch }) => {
  await page.goto(".");
  const lines = Array.from({ length: 3000 }, (_, n) => `N0CALL>APRS:>${n % 2 ? "odd" : "even"} ${n}.`);
  await importFile(page, scratch.write("log.txt", lines.join("\n")));
  await page.getByLabel("Search").fill("odd");
  await page.getByLabel("Show", { exact: true }).selectOption("Status");
  await page.locator(".scroller").evaluate((list) => list.scrollTo(0, 500 * 48));
  const row = rows(page).filter({ hasText: "odd 1997." });
  await row.click();
  const check = async () => {
    await expect(page.getByLabel("Search")).toHaveValue("odd");
    await expect(page.getByLabel("Show", { exact: true })).toHaveValue("Status");
    await expect(row).toBeInViewport();
    await expect(page.getByRole("region", { name: "Inspector" })).toContainText("odd 1997.");
  };
  await click(page, "See the signal");
  await page.getByRole("application").waitFor();
  await page.goBack();
  await check();
  await isKept(page, "Listen", check);
});

test("the map keeps its zoom and its station", async ({ page }) => {
  await page.goto("#/map");
  await click(page, "Show an example");
  const scale = page.locator(".leaflet-control-scale-line").first();
  await expect(page.locator("path.pin.chosen")).toBeAttached();
  const fitted = await scale.innerText();
  await page.getByRole("button", { name: "Zoom out" }).click();
  await page.getByRole("button", { name: "Zoom out" }).click();
  await expect(scale).not.toHaveText(fitted);
  const zoomed = await scale.innerText();
  await isKept(page, "Map", async () => {
    await expect(page.getByRole("heading", { name: "Q7FLY-11" })).toBeVisible();
    await expect(scale).toHaveText(zoomed);
  });
  await click(page, "Zoom to fit");
  await expect(scale).toHaveText(fitted);
});

test("a replay of the map ends with the log that it was of", async ({ page }) => {
  const stations = page.getByRole("region", { name: "Stations" }).locator("li strong");
  await page.goto(".");
  await importLog(page, ["Q1AB>APRS:>one", "Q2AB>APRS:>two"]);
  await visit(page, "Map");
  await page.getByRole("slider", { name: "Time" }).fill("1");
  await isKept(page, "Map", () => expect(stations).toHaveText(["Q1AB"]));
  await visit(page, "Listen");
  page.once("dialog", (dialog) => dialog.accept());
  await pick(page, "Tidy the log", "Clear the log");
  await importLog(page, ["Q3AB>APRS:>three", "Q4AB>APRS:>four"]);
  await visit(page, "Map");
  await expect(stations).toHaveText(["Q4AB", "Q3AB"]);
});

test("Signal keeps its packet, its zoom and its selection", async ({ page }) => {
  await page.goto(".");
  await importLog(page, ["Q1ABC>APRS:!4903.50N/07201.75W-", "Q2XYZ>APRS:>newer"]);
  await rows(page).last().click();
  await click(page, "See the signal");
  await click(page, "Latitude");
  const shown = await page.getByRole("application").getAttribute("aria-label");
  await isKept(page, "Signal", async () => {
    await expect(page.getByRole("application")).toHaveAttribute("aria-label", shown);
    await expect(page.locator(".readout")).toContainText("4903.50N");
  });
});

test("each tab keeps its own half-written message, and a new tab starts with the latest", async ({ page, context }) => {
  const message = (tab) => tab.getByLabel("Message", { exact: true });
  await page.goto("#/send");
  await page.getByLabel("To", { exact: true }).fill("Q2XYZ");
  await message(page).fill("See you at");
  const other = await context.newPage();
  await other.goto("#/send");
  await expect(message(other)).toHaveValue("See you at");
  await message(other).fill("Something else");
  await visitSend(page, "Radio");
  await visitSend(page, "Messages");
  await isKept(page, "Send", async () => {
    await expect(page.getByLabel("To", { exact: true })).toHaveValue("Q2XYZ");
    await expect(message(page)).toHaveValue("See you at");
  });
});

test("the LoRa calculator is under Learn, and keeps its packet and its link", async ({ page }) => {
  await page.goto("#/learn");
  await page.getByRole("link", { name: "LoRa calculator" }).click();
  await page.getByLabel("APRS packet").fill("Q1ABC>APRS:>mine");
  await page.getByLabel("Bandwidth").selectOption("41.7 kHz");
  await page.getByLabel("Beacon every").fill("7");
  await isKept(page, "Learn", async () => {
    await expect(page.getByLabel("APRS packet")).toHaveValue("Q1ABC>APRS:>mine");
    await expect(page.getByLabel("Bandwidth")).toHaveValue("41.7 kHz");
    await expect(page.getByLabel("Beacon every")).toHaveValue("7");
  });
});

test("the lab keeps its controls, its curves and how far it was scrolled, and a link starts at the top", async ({ page }) => {
  await page.goto("#/learn/lab");
  await page.getByLabel("Clipping").fill("5");
  await click(page, "Sweep the noise");
  await page.getByText("Packets at each level").waitFor();
  await click(page, "Cancel");
  const finding = await page.getByText("Packets at each level").innerText();
  await page.evaluate(() => new Promise((scrolled) => (addEventListener("scroll", scrolled), scrollTo(0, 333))));
  await isKept(page, "Learn", async () => {
    await expect(page.getByLabel("Clipping")).toHaveValue("5");
    await expect(page.getByText("Packets at each level")).toHaveText(finding);
    await expect.poll(() => page.evaluate(() => scrollY)).toBe(333);
  });
  await visit(page, "Learn");
  await page.getByRole("link", { name: "The lab" }).click();
  await page.getByLabel("Clipping").waitFor();
  expect(await page.evaluate(() => scrollY)).toBe(0);
});

test("the tracker keeps its step and its rehearsal", async ({ page }) => {
  await page.goto("#/tracker");
  await click(page, "Rehearse a flight");
  await click(page, "Fly a made-up balloon");
  await isKept(page, "Tracker", () => expect(page.getByRole("table", { name: "Totals" })).toBeVisible());
});

test("the page says when typing cannot be stored, and what is stored wrongly does no harm", async ({ page }) => {
  const stored = JSON.parse(readFileSync("tests/stored/kept-1.json", "utf8"));
  await page.addInitScript((keys) => keys.forEach((key) => [localStorage, sessionStorage].forEach((storage) => storage.setItem(key, '{"x":['))), Object.keys(stored));
  await page.goto("#/send");
  await page.getByLabel("To", { exact: true }).waitFor();
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await page.getByLabel("Message", { exact: true }).fill("Kept for now");
  await expect(page.getByText("a reload would lose them")).toBeVisible();
  await visitSend(page, "Packet");
  await visitSend(page, "Messages");
  await expect(page.getByLabel("Message", { exact: true })).toHaveValue("Kept for now");
});

test("version 1 of what is kept opens whole", async ({ page }) => {
  const stored = JSON.parse(readFileSync("tests/stored/kept-1.json", "utf8"));
  await page.goto("icon.svg");
  await page.evaluate((stored) => Object.entries(stored).forEach(([key, value]) => [localStorage, sessionStorage].forEach((storage) => storage.setItem(key, JSON.stringify(value)))), stored);
  await page.goto(".");
  await importLog(page, ["Q2XYZ>APRS::Q1ABC    :Read already{1", "Q2CAR-9>491TXP:`3\\Zn!!>/"]);
  await visitSend(page, "Messages");
  await expect(page.getByLabel("To", { exact: true })).toHaveValue("Q5HAM");
  await expect(page.getByLabel("Message", { exact: true })).toHaveValue("A new one");
  await expect(page).toHaveTitle("APRS Studio");
  await page.getByRole("button", { name: /^Q2XYZ/ }).click();
  await expect(page.getByLabel("Message", { exact: true })).toHaveValue("A reply");
  await expect(page.getByRole("list", { name: "Messages" })).toContainText(/Never went out.*not sent/);
  await visitSend(page, "Packet");
  await expect(page.getByLabel("TNC2 text")).toHaveValue("Q1ABC>APZSTU:>Typed in the form");
  await visitSend(page, "Beacons");
  await expect(page.getByRole("list", { name: "Beacons" })).toContainText(/Net tonight.*not running.*Every 20 min/);
  await expect(page.getByLabel("Every")).toHaveValue("5 min");
  await page.goto("#/lora");
  await expect(page.getByLabel("APRS packet")).toHaveValue("Q1ABC>APRS:>On LoRa");
  for (const [name, value] of [["Spreading factor", "9"], ["Bit errors", "0.25"], ["Beacon every", "7"]]) await expect(page.getByLabel(name)).toHaveValue(value);
  await visit(page, "Map");
  await expect(page.getByLabel("My position")).toHaveValue("JO5");
});
