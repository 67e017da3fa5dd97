import { readFileSync } from "node:fs";
import { click, expect, saved, test, visit, watchSpeaker } from "./support/index.js";

const figure = (page) => page.getByRole("region", { name: "Figure" });
const set = (page, name, value) => figure(page).getByLabel(name, { exact: true }).fill(String(value));
const number = async (page, pattern) => Number((await figure(page).innerText()).match(pattern)[1]);

/** Each lesson's title, its right answer, and what a student does with the figure. */
const LESSONS = [
  ["Hello, as a sound", "150", async (page) => {
    await set(page, "Type a word", "K");
    await expect(figure(page).locator(".letter")).toHaveText("K7501001011");
    await expect(figure(page).locator(".octet")).toHaveText("K1M1M0S1S0M0S1S0M");
  }],
  ["Two tones", "Only bits of space", async (page) => {
    await set(page, "Packet", "Just words");
    const splatter = () => number(page, /([\d.]+) % of the power/);
    const smooth = await splatter();
    await page.getByLabel("Keep the phase continuous").uncheck();
    await expect.poll(splatter).toBeGreaterThan(10 * smooth);
  }],
  ["Making a sine", "A wider accumulator", async (page) => {
    await expect(figure(page)).toContainText("The tone is 1211.7 Hz");
    await set(page, "Accumulator", 20);
    await expect(figure(page)).toContainText("The tone is 1200.0 Hz");
    await set(page, "DAC", 1);
    await expect.poll(() => number(page, /kHz: ([\d.]+) %/)).toBeGreaterThan(40);
  }],
  ["NRZI and bit stuffing", "1 0 1 0", async (page) => {
    await expect(figure(page).locator(".stuffed")).toHaveCount(2);
    await page.getByLabel("Stuff a 0").uncheck();
    await expect(figure(page)).toContainText("6 ones in a row, so the receiver takes the frame to end");
  }],
  ["The AX.25 frame", "82", async (page) => {
    await set(page, "Packet", "AB1C-9>APRS:>hi");
    await expect(page.getByRole("row", { name: "A 01000001 10000010 82" })).toBeVisible();
    await expect(page.getByRole("row", { name: "SSID 9 1001 01110011 73" })).toBeVisible();
  }],
  ["The checksum", "That something is wrong, somewhere", async (page) => {
    const flip = (bit) => page.getByRole("button", { name: `Bit ${bit}:` }).click();
    await expect(figure(page)).toContainText("accepts the frame.");
    await flip(200);
    await expect(figure(page)).toContainText("drops the frame");
    for (const bit of [204, 211, 216]) await flip(bit);
    await expect(figure(page)).toContainText("although it is damaged");
  }],
  ["APRS and its paths", "Five times as many", async (page) => {
    await expect(figure(page)).toContainText("!4916.45N/12307.22W>088/027");
    await expect(figure(page)).toContainText("Repeats: 5.");
    await set(page, "Path asks for", 4);
    await expect(figure(page)).toContainText("Repeats: 25.");
  }],
  ["Telling the tones apart", "The mark filter still rings louder while space is sent", async (page) => {
    await expect(figure(page)).toContainText("20 of 20 decode");
    await set(page, "Twist", -15);
    await expect(figure(page).getByRole("status")).toHaveText("0 of 20 decode");
  }],
  ["Recovering the clock", "Noise moves the edges, and the clock would jump with each one", async (page) => {
    const decoded = () => number(page, /(\d+) of 20 decode/);
    expect(await decoded()).toBe(0);
    await set(page, "Nudge", 0.25);
    await expect.poll(decoded).toBe(20);
    await set(page, "Signal to noise", 13);
    await expect.poll(decoded).toBeLessThan(20);
    const gentle = await decoded();
    await set(page, "Nudge", 1);
    await expect.poll(decoded).toBeLessThan(gentle);
  }],
  ["Hearing through noise", "It is lost", async (page) => {
    await expect(figure(page).locator(".plot").last().locator(".y")).toHaveText("135");
    expect(await number(page, /Errors: (\d+)/)).toBeGreaterThan(3 * (await number(page, /(\d+) with five/)) + 5);
    await set(page, "Signal to noise", 16);
    await expect(figure(page)).toContainText("Errors: 0 bit by bit");
  }],
  ["Hearing through a room", "Halving the distance", async (page) => {
    const verdict = figure(page).getByRole("status");
    await expect(verdict).toContainText("With the equaliser, it decodes");
    await set(page, "Distance", 8);
    await expect(verdict).toContainText("and so does the equaliser");
    await page.getByLabel("Training sound first").check();
    await expect(verdict).toContainText("With the equaliser, it decodes");
    await set(page, "Distance", 0.25);
    await expect(verdict).toContainText("the equaliser is not needed");
  }],
];

