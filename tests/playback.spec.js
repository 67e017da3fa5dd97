import { click, expect, pick, saved, test } from "./support/index.js";

const LINE = "N0CALL-5>APZ001,WIDE1-1:>typed by hand";

test.beforeEach(async ({ page }) => {
  await page.goto("#/compose");
  await page.getByLabel("TNC2 text").fill(LINE);
});

test("Dire Wolf decodes what the page plays", async ({ page, scratch }) => {
  // Whatever is connected to the speaker is connected to a recorder too.
  await page.evaluate(() => {
    const { connect } = AudioNode.prototype;
    window.played = [];
    AudioNode.prototype.connect = function (target) {
      const recorder = (window.recorder = this.context.createScriptProcessor(4096, 1, 1));
      recorder.onaudioprocess = (event) => window.played.push(...event.inputBuffer.getChannelData(0));
      connect.call(recorder, this.context.destination);
      if (target === this.context.destination) connect.call(this, recorder);
      return connect.call(this, target);
    };
  });
  await click(page, "Play");
  await expect(page.getByRole("button", { name: "Stop" })).toBeVisible();
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeVisible();
  scratch.write("played.f32", Float32Array.from(await page.evaluate(() => window.played)));
  expect(scratch.run("sox -r 48000 played.f32 -b 16 played.wav && atest played.wav")).toContain(LINE);
});

test("Dire Wolf decodes the download", async ({ page, scratch }) => {
  scratch.write("packet.wav", await saved(page, () => pick(page, "More actions", "Download WAV")));
  expect(scratch.run("atest packet.wav")).toContain(LINE);
});

test("text that cannot be sent says why", async ({ page }) => {
  await page.getByLabel("TNC2 text").fill("N0CALL-99>APRS:>x");
  await expect(page.getByRole("alert")).toContainText("SSID");
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeDisabled();
});
