// Check a transmitter, and the marks on Listen's rows.
import { afsk, click, expect, importLog, rows, test, visit } from "./support/index.js";

const open = (page, paths) => page.getByLabel("Open a recording").setInputFiles(paths);
const region = (page, name) => page.getByRole("region", { name, exact: true });
const row = (page, name) => region(page, "Transmissions").getByRole("row", { name: new RegExp(`^${name}`) });
const write = (scratch, name, fault) => (scratch.write(name, afsk(fault)), scratch.path(name));

/** By the browser's own analyser, in the middle of three seconds. */
async function peakAtMicrophone() {
  const audio = { autoGainControl: false, echoCancellation: false, noiseSuppression: false };
  const context = new AudioContext();
  const analyser = context.createAnalyser();
  context.createMediaStreamSource(await navigator.mediaDevices.getUserMedia({ audio })).connect(analyser);
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const samples = new Float32Array(analyser.fftSize);
  analyser.getFloatTimeDomainData(samples);
  return 20 * Math.log10(Math.max(...samples));
}

test("rows are marked by Signal's limits, and stay marked after a reload", async ({ page, scratch }) => {
  const faults = [{}, { twistDb: 9 }, { tones: [1320, 2320] }, { baud: 1240 }, { flags: 6 }, { gain: 8 }];
  await page.goto(".");
  await open(page, faults.map((fault, index) => write(scratch, `${index}.wav`, fault)));
  await expect(rows(page)).toHaveCount(6);
  const marks = page.getByTitle("Its signal is out of range");
  await expect(marks).toHaveText(["clipping", "short preamble", "baud", "tones", "twist"]);
  await rows(page).nth(4).click();
  await click(page, "See the signal");
  await expect(page.locator(".out-of-range")).toHaveText([/^\+[89]\.\d dB/]);
  await visit(page, "Listen");
  await page.reload();
  await expect(marks).toHaveCount(5);
});

