import { readFileSync } from "node:fs";
import { click, expect, saved, test, visit, watchSpeaker } from "./support/index.js";
import { layoutFaults } from "./support/layout.js";

const figures = (page) => page.locator(".figure");
const figure = (page) => page.getByRole("main");
const set = (page, name, value) => figures(page).getByLabel(name, { exact: true }).first().fill(String(value));
const number = async (page, pattern) => Number((await figures(page).allInnerTexts()).join().match(pattern)[1]);

/** Each lesson's title, its right answer, and what a student does with the figure. */
const LESSONS = [
  ["Hello, as a sound", "150", async (page) => {
    await set(page, "Type a word", "K");
    await expect(figure(page).locator(".letter")).toHaveText("K7501001011");
    await expect(figures(page).locator(".octet")).toHaveText("K1M1M0S1S0M0S1S0M");
  }],
  ["Two tones", "Only bits of space", async (page) => {
    await set(page, "Packet", "Just words");
    const splatter = () => number(page, /([\d.]+) % of the power/);
    const smooth = await splatter();
    await page.getByLabel("Keep the phase continuous").first().uncheck();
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
    await expect(figures(page).locator(".stuffed")).toHaveCount(2);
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
  ["Riding the radio wave", "Mark louder than space", async (page) => {
    for (const [deviation, decoded] of [[0.5, 0], [3, 10], [9, 0]]) {
      await set(page, "Deviation", deviation);
      await expect(figures(page).getByRole("status")).toHaveText(`${decoded} of 10 decode`);
    }
    expect(await number(page, /([\d.]+) % of the power/)).toBeGreaterThan(20);
    await page.getByLabel("Receiver has de-emphasis").check();
    await expect(figure(page)).toContainText("Mark is 5 dB louder than space.");
    await page.getByLabel("Sender has pre-emphasis").check();
    await expect(figure(page)).toContainText("there is no twist");
  }],
  ["Telling the tones apart", "The mark filter still rings louder while space is sent", async (page) => {
    await expect(figure(page)).toContainText("20 of 20 decode");
    await set(page, "Twist", -15);
    await expect(figures(page).getByRole("status")).toHaveText("0 of 20 decode");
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
    await expect(figures(page).locator(".plot").last().locator(".y")).toHaveText("135");
    expect(await number(page, /Errors: (\d+)/)).toBeGreaterThan(3 * (await number(page, /(\d+) with five/)) + 5);
    await set(page, "Signal to noise", 16);
    await expect(figure(page)).toContainText("Errors: 0 bit by bit");
    // The arrows' lengths on the screen are in the ratio that the caption gives.
    for (const [snr, example] of [[0, 1], [6, 1], [6, 7], [16, 10]]) {
      await set(page, "Signal to noise", snr);
      await set(page, "Example to draw", example);
      const plot = figures(page).locator(".plot").first();
      const lengths = await plot.locator("> svg :is(.mark, .space):not(.dots)").evaluateAll((arrows) =>
        arrows.map((arrow) => Math.hypot(arrow.getBBox().width * arrow.getScreenCTM().a, arrow.getBBox().height * arrow.getScreenCTM().d)));
      const [mark, space] = (await plot.innerText()).match(/is ([\d.]+) long, and space's ([\d.]+),/).slice(1);
      expect(Math.atan2(...lengths)).toBeCloseTo(Math.atan2(mark, space), 1);
    }
  }],
  ["Hearing through a room", "A training sound first", async (page) => {
    const verdict = figures(page).getByRole("status");
    await expect(verdict).toContainText("With the equaliser, it decodes");
    await expect(figure(page)).toContainText(/closed: \d+ of the (\d+) bits.*open: all \1 bits/s);
    await set(page, "Distance", 8);
    await expect(verdict).toContainText("and so does the equaliser");
    await page.getByLabel("Training sound first", { exact: true }).check();
    await expect(verdict).toContainText("With the equaliser, it decodes");
    await expect(figure(page)).toContainText("the strongest path, which here is itself a reflection");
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
    await expect(page.getByRole("heading", { level: 1 })).toContainText(title);
    await experiment(page);

    const peak = () => played((samples) => samples.reduce((peak, sample) => Math.max(peak, sample), 0));
    expect(await peak()).toBe(0);
    await figures(page).getByRole("button", { name: "Play" }).first().click();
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
  await page.getByLabel("Transmitter", { exact: true }).selectOption("PIC beacon");
  await set(page, "Signal to noise", 8);
  await page.getByLabel("Zero crossings", { exact: true }).uncheck();
  await expect(figures(page).getByRole("status")).toHaveText([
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
  await page.getByLabel("Transmitter", { exact: true }).selectOption("rev0Trac");
  await click(page, "Copy link");
  const other = await browser.newPage();
  await other.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(other.getByLabel("Packet", { exact: true })).toHaveValue("N0CALL-3>APRS:>50 % & más #1 <b>?");
  expect(await figures(other).allInnerTexts()).toEqual(await figures(page).allInnerTexts());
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
  await figures(page).first().waitFor();
  const usual = await size();
  await page.getByLabel("Projector").check();
  await expect.poll(size).toBeGreaterThan(1.3 * usual);
  await visit(page, "Listen");
  await expect.poll(size).toBe(usual);
});

for (const viewport of [{ width: 1024, height: 768 }, { width: 1280, height: 720 }]) {
  test(`on a projector of ${viewport.width} px, type and plots grow, and each task is in view with its figure`, async ({ page }) => {
    await page.setViewportSize(viewport);
    await page.goto("#/learn/clock");
    const sizes = async () => [await page.locator(".try").first().evaluate((it) => parseFloat(getComputedStyle(it).fontSize)), (await page.locator(".plot > svg").first().boundingBox()).height];
    const [text, plot] = await sizes();
    await page.getByLabel("Projector").check();
    await expect.poll(async () => (await sizes())[0]).toBeGreaterThan(1.15 * text);
    expect((await sizes())[1]).toBeGreaterThan(1.4 * plot);

    await visit(page, "Learn");
    await page.getByRole("list", { name: "Lessons" }).waitFor();
    for (const link of [...(await page.locator("ol.cards a").evaluateAll((all) => all.map(({ hash }) => hash))), "#/learn/lab"]) {
      await page.goto(link);
      await page.locator(`.page-${link.split("/").pop()}`).waitFor();
      expect(await page.evaluate(layoutFaults), link).toEqual([]);
      for (const step of await page.locator(".step:has(.try)").all()) {
        await step.locator(".figure").evaluate((it) => it.scrollIntoView({ block: "end" }));
        await expect(step.locator(".try"), link).toBeInViewport({ ratio: 0.99 });
        // Only the long tables of bytes are taller than the room under their task.
        const [task, drawing] = await Promise.all([".try", ".figure"].map((part) => step.locator(part).boundingBox()));
        if (!/frame|fcs/.test(link)) expect(drawing.y, link).toBeGreaterThanOrEqual(task.y + task.height - 1);
      }
    }
  });
}

test("a lesson reads from top to bottom: idea, task, figure, and the questions last", async ({ page }) => {
  await page.goto("#/learn/clock");
  await page.locator(".problem").first().waitFor();
  const boxes = await page.locator(".prose, .try, .figure, .question, .problem").evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
  expect(boxes.filter((box, index) => index && (box.top < boxes[index - 1].bottom || box.left !== boxes[0].left))).toEqual([]);
  const text = await figure(page).innerText();
  expect(text.search(/nudge\b/i)).toBe(text.indexOf("That fraction is the nudge") + "That fraction is the ".length);
});

test("any plain text is sent whole, and too long a text is kept and explained", async ({ page }) => {
  await page.goto("#/learn/fcs");
  for (const text of [">:(", "me>you: hi", "3 > 2: café"]) {
    await set(page, "Packet", text);
    await expect(figures(page).locator("code.line")).toHaveText(`N0CALL>APZSTU:>${text}`);
    await expect(figures(page)).toContainText("sent as a status");
  }
  await set(page, "Packet", "x".repeat(2500));
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("That is 2500 bytes, and there is room for 255.");
  await expect(page.getByLabel("Packet", { exact: true })).toHaveValue("x".repeat(2500));
  await page.goto("#/learn/hello?v=1&word=Zoë+and+the+other+twenty");
  await expect(page.locator(".letter")).toHaveCount(25);
  await expect(page.locator(".letter").nth(3)).toContainText("ë 2/2");
});

test("the address follows the controls, and a link opens as often as it is followed", async ({ page }) => {
  const link = "#/learn/clock?v=1&nudge=0.25";
  const nudge = page.getByLabel("Nudge", { exact: true });
  for (let round = 0; round < 2; round++) {
    await page.goto(link);
    await expect(nudge).toHaveValue("0.25");
    await nudge.fill("0.6");
    await expect(page).toHaveURL(/nudge=0\.6/);
  }
  await page.goto("#/learn/clock?v=1&nudge=1");
  await expect(nudge).toHaveValue("1");
  await page.goBack();
  await expect(nudge).toHaveValue("0.6");
  for (let press = 0; press < 61; press++) await page.getByLabel("Sender's clock error").first().press("ArrowLeft");
  await expect(page).toHaveURL(/clock=-3&/);
  await page.reload();
  await expect(nudge).toHaveValue("0.6");
});

test("a lesson that is redrawn before the browser has announced a new address does not overwrite it", async ({ page }) => {
  // The browser queues the event, so it can come after a redrawing. Here it is held back until then.
  await page.addInitScript(() => addEventListener("hashchange", (event) => event.isTrusted && event.stopImmediatePropagation()));
  const nudge = page.getByLabel("Nudge", { exact: true });
  await page.goto("#/learn/clock?v=1&nudge=0.25");
  await expect(nudge).toHaveValue("0.25");
  await page.goto("#/learn/clock?v=1&nudge=1");
  await page.getByLabel("Projector").check();
  await expect(page.getByRole("main")).toHaveClass(/projector/);
  await page.evaluate(() => dispatchEvent(new Event("hashchange")));
  await expect(nudge).toHaveValue("1");
  await expect(page).toHaveURL(/nudge=1&/);
});

test("the lab keeps its sweep and its curves while the packet is mistyped", async ({ page }) => {
  await page.goto("#/learn/lab");
  const packet = await page.getByLabel("Packet", { exact: true }).inputValue();
  await click(page, "Sweep the noise");
  await page.getByText("Packets at each level").waitFor();
  for (const slip of [packet.replace("N0CALL", "N0CALLx"), "x".repeat(300)]) {
    await set(page, "Packet", slip);
    await expect(page.getByText("Packets at each level")).toBeVisible();
  }
  await set(page, "Packet", packet);
  await expect(figure(page)).toContainText("Packets at each level: 50.", { timeout: 60_000 });
  await expect(page.getByText("for the earlier settings")).toBeHidden();
});

test("a worksheet's link gives the sheet and not its word, and only the sheet is printed", async ({ page, browser }) => {
  await page.goto("#/learn/worksheet?v=1&word=shadow&key=1");
  await expect(page).toHaveURL(/worksheet\?v=1&sheet=\w{10}$/);
  await page.reload();
  await expect(page.getByLabel("Secret word")).toHaveValue("shadow");
  const student = await browser.newPage();
  await student.goto(page.url());
  const sheet = (page) => page.getByRole("article", { name: "Worksheet" }).innerHTML();
  expect(await sheet(student)).toBe(await sheet(page));
  expect(await student.content()).not.toMatch(/\bSHADOW\b|Answer key|Secret word/);
  await student.emulateMedia({ media: "print" });
  expect(await student.locator("body").innerText()).toBe(await student.getByRole("article").innerText());
  await expect(student.getByRole("article")).toContainText(/SSID: a number.*FCS: a checksum/);
  await student.close();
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