for (const [title, answer, experiment] of LESSONS) {
  test(`lesson: ${title}`, async ({ page }) => {
    await page.goto(".");
    const played = await watchSpeaker(page);
    await visit(page, "Learn");
    await page.getByRole("link", { name: title }).click();
    await experiment(page);

    const peak = () => played((samples) => samples.reduce((peak, sample) => Math.max(peak, sample), 0));
    expect(await peak()).toBe(0);
    await figure(page).getByRole("button", { name: "Play" }).first().click();
    await expect.poll(peak).toBeGreaterThan(0.05);
    expect(await peak()).toBeLessThan(0.2);

    await page.locator(".question label").filter({ hasNotText: answer }).first().click();
    await expect(page.locator(".question")).toContainText("Not quite.");
    await page.getByRole("radio", { name: answer }).check();
    await expect(page.locator(".question")).toContainText("Right.");
  });
}

test("the lab sweeps in a worker, and exports what it plotted", async ({ page, scratch }) => {
  await page.goto("#/learn/lab");
  await page.getByLabel("Transmitter").selectOption("PIC beacon");
  await set(page, "Signal to noise", 8);
  await page.getByLabel("Zero crossings", { exact: true }).uncheck();
  await expect(figure(page).getByRole("status")).toHaveText([
    "Two filters: 0 of 20 decode", "Delay and multiply: 0 of 20 decode", "APRS Studio: 20 of 20 decode",
  ]);

  await Promise.all([page.waitForEvent("worker"), click(page, "Sweep the noise")]);
  await expect(figure(page)).toContainText(/Packets at each level: [1-4]?\d\./);
  await expect(figure(page)).toContainText("Packets at each level: 50.", { timeout: 60_000 });
  const [names, ...counts] = String(await saved(page, () => click(page, "Export CSV"))).trim().split("\r\n");
  expect(names).toBe("Eb/N0 (dB),Sent,Two filters,Delay and multiply,APRS Studio");
  expect([counts[0], counts.at(-1)]).toEqual(["2,50,0,0,0", "22,50,50,50,50"]);

  await set(page, "Signal to noise", 30);
  await click(page, "See the signal");
  scratch.write("pic.wav", await saved(page, () => click(page, "Save as WAV")));
  expect(scratch.run("atest pic.wav")).toContain("Hello, class");
});

test("a copied link restores the packet and the settings in another browser", async ({ page, browser }) => {
  await page.goto("#/learn/lab");
  await set(page, "Packet", "N0CALL-3>APRS:>50 % & más #1 <b>?");
  await set(page, "Echo", 45);
  await page.getByLabel("Transmitter").selectOption("rev0Trac");
  await click(page, "Copy link");
  const other = await browser.newPage();
  await other.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(other.getByLabel("Packet", { exact: true })).toHaveValue("N0CALL-3>APRS:>50 % & más #1 <b>?");
  expect(await figure(other).innerText()).toBe(await figure(page).innerText());
  await other.close();
});

test("stored links open without complaint, and a bad value is named", async ({ page }) => {
  for (const link of readFileSync("tests/stored/links-1.txt", "utf8").trim().split("\n")) {
    await page.goto(link);
    await expect(page.getByRole("button", { name: "Copy link" })).toBeVisible();
    await expect(page.locator("main > .notice, .notice.error")).toHaveCount(0);
  }
  await page.goto("#/learn/clock?v=1&nudge=NaN&snr=10");
  await expect(page.getByText("nudge has to be a number from 0 to 1")).toBeVisible();
  await expect(figure(page)).toContainText("Signal to noise: 10 dB");
});

