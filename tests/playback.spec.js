import { click, expect, recordSpeaker, saved, test } from "./support/index.js";

const LINE = "N0CALL-5>APZ001,WIDE1-1:>typed by hand";

test.beforeEach(async ({ page }) => {
  await page.goto("#/compose");
  await page.getByLabel("TNC2 text").fill(LINE);
});

test("Dire Wolf decodes what the page plays", async ({ page, scratch }) => {
  const played = await recordSpeaker(page);
  await click(page, "Play");
  await expect(page.getByRole("button", { name: "Stop" })).toBeVisible();
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeVisible();
  scratch.write("played.f32", Float32Array.from(await played()));
  expect(scratch.run("sox -r 48000 played.f32 -b 16 played.wav && atest played.wav")).toContain(LINE);
});

test("Dire Wolf decodes the download", async ({ page, scratch }) => {
  scratch.write("packet.wav", await saved(page, () => click(page, "Download WAV")));
  expect(scratch.run("atest packet.wav")).toContain(LINE);
});

test("text that cannot be sent says why", async ({ page }) => {
  await page.getByLabel("TNC2 text").fill("N0CALL-99>APRS:>x");
  await expect(page.getByRole("alert")).toContainText("SSID");
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeDisabled();
});
