import { readdirSync, readFileSync } from "node:fs";
import { click, expect, importLog, rows, test, visit } from "./support/index.js";

const inspector = (page) => page.getByRole("region", { name: "Inspector" });

test("on a laptop eight rows fit, and more with the picture folded", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto(".");
  await expect(page.getByText("APRS is how radio amateurs")).toBeVisible();
  await importLog(page, Array.from({ length: 20 }, (_, n) => `N0CALL>APRS:>${n}`));
  await page.getByText("Import and export").click();
  await click(page, "Play a demo");
  await expect(page.getByRole("meter")).toBeVisible();
  await expect(rows(page).nth(7)).toBeInViewport({ ratio: 1 });
  await page.getByLabel("Picture").selectOption("Folded");
  await expect(rows(page).nth(10)).toBeInViewport({ ratio: 1 });
  await page.reload();
  await expect(page.getByLabel("Picture")).toHaveValue("Folded");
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
  for (const [screen, title] of [["Listen", "Listening"], ["Compose", "Composing"], ["Learn", "Teaching"]]) {
    await visit(page, screen);
    await page.getByRole("link", { name: "Manual" }).click();
    await expect(page.getByRole("heading", { name: title, level: 1 })).toBeVisible();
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