test("leaving a page stops its sound and its sweep, and going back finds its knobs as they were left", async ({ page }) => {
  await page.goto("#/learn/lab?v=1&snr=20");
  await page.evaluate(() => {
    const { close } = AudioContext.prototype;
    AudioContext.prototype.close = function () {
      window.closedAt = this.currentTime;
      return close.call(this);
    };
  });
  await set(page, "Twist", 5);
  const [worker] = await Promise.all([page.waitForEvent("worker"), click(page, "Sweep the noise")]);
  await Promise.all([worker.waitForEvent("close"), click(page, "See the signal")]);
  await page.getByLabel("Speed").selectOption("200 times slower");
  await click(page, "Play");
  await page.goBack();
  await expect.poll(() => page.evaluate(() => window.closedAt)).toBeLessThan(30);
  await expect(figure(page)).toContainText("Twist: 5 dB");
});

test("projector mode enlarges the type, in lessons only", async ({ page }) => {
  const size = () => page.evaluate(() => parseFloat(getComputedStyle(document.querySelector("main")).fontSize));
  await page.goto("#/learn/tones");
  await figure(page).waitFor();
  const usual = await size();
  await page.getByLabel("Projector").check();
  await expect.poll(size).toBeGreaterThan(1.3 * usual);
  await visit(page, "Listen");
  await expect.poll(size).toBe(usual);
});

test("on a projector, plots grow and the question stays in view", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto("#/learn/clock");
  const plot = page.locator(".plot > svg").last();
  const usual = (await plot.boundingBox()).height;
  await page.getByLabel("Projector").check();
  await plot.scrollIntoViewIfNeeded();
  expect((await plot.boundingBox()).height).toBeGreaterThan(1.4 * usual);
  await expect(page.locator(".question")).toBeInViewport({ ratio: 1 });
});

test("on a small projector, the lab's curves are in view beside its knobs", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto("#/learn/lab");
  await page.getByLabel("Projector").check();
  await expect(page.locator(".plot.tall > svg")).toBeInViewport({ ratio: 1 });
  await expect(page.getByLabel("Echo delay")).toBeInViewport({ ratio: 1 });
});

test("the worksheet's waves, worked by its own rules, give the word and the key", async ({ page, scratch }) => {
  await page.goto("#/learn/worksheet?v=1&word=shadow&key=1");
  const sheet = page.getByRole("article", { name: "Worksheet" });
  await expect(sheet).not.toContainText("SHADOW");
  // A bit of mark is one whole cycle, so its halves cancel.
  const tones = await sheet.locator("> .strip polyline").evaluateAll((lines) =>
    lines.flatMap(({ points }) => {
      const heights = [...points].map((point) => point.y - 50);
      const halves = (bit) => [0, 2, 4, 6].reduce((sum, i) => sum + Math.abs(heights[20 * bit + i + 2] + heights[20 * bit + i + 12]), 0);
      return Array.from({ length: Math.round(heights.length / 20) }, (_, bit) => (halves(bit) < 40 ? "M" : "S"));
    }),
  );
  const bits = tones.map((tone, i) => Number(tone === (tones[i - 1] ?? "M"))).join("");
  const bytes = bits.slice(8, -8).replaceAll("111110", "11111").match(/.{8}/g).map((byte) => parseInt([...byte].reverse().join(""), 2));
  expect(String.fromCharCode(...bytes.slice(16, -2))).toBe(">SHADOW");
  await expect(page.getByRole("article", { name: "Answer key" }).locator(".answers span:first-of-type")).toHaveText(bytes.map(String));

  for (const format of ["A4", "Letter"]) {
    const pdf = await page.pdf({ format, path: scratch.path(`${format}.pdf`) });
    expect(String(pdf).match(/\/Type \/Page\b/g)).toHaveLength(2);
  }
});
