import { test as base, expect } from "@playwright/test";
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { openAir } from "./air.js";

export { afsk } from "./afsk.js";
export { expect };

/** Collects what a page throws, what its content security policy blocks, and what it asks of other origins. */
async function watchFaults(page, faults) {
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  await page.route(/^https?:\/\/(?!localhost)/, (route) => {
    faults.push(route.request().url());
    return route.abort();
  });
  return page;
}

export const test = base.extend({
  /** Any that are left at the end fail the test. */
  // eslint-disable-next-line no-empty-pattern
  faults: async ({}, use) => {
    const faults = [];
    await use(faults);
    expect(faults).toEqual([]);
  },

  page: async ({ page, faults }, use) => use(await watchFaults(page, faults)),

  // eslint-disable-next-line no-empty-pattern
  air: async ({}, use, info) => {
    info.skip(process.platform !== "linux", "only on Linux do browsers use PulseAudio");
    const air = await openAir();
    await use(air);
    air.close();
  },

  /** Opens a page, with storage of its own, whose speaker and microphone are on the air. */
  onAir: async ({ air, playwright, launchOptions, baseURL, faults }, use) => {
    const browser = await playwright.chromium.launch({ ...launchOptions, ...air.chromium });
    await use(async () => watchFaults(await browser.newPage({ baseURL, permissions: ["microphone"] }), faults));
    await browser.close();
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
});

export const rows = (page) => page.getByRole("list", { name: "Packets" }).getByRole("listitem");
export const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const visit = (page, name) => page.getByRole("navigation", { name: "Screens" }).getByRole("link", { name }).click();

/** Goes to one of Send's views. */
export async function visitSend(page, name) {
  const views = page.getByRole("navigation", { name: "Send", exact: true });
  if (!(await views.isVisible())) await visit(page, "Send");
  await views.getByRole("link", { name }).click();
}

/** Opens a menu, and picks one of its items. */
export async function pick(page, menu, item) {
  await click(page, menu);
  await click(page, item);
}

/** Opens the settings, acts on them, and closes them. */
export async function inSettings(page, act) {
  await click(page, "Settings");
  await act(page.getByRole("group", { name: "Settings" }));
  await click(page, "Settings");
}

/** The bytes of the file that an action saves. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

/** Fills local storage until less than `room` characters are free. */
export const fillStorage = (page, room) => page.evaluate((room) => {
  for (let [count, length] = [0, 1 << 20]; length >= room / 2; ) {
    try {
      localStorage.setItem(`ballast.${count++}`, "x".repeat(length));
    } catch {
      length >>= 1;
    }
  }
}, room);

export async function importLog(page, lines) {
  await click(page, "Import");
  await page.getByLabel("Paste a log").fill(lines.join("\n"));
  await click(page, "Import the text");
}

export async function importFile(page, path) {
  await click(page, "Import");
  await page.getByLabel("Import a file").setInputFiles(path);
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

/** Makes the page's Rust panic, by taking away something that it cannot do without. */
export async function panic(page) {
  await visitSend(page, "Packet");
  await page.getByLabel("TNC2 text").waitFor();
  await page.evaluate(() => {
    document.createElement = () => {
      throw new Error("injected");
    };
  });
  await pick(page, "More actions", "Download WAV");
}
