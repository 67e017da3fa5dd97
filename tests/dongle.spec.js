import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { click, expect, rows, test, watchSpeaker } from "./support/index.js";

const LINE = "N0CALL>APRS:>From the air";
const open = (page, ...paths) => page.getByLabel("Open a recording").setInputFiles(paths);

/** The library's own fake device, with a station on 144.800 MHz that is 7 kHz off and says the same over and over. */
const FAKE = `
  import { FakeRtlDeviceProvider } from "/node_modules/@jtarrio/webrtlsdr/dist/fakertl/fakertl.js";
  let phase = 0;
  function station(first, rate, centre, I, Q) {
    for (let n = 0; n < I.length; n++) {
      const sample = window.sound[Math.floor(((first + n) * 48000) / rate) % window.sound.length];
      phase = (phase + (2 * Math.PI * (144_807_000 - centre + 3000 * sample)) / rate) % (2 * Math.PI);
      I[n] = 0.1 * Math.cos(phase) + 0.03 * Math.random();
      Q[n] = 0.1 * Math.sin(phase) + 0.03 * Math.random();
    }
  }
  export class RTL2832U_Provider extends FakeRtlDeviceProvider {
    constructor() { super(station); }
    async get() { return (window.dongle = await super.get()); }
  }`;

async function plugIn(page, scratch) {
  scratch.record([LINE]);
  scratch.run("sox radio.wav -t f32 radio.f32 trim 0.8 -0.8 norm");
  await page.addInitScript((sound) => (window.sound = sound), [...new Float32Array(new Uint8Array(readFileSync(scratch.path("radio.f32"))).buffer)]);
  const script = (route, body) => route.fulfill({ contentType: "text/javascript", body });
  await page.route("**/vendor/webrtlsdr/rtlsdr.js", (route) => script(route, FAKE));
  await page.route("**/node_modules/**", (route) => {
    const source = readFileSync(new URL(route.request().url()).pathname.slice(1), "utf8");
    return script(route, source.replaceAll('"@jtarrio/signals/', '"/node_modules/@jtarrio/signals/dist/'));
  });
}

async function start(page) {
  await page.goto(".");
  await click(page, "Dongle or TNC");
  await click(page, "Start an RTL-SDR dongle");
}

test("from the button to packets, with no one typing a ppm", async ({ page, scratch }) => {
  await plugIn(page, scratch);
  await start(page);
  await expect(page.getByRole("img", { name: "Radio spectrum" })).toBeVisible();
  await page.getByLabel("Region").selectOption({ index: 1 });
  await expect(rows(page).nth(1)).toContainText(LINE, { timeout: 40_000 });
  await expect(page.getByText(/Last carrier: \+(6\.[5-9]|7\.[0-5]) kHz off/)).toBeVisible();

  const played = await watchSpeaker(page);
  await page.getByLabel("Monitor the audio").check();
  await expect.poll(() => played((samples) => samples.some((sample) => sample > 0.03))).toBe(true);
  await expect(page.getByText("overloaded")).toBeHidden();
  await page.getByLabel("Gain").fill("49");
  await expect(page.getByText("The dongle is overloaded.")).toBeVisible();
  await rows(page).nth(1).click();
  await click(page, "See the signal");
  await expect(page.getByText("As it was heard")).toBeVisible();
});

test("a dongle's packets are stored as a dongle's, and come back after a reload", async ({ page, scratch }) => {
  await plugIn(page, scratch);
  await start(page);
  await page.getByLabel("Region").selectOption({ index: 1 });
  await expect(rows(page).first()).toContainText(LINE, { timeout: 40_000 });
  const storedOrigins = () =>
    page.evaluate(async () => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await done(indexedDB.open("aprs-studio"));
      const records = await done(database.transaction("log").objectStore("log").getAll());
      return [...new Set(records.flatMap((record) => JSON.parse(record)).map((entry) => entry.origin))];
    });
  await expect.poll(storedOrigins).toEqual(["dongle"]);
  await page.reload();
  await expect(rows(page).first()).toContainText(LINE);
});

test("lost samples and a pulled plug are each named", async ({ page, scratch }) => {
  await plugIn(page, scratch);
  await start(page);
  await expect(page.getByRole("img", { name: "Radio spectrum" })).toBeVisible();
  await page.evaluate(() => {
    const read = window.dongle.readSamples.bind(window.dongle);
    window.dongle.readSamples = async (length) => (await read(length), read(length));
  });
  await expect(page.getByText("Samples are being lost.")).toBeVisible();
  await page.evaluate(() => (window.dongle.readSamples = () => Promise.reject(new DOMException("gone", "NotFoundError"))));
  await expect(page.getByRole("alert")).toContainText("unplugged");
  await expect.poll(() => page.workers().length).toBe(0);
});