test("each recording is added beside the last, with what changed, and the report outlasts a reload", async ({ page, context, scratch }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("#/check");
  await open(page, write(scratch, "first.wav", { baud: 1380 }));
  await expect(region(page, "Verdict")).toContainText(/keeps it from decoding.*Baud rate off: 1380.*Change next: Check the sender's crystal/);
  await expect(region(page, "Would others hear it?")).toContainText("0 of 3");
  await open(page, write(scratch, "second.wav", { twistDb: -10 }));
  await expect(region(page, "Verdict")).toContainText(/other receivers may lose it.*Strong twist/);
  await open(page, write(scratch, "third.wav", {}));
  await expect(region(page, "Verdict")).toContainText(/Nothing is wrong with the transmitter's signal.*Change next: N0CALL is an example/);
  await expect(row(page, "Baud rate").getByRole("cell")).toHaveText([/1380.*out of range/, /1200.*better/, /^1200\.\d$/]);
  await expect(row(page, "Twist").getByRole("cell").last()).toContainText("better");
  await expect(row(page, "Deviation")).toContainText("unknown from audio");
  await expect(region(page, "Would others hear it?")).toContainText(/3 of 3.*Two filters1\d dB1\d dB/);

  await page.reload();
  await click(page, "Earlier");
  await click(page, "Copy the report");
  await expect(page.getByText("Copied.")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/in second\.wav[^]*Strong twist[^]*Baud rate +1200 ± 24 +1380\.\d \*[^]*perfect signal[^]*example callsign/);
  await click(page, "Start again");
  await expect(region(page, "Verdict")).toBeHidden();
  await open(page, scratch.path("third.wav"));
  await expect(region(page, "Transmissions")).toContainText("1 of 1");
});

test("a packet with a mistake in its framing is shown, marked, and never logged", async ({ page, scratch }) => {
  await page.goto(".");
  await open(page, write(scratch, "a.wav", { fcsError: 0xffff }));
  await expect(page.getByText("The list below says why.")).toBeVisible();
  await expect(page.getByRole("button", { name: "Try 300 baud" })).toBeHidden();
  await page.getByText("did not decode").click();
  await page.getByRole("list", { name: "Not decoded" }).getByText("it is not inverted").click();
  await click(page, "Check this transmitter");
  await expect(region(page, "Verdict")).toContainText(/invert every bit.*meant, not sent N0CALL/);
  await expect(region(page, "Will it reach the internet?")).toContainText("No, since an iGate cannot decode it");
  await visit(page, "Listen");
  await expect(rows(page)).toHaveCount(0);
});

test("a station that is only in the log has its path checked", async ({ page }) => {
  await page.goto(".");
  await importLog(page, ["Q1ABC>APRS,Q2DIG*,NOGATE:>Hello"]);
  await rows(page).first().click();
  await expect(page.getByText("tells iGates not to pass it")).toBeVisible();
  await click(page, "Check this transmitter");
  await expect(page.getByLabel("Callsign")).toHaveValue("Q1ABC");
  await expect(region(page, "Will it reach the internet?")).toContainText(/No\.NOGATE in the path.*Q2DIG was heard repeating it/);
});

test("live, only the chosen station is added, and a steady tone is measured", async ({ scratch, air, onAir }) => {
  const page = await onAir();
  await page.goto("#/check");
  await page.getByLabel("Callsign").fill("q1abc");
  await click(page, "Start microphone");
  await expect(page.getByText("Listening for Q1ABC.")).toBeVisible();
  await air.play(scratch.record(["Q1ABC-9>APRS:>one", "Q2DEF>APRS:>a neighbour", "Q1ABC-9>APRS:>two"]));
  await expect(region(page, "Verdict")).toContainText(">two");
  await expect(region(page, "Transmissions").getByRole("columnheader")).toHaveText([/Q1ABC-9/, /Q1ABC-9/]);
  scratch.run("sox -n -r 48000 tone.wav synth 3 sine 1234 vol 0.1");
  const [peakDbfs] = await Promise.all([page.evaluate(peakAtMicrophone), air.play(scratch.path("tone.wav"))]);
  await expect(page.getByRole("group", { name: "Last steady tone" })).toContainText(new RegExp(`Pitch1234.0 HzLevel−${-peakDbfs.toFixed(0)}.0 dBFSDistortion0 %`));
  await expect(region(page, "Transmissions")).toContainText("2 of 2");
});

test("deviation and the carrier's offset are measured in an IQ file", async ({ page, scratch }) => {
  const wav = afsk({ noise: 0, gain: 1 });
  const rate = wav.readUInt32LE(24);
  const audio = Array.from({ length: (wav.length - 44) / 4 }, (_, n) => wav.readFloatLE(44 + 4 * n));
  let phase = 0;
  const iq = audio.flatMap((sample) => {
    phase += (2 * Math.PI * (2 * sample * 1000 + 700)) / rate;
    return [0.5 * Math.cos(phase), 0.5 * Math.sin(phase)];
  });
  scratch.write(`gqrx_20240101_120000_144800000_${rate}_fc.raw`, Buffer.from(Float32Array.from(iq).buffer));
  await page.goto("#/check");
  await open(page, scratch.path(`gqrx_20240101_120000_144800000_${rate}_fc.raw`));
  await expect(region(page, "Verdict")).toContainText(/Too little deviation: 1\.[01] kHz/);
  await expect(row(page, "Carrier offset")).toContainText("+0.7 kHz");
});

test("a mistyped callsign says who was heard instead", async ({ page, scratch }) => {
  await page.goto("#/check");
  await page.getByLabel("Callsign").fill("Q1ABD");
  await open(page, scratch.record(["Q1ABC-9>APRS,WIDE1-1:>Hello"]));
  await expect(page.getByText("The callsign leaves out Q1ABC-9.")).toBeVisible();
  await page.getByLabel("Callsign").fill("Q1ABC");
  await expect(region(page, "Verdict")).toContainText("This signal is good.");
});
