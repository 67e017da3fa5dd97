import { readFileSync } from "node:fs";
import { click, expect, inSettings, rows, test, visit, visitSend } from "./support/index.js";

const LINES = [
  "N0CALL-9>APRS,WIDE1-1:!4903.50N/07201.75W>first",
  "N0CALL>APRS:>the same twice",
  "N0CALL>APRS:>the same twice",
  "N0CALL-7>APRS,RELAY*,WIDE2-1::N0CALL-9 :last{1",
];

for (const [name, effects] of [["mono", ""], ["the right channel only", "remix 0 1"]]) {
  test(`Dire Wolf's packets reach the list through the microphone: ${name}`, async ({ scratch, air, onAir }) => {
    const page = await onAir();
    await page.goto(".");
    await click(page, "Start microphone");
    await expect(page.getByRole("meter", { name: "Input level" })).toBeVisible();
    await visitSend(page, "Packet");
    await air.play(scratch.record(LINES, effects));
    await visit(page, "Listen");
    await expect(rows(page)).toContainText(LINES.toReversed());
    await expect(rows(page)).toHaveCount(LINES.length);
    await expect(page.getByText("The browser kept")).toBeHidden();
    await expect(page.getByText("Silence:")).toBeVisible();
  });
}

test("no packet is lost while the page is stalled, and the screen stays awake until listening ends", async ({ scratch, air, onAir }) => {
  const page = await onAir();
  await page.goto(".");
  await page.evaluate(() => {
    window.locks = 0;
    navigator.wakeLock.request = async () => (window.locks++, { release: () => window.locks-- });
  });
  await click(page, "Start microphone");
  await expect(page.getByRole("meter")).toBeVisible();
  const stall = () => {
    for (const end = Date.now() + 5000; Date.now() < end; );
  };
  await Promise.all([air.play(scratch.record(LINES)), page.evaluate(stall)]);
  await expect(rows(page)).toContainText(LINES.toReversed());
  expect(await page.evaluate(() => window.locks)).toBe(1);
  await click(page, "Stop microphone");
  await expect.poll(() => page.evaluate(() => window.locks)).toBe(0);
});

test("a packet survives the zeros that a browser puts in when the microphone is late", async ({ page, scratch }) => {
  scratch.record([LINES[0]], "rate 44100");
  scratch.run("sox radio.wav gap.f32 pad 441s@1.4 2048s@1.55");
  await page.goto(".");
  await page.evaluate((bytes) => {
    navigator.mediaDevices.getUserMedia = async () => new AudioContext({ sampleRate: 44_100 }).createMediaStreamDestination().stream;
    AudioContext.prototype.createMediaStreamSource = function () {
      const samples = new Float32Array(new Uint8Array(bytes).buffer);
      const buffer = new AudioBuffer({ length: samples.length, sampleRate: 44_100 });
      buffer.copyToChannel(samples, 0);
      const source = new AudioBufferSourceNode(this, { buffer });
      source.start();
      return source;
    };
  }, [...readFileSync(scratch.path("gap.f32"))]);
  await click(page, "Start microphone");
  await expect(rows(page)).toContainText([LINES[0]]);
  expect(scratch.run("sox -r 44100 gap.f32 -b 16 gap.wav && atest gap.wav")).not.toContain("first");
});

test("clipping, a paused context, stubborn processing and a pulled plug are each named", async ({ scratch, air, onAir }) => {
  scratch.run("sox -V1 -n -r 48000 -b 16 loud.wav synth 4 sine 1200 gain 12");
  const page = await onAir();
  await page.goto(".");
  await page.evaluate(() => {
    const { getSettings } = MediaStreamTrack.prototype;
    MediaStreamTrack.prototype.getSettings = function () {
      window.track = this;
      return { ...getSettings.call(this), noiseSuppression: true };
    };
    const { createMediaStreamSource } = AudioContext.prototype;
    AudioContext.prototype.createMediaStreamSource = function (stream) {
      return createMediaStreamSource.call((window.context = this), stream);
    };
  });
  await click(page, "Start microphone");
  await expect(page.getByRole("meter")).toBeVisible();
  await Promise.all([air.play(scratch.path("loud.wav")), expect(page.getByText("Clipping: turn the radio down")).toBeVisible()]);
  await expect(page.getByText("The browser kept noise suppression on")).toBeVisible();

  await inSettings(page, (settings) => settings.getByLabel("Input", { exact: true }).selectOption("Remapped Monitor of air"));
  await expect.poll(() => page.evaluate(() => window.track.label)).toBe("Remapped Monitor of air");
  await expect(page.getByRole("meter")).toBeVisible();

  await page.evaluate(() => window.context.suspend());
  await click(page, "Resume audio");
  await expect(page.getByText("paused audio")).toBeHidden();

  // As iOS does during a call. Resuming such a context can leave its clock frozen.
  const interrupted = await page.evaluateHandle(async () => {
    await Object.defineProperty(window.context, "state", { value: "interrupted" }).suspend();
    return window.context;
  });
  await click(page, "Resume audio");
  await expect.poll(() => page.evaluate((old) => window.context !== old && window.context.currentTime > 0, interrupted)).toBe(true);
  await expect(page.getByRole("meter")).toBeVisible();

  await page.evaluate(() => window.track.dispatchEvent(new Event("ended")));
  await expect(page.getByRole("alert")).toContainText("unplugged");
  expect(await page.evaluate(() => window.track.readyState)).toBe("ended");
});

for (const [error, message] of [
  ["NotAllowedError", "is blocked"],
  ["NotFoundError", "No microphone"],
  ["NotReadableError", "other program"],
]) {
  test(`${error} gets its own message`, async ({ page }) => {
    await page.goto(".");
    await page.evaluate((name) => {
      navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException("", name));
    }, error);
    await click(page, "Start microphone");
    await expect(page.getByRole("alert")).toContainText(message);
  });
}

test("an insecure origin is explained", async ({ page, baseURL }) => {
  const insecure = "http://studio.test/";
  await page.route(`${insecure}**`, async (route) =>
    route.fulfill({ response: await route.fetch({ url: route.request().url().replace(insecure, baseURL) }) }),
  );
  await page.goto(insecure);
  await click(page, "Start microphone");
  await expect(page.getByRole("alert")).toContainText("https://");
  // A fetch that outlives its test fails the next one.
  await page.goto("about:blank");
  await page.unrouteAll({ behavior: "wait" });
});

test("a browser without SIMD is told so", async ({ page }) => {
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await page.route("**/*.wasm", () => {});
  await page.goto(".", { waitUntil: "commit" });
  await expect(page.getByText("needs WebAssembly with SIMD")).toBeVisible();
});