for (const [fault, advice] of [
  ["no WebUSB", "no WebUSB"],
  ["nothing chosen", "No dongle was chosen"],
  ["Windows' driver", "Zadig"],
  ["Linux's driver", "rmmod dvb_usb_rtl28xxu"],
  ["another tuner", "tuner is not supported"],
]) {
  test(`the real driver's failure is explained: ${fault}`, async ({ page }) => {
    await page.addInitScript((fault) => {
      const unless = (when, name, result) => async () => (fault === when ? Promise.reject(new DOMException(when, name)) : result);
      // A dongle stalls when no chip answers at an I2C address. These are the R820T's and the R828D's.
      const status = (address) => ([0x34, 0x74].includes(address) ? "stall" : "ok");
      const device = {
        open: unless("Windows' driver", "SecurityError"),
        claimInterface: unless("Linux's driver", "NetworkError"),
        releaseInterface: async () => {},
        controlTransferOut: async ({ value }) => ({ status: status(value) }),
        controlTransferIn: async ({ value }, length) => ({ status: status(value), data: new DataView(new ArrayBuffer(length)) }),
      };
      const usb = { requestDevice: unless("nothing chosen", "NotFoundError", device) };
      Object.defineProperty(navigator, "usb", { value: fault === "no WebUSB" ? undefined : usb });
    }, fault);
    await start(page);
    await expect(page.getByRole("alert")).toContainText(advice);
  });
}

test("IQ files open by their names, their metadata or the user's word", async ({ page, scratch }) => {
  scratch.run(`python3 ${resolve("tests/support/iq.py")} ${scratch.record([LINE], "trim 0.9 -0.9")} .`);
  const heardIn = (name) => expect(page.getByText(`1 packet in ${name}`)).toBeVisible();
  await page.goto(".");
  for (const name of scratch.run("ls gqrx* baseband*-00_* SDRSharp*").trim().split("\n")) {
    await open(page, scratch.path(name));
    await heardIn(name);
  }
  for (const [first, second] of [["cu8.sigmf-meta", "cu8.sigmf-data"], ["cf32_le.sigmf-data", "cf32_le.sigmf-meta"]]) {
    await open(page, scratch.path(first));
    await expect(page.getByText("Now open")).toBeVisible();
    await open(page, scratch.path(second));
    await heardIn(first.replace("meta", "data"));
  }

  await open(page, scratch.path("rtl.cu8"));
  await expect(page.getByText("Enter their format and sample rate")).toBeVisible();
  await page.getByLabel("Rate (Hz)").fill("0.24M");
  await click(page, "Read it");
  await heardIn("rtl.cu8");
  const spectrum = page.getByRole("img", { name: "Radio spectrum" });
  const tune = async (khz) => spectrum.click({ position: { x: (await spectrum.boundingBox()).width * (0.5 + khz / 240), y: 20 } });
  const count = await rows(page).count();
  await tune(-60);
  await expect(page.getByText("No 1200 baud packets in rtl.cu8")).toBeVisible();
  await tune(47);
  await heardIn("rtl.cu8");
  await expect(rows(page), "another tuning logs no packet twice").toHaveCount(count);
  await rows(page).first().click();
  await click(page, "See the signal");
  await expect(page.getByText("As it was heard")).toBeVisible();
  await page.goBack();

  await open(page, scratch.path("renamed.wav"));
  await heardIn("renamed.wav");
  await click(page, "Read it as sound");
  await expect(page.getByText("look like I and Q")).toBeVisible();
  await expect(page.getByRole("group", { name: "IQ file" })).toBeHidden();
  await click(page, "Read it as IQ");
  await heardIn("renamed.wav");

  scratch.run("mv plain.cs16 capture.dat");
  await open(page, scratch.path("capture.dat"));
  await expect(page.getByRole("alert")).toContainText("Cannot read capture.dat");
  await click(page, "Read it as IQ");
  await page.getByLabel("Samples").selectOption("cs16");
  await page.getByLabel("Rate (Hz)").fill("240k");
  await click(page, "Read it");
  await heardIn("capture.dat");
  await click(page, "Play a demo");
  await expect(page.getByRole("group", { name: "IQ file" })).toBeHidden();
  await expect(page.getByText("capture.dat")).toBeHidden();
});
