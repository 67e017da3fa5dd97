import { readdirSync, readFileSync } from "node:fs";
import { click, expect, importLog, inSettings, rows, test, visit } from "./support/index.js";

const inspector = (page) => page.getByRole("region", { name: "Inspector" });

test("on a laptop eight rows fit, and more with the waterfall hidden", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto(".");
  await expect(page.getByText("APRS is how radio amateurs")).toBeVisible();
  await importLog(page, Array.from({ length: 20 }, (_, n) => `N0CALL>APRS:>${n}`));
  await expect(page.getByText("APRS is how radio amateurs")).toBeHidden();
  await click(page, "Dismiss");
  await click(page, "Play a demo");
  await expect(page.getByRole("meter")).toBeVisible();
  await expect(rows(page).nth(7)).toBeInViewport({ ratio: 1 });
  await inSettings(page, (settings) => settings.getByLabel("Hidden").check());
  await expect(rows(page).nth(10)).toBeInViewport({ ratio: 1 });
  await page.reload();
  await inSettings(page, (settings) => expect(settings.getByLabel("Hidden")).toBeChecked());
});

test("on a phone, Back closes the inspector, and Close leaves nothing behind in the history", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto("#/learn");
  await visit(page, "Listen");
  await importLog(page, ["N0CALL>APRS:>hello"]);
  await rows(page).click();
  await click(page, "See the signal");
  await page.goBack();
  await expect(inspector(page)).toContainText("hello");
  await page.goBack();
  await expect(inspector(page)).toBeHidden();
  await rows(page).click();
  await click(page, "Close");
  await expect.poll(() => page.evaluate(() => history.state)).toBeNull();
  await page.goBack();
  await expect(page).toHaveURL(/learn$/);
});

test("the inspector and Signal give the same figures", async ({ page, scratch }) => {
  await page.goto(".");
  await page.getByLabel("Open a recording").setInputFiles(scratch.record(["N0CALL>APRS:>hello"], "lowpass 1500"));
  await expect(page.getByText("1 packet in")).toBeVisible();
  await rows(page).click();
  await expect(inspector(page)).toContainText("baud. Level");
  const figures = (await inspector(page).innerText()).match(/Level (\S+ dBFS), twist (\S+ dB), signal to noise (\S+ dB)/).slice(1);
  await click(page, "See the signal");
  for (const figure of figures) await expect(page.getByRole("region", { name: "Measurements" })).toContainText(figure);
});

test("Safari is told that sound is meant to be heard", async ({ page }) => {
  await page.addInitScript(() => (navigator.audioSession = { type: "auto" }));
  await page.goto("#/compose");
  await click(page, "Play");
  expect(await page.evaluate(() => navigator.audioSession.type)).toBe("playback");
});

test("each screen links to its part of the manual", async ({ page }) => {
  await page.goto(".");
  for (const [screen, title] of [["Listen", "Listening"], ["Send", "Sending"], ["Learn", "Teaching"]]) {
    await visit(page, screen);
    await page.getByRole("link", { name: "Manual" }).click();
    await expect(page.getByRole("heading", { name: title, level: 1 })).toBeAttached();
  }
  await page.goto("#/manual/station:modes");
  await expect(page.getByRole("heading", { name: "Modes" })).toBeInViewport();
  await page.goto("#/manual/..%2Findex");
  await expect(page.getByText("did not load")).toBeVisible();
});

test("every link within the manual leads somewhere", () => {
  const html = (name) => readFileSync(`dist/manual/${name}`, "utf8");
  const pages = readdirSync("dist/manual").filter((name) => name.endsWith(".html"));
  const links = pages.flatMap((name) => [...html(name).matchAll(/href="#\/manual\/(\w+):?([^"]*)"/g)]);
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter(([, page, heading]) => !html(`${page}.html`).includes(`id="manual-${heading}`)).map(([link]) => link)).toEqual([]);
});

test("the first visit takes a real packet from sound to meaning, and Signal is never empty", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto(".");
  const showcase = page.getByRole("figure", { name: "from sound to meaning" });
  await expect(showcase).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("navigation").getByRole("link")).toHaveText(["Listen", "Signal", "Map", "Send", "Tracker", "Learn"]);
  // 4, 9 and 1, each with its lowest bit first.
  await expect(showcase).toContainText("001011001001110010001100");
  await showcase.getByRole("button", { name: "Longitude" }).hover();
  await expect(showcase).toContainText("100011000100110001001100");
  await visit(page, "Signal");
  await expect(page.getByText("An example.")).toBeVisible();
  await visit(page, "Listen");
  await importLog(page, ["Q1ABC>APRS:>hello"]);
  await visit(page, "Signal");
  await expect(page.getByRole("heading", { name: "Q1ABC" })).toBeVisible();
});

test("a byte's meaning shows beside the byte, and a phone's rows have no raw text", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await page.goto(".");
  await importLog(page, ["N0CALL>APRS,WIDE1-1:!4903.50N/07201.75W>088/036/A=001234 On my way"]);
  await expect(rows(page).locator("code")).toBeHidden();
  await rows(page).click();
  for (const [byte, meaning] of [[page.locator(".bytes > span").first(), "Destination"], [page.locator(".bytes > span").last(), "Checksum"]]) {
    await byte.hover();
    await expect(page.getByRole("tooltip")).toContainText(meaning);
    await expect(page.getByRole("tooltip")).toBeInViewport({ ratio: 1 });
  }
});

test("the chosen theme overrules the system's, from the first paint", async ({ page }) => {
  const isDark = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme === "dark");
  await page.goto(".");
  await inSettings(page, (settings) => settings.getByLabel("Dark").check());
  await expect.poll(isDark).toBe(true);
  await page.route("**/*.wasm", () => {});
  await page.reload({ waitUntil: "domcontentloaded" });
  expect(await isDark()).toBe(true);
  await page.unrouteAll();
  await page.emulateMedia({ colorScheme: "dark" });
  await page.reload();
  await inSettings(page, (settings) => settings.getByLabel("Light").check());
  await expect.poll(isDark).toBe(false);
  await inSettings(page, (settings) => settings.getByLabel("System", { exact: true }).check());
  await expect.poll(isDark).toBe(true);
});

test("the manual lists the users' pages only, and a link within a page goes to its heading each time", async ({ page }) => {
  await page.goto("#/manual");
  await expect(page.getByRole("heading", { name: "The manual" })).toBeVisible();
  const contents = page.getByRole("complementary", { name: "Contents" });
  await expect(contents).not.toContainText(/Architecture|receiver|figures|Hosting/);
  await contents.getByRole("link", { name: "Sending" }).click();
  for (let time = 0; time < 2; time++) {
    await page.locator("article").getByRole("link", { name: "safeguards" }).click();
    await expect(page.getByRole("heading", { name: "Safeguards" })).toBeInViewport();
    await page.evaluate(() => scrollTo(0, 0));
  }
  await page.goto("#/manual/architecture");
  await expect(page.getByText("This page is for developers")).toBeVisible();
});
