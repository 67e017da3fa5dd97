import { test as base, expect } from "@playwright/test";
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

export { afsk } from "./afsk.js";
export { expect };

export const test = base.extend({
  /** Fails any test in which the page throws, or asks another origin for something. */
  page: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    await page.route(/^https?:\/\/(?!localhost)/, (route) => {
      faults.push(route.request().url());
      return route.abort();
    });
    await use(page);
    expect(faults).toEqual([]);
  },

  /** A folder for the test's own files, and a shell in it. */
  // eslint-disable-next-line no-empty-pattern
  scratch: async ({}, use, info) => {
    mkdirSync(info.outputDir, { recursive: true });
    const run = (line) => execSync(line, { cwd: info.outputDir, encoding: "utf8", stdio: "pipe" });
    const write = (name, contents) => (writeFileSync(info.outputPath(name), contents), info.outputPath(name));
    /** Dire Wolf's audio for some TNC2 lines, with a second of silence around it. */
    const record = (lines, effects = "") => {
      lines.forEach((line, i) => run(`gen_packets -r 48000 -o part${i}.wav ${write("line.txt", line)}`));
      run(`sox ${lines.map((_, i) => `part${i}.wav`).join(" ")} radio.wav pad 1 1 ${effects}`);
      return info.outputPath("radio.wav");
    };
    await use({ run, write, record, path: (name) => info.outputPath(name) });
  },

  /** Opens the page in a browser whose microphone plays a WAV file. */
  withMicrophone: async ({ playwright, launchOptions, baseURL }, use) => {
    let browser;
    await use(async (wav) => {
      const fake = ["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream"];
      // The file plays from the moment that the microphone opens, before the receiver has loaded.
      execSync(`sox -V1 ${wav} ${wav}.late.wav pad 2`);
      const args = [...fake, `--use-file-for-fake-audio-capture=${wav}.late.wav%noloop`];
      browser = await playwright.chromium.launch({ ...launchOptions, args });
      const page = await browser.newPage({ baseURL });
      await page.goto(".");
      return page;
    });
    await browser?.close();
  },
});

export const rows = (page) => page.getByRole("list", { name: "Packets" }).getByRole("listitem");
export const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const visit = (page, name) => page.getByRole("navigation").getByRole("link", { name }).click();

/** The bytes of the file that an action saves. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

export async function importLog(page, lines) {
  await page.getByText("Import and export").click();
  await page.getByLabel("Paste a log").fill(lines.join("\n"));
  await click(page, "Import the text");
}

/** Returns a function that applies another, in the page, to the samples of the sound last started. */
export async function watchSpeaker(page) {
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    window.played = new Float32Array();
    AudioBufferSourceNode.prototype.start = function () {
      window.played = this.buffer.getChannelData(0);
      start.call(this);
    };
  });
  return async (measure) => (await page.evaluateHandle(() => window.played)).evaluate(measure);
}
