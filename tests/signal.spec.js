import { afsk, click, expect, importLog, rows, saved, test, visit, visitSend } from "./support/index.js";

const LINE = "N0CALL-9>APRS,WIDE1-1:!4903.50N/07201.75W>Ready?";
const link = (line) => `#/signal?v=1&packet=${encodeURIComponent(line)}`;
const readout = (page) => page.locator(".readout dd");
const field = (page, name) => page.getByRole("group", { name: "Fields" }).getByRole("button", { name, exact: true });
const measured = async (page, name) =>
  parseFloat((await page.getByRole("row", { name: new RegExp(`^${name}`) }).locator("td").first().innerText()).replace("−", "-"));

/** The milliseconds at each side of the view. */
const view = async (page) => (await page.getByRole("application").getAttribute("aria-label")).match(/[\d.]+/g).map(Number);
const width = async (page) => (await view(page)).reduce((start, end) => end - start);
const centre = async (locator) => {
  const box = await locator.boundingBox();
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
};

test.use({ viewport: { width: 1280, height: 1000 } });

test("pointing at the latitude lights its bytes, bits and tones, from any lane", async ({ page }) => {
  await page.goto(link(LINE));
  const opacity = (share) =>
    page.locator(".byte-boxes canvas").evaluate((canvas, share) => {
      const row = canvas.getContext("2d").getImageData(share * canvas.width - 3, canvas.height * 0.07, 6, 1).data;
      return Math.max(...row.filter((_, i) => i % 4 === 3));
    }, share);
  await field(page, "Latitude").hover();
  const { x } = await centre(page.locator(".glow"));
  await page.mouse.move(0, 0);
  const lane = await page.locator(".track.aprs").boundingBox();
  expect(await opacity((x - lane.x) / lane.width)).toBeLessThan(100);

  await page.mouse.move(x, lane.y + 10);
  const bits = [..."4903.50N"].flatMap((c) => [...c.charCodeAt(0).toString(2).padStart(8, 0)].reverse()).join("");
  await expect(readout(page)).toContainText(["4903.50N", "34 39 30 33 2e 35 30 4e", bits]);
  const tones = await readout(page).last().innerText();
  expect([...tones].slice(1).map((tone, i) => Number(tone === tones[i])).join("")).toBe(bits.slice(1));
  expect(await opacity((x - lane.x) / lane.width)).toBe(255);

  await page.mouse.move(x, (await centre(page.locator(".track.waveform"))).y);
  await expect(readout(page).first()).toContainText(/part of byte 2[78]/);
  await field(page, "Comment").hover();
  await expect(readout(page).locator(".stuffed")).toHaveText(["0"]);
});

test("the view follows wheel, drag, keys and fingers, down to single samples", async ({ page }) => {
  await page.goto(link(LINE));
  const [whole, { x, y }] = [await view(page), await centre(page.locator(".track.waveform"))];
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -400);
  await expect.poll(() => width(page)).toBeCloseTo((whole[1] - whole[0]) / 4, 0);
  const [zoomed] = await view(page);
  await page.mouse.down();
  await page.mouse.move(x - 200, y, { steps: 4 });
  await page.mouse.up();
  const [dragged] = await view(page);
  expect(dragged).toBeGreaterThan(zoomed + 10);
  await page.keyboard.press("ArrowLeft");
  expect((await view(page))[0]).toBeLessThan(dragged);
  for (let i = 0; i < 12; i++) await page.keyboard.press("+");
  expect(await width(page)).toBeLessThan(12 / 48);
  await page.keyboard.press("Home");
  for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowDown");
  await expect(readout(page).first()).toContainText("N0CALL-9");
  expect(await view(page)).toEqual(whole);

  const browser = await page.context().newCDPSession(page);
  const touch = (type, gap) =>
    browser.send("Input.dispatchTouchEvent", { type, touchPoints: gap ? [-gap, gap].map((dx, id) => ({ x: x + dx, y, id })) : [] });
  await touch("touchStart", 50);
  for (const gap of [100, 150, 200]) await touch("touchMove", gap);
  await touch("touchEnd");
  await expect.poll(() => width(page)).toBeCloseTo((whole[1] - whole[0]) / 4, -1);
});

test("a selection plays slowly, under a moving cursor", async ({ page }) => {
  await page.goto(link(LINE));
  await field(page, "Latitude").click();
  await page.getByLabel("Speed").selectOption("50 times slower");
  await click(page, "Play the selection");
  const selection = await page.locator(".selection").boundingBox();
  const share = async () => ((await page.locator(".cursor").boundingBox()).x - selection.x) / selection.width;
  expect(await share()).toBeLessThan(0.5);
  await expect.poll(share, { intervals: [50] }).toBeGreaterThan(0.5);
  await expect(page.locator(".cursor")).toHaveCount(0);
});

test("a heard packet is shown from its own sound, which can be saved", async ({ page, scratch }) => {
  await page.goto(".");
  scratch.run(`gen_packets -r 44100 -m 1250 -s 2150 -o odd.wav ${scratch.write("line.txt", LINE)}`);
  await page.getByLabel("Open a recording").setInputFiles(scratch.path("odd.wav"));
  await rows(page).first().click();
  await click(page, "See the signal");
  await expect(page.getByText("As it was heard")).toBeVisible();
  expect(await measured(page, "Mark")).toBeCloseTo(1250, -1);
  expect(await measured(page, "Space")).toBeCloseTo(2150, -1);
  scratch.write("saved.wav", await saved(page, () => click(page, "Save as WAV")));
  expect(scratch.run("atest saved.wav")).toContain(LINE);
});

test("live, imported and composed packets can all be seen", async ({ page }) => {
  await page.goto(".");
  await click(page, "Play a demo");
  await expect(rows(page).nth(1)).toBeVisible();
  await click(page, "Stop the demo");
  await rows(page).last().click();
  await click(page, "See the signal");
  await expect(page.getByText("As it was heard")).toBeVisible();
  expect(Math.abs((await measured(page, "Preamble")) - 300)).toBeLessThan(10);

  await visit(page, "Listen");
  await importLog(page, [LINE]);
  await rows(page).first().click();
  await click(page, "See the signal");
  await expect(page.getByText("Rebuilt from its bytes")).toBeVisible();

  await visitSend(page, "Packet");
  await page.getByLabel("TNC2 text").fill("N0CALL>APRS:><img src=x onerror=alert(1)>");
  await page.getByText("Sound settings").click();
  await page.getByLabel("Pre-emphasis").check();
  await click(page, "See the signal");
  expect(await measured(page, "Twist")).toBeCloseTo(5.3, 0);
  await expect(page.locator("main")).toContainText("<img src=x");
});

test("a repaired bit is marked", async ({ page, scratch }) => {
  await page.goto(".");
  await page.getByLabel("Open a recording").setInputFiles(scratch.write("weak.wav", afsk({ noise: 0.72, copies: 12 })));
  await rows(page).filter({ hasText: "repaired" }).first().click();
  await click(page, "See the signal");
  const marked = async (name) => (await field(page, name).hover(), readout(page).locator(".repaired").count());
  let count = 0;
  for (const name of ["Destination", "Source", "Control", "Protocol", "Information", "Checksum"]) count += await marked(name);
  expect(count).toBeGreaterThan(0);
});

const FAULTS = {
  Clipping: { hum: 0.65, gain: 30 },
  "Too quiet": { noise: 1, gain: 0.001 },
  "Too noisy": { noise: 1, gain: 0.2 },
  "Strong twist": { twistDb: -22, noise: 0.28 },
  "Tones off": { tones: [1620, 2620], noise: 0.25 },
  "Baud rate off": { baud: 1310 },
  "Preamble too short": { flags: 0 },
  "Bad FCS on a clean signal": { fcsError: 0xffff },
};
for (const [cause, fault] of Object.entries(FAULTS)) {
  test(`a signal that fails is listed with its cause: ${cause}`, async ({ page, scratch }) => {
    await page.goto(".");
    await page.getByLabel("Open a recording").setInputFiles(scratch.write("bad.wav", afsk(fault)));
    await expect(page.getByText("No 1200 baud packets")).toBeVisible();
    await page.getByText("1 signal did not decode").click();
    await expect(page.getByRole("list", { name: "Not decoded" })).toContainText(cause);
    await click(page, "Inspect");
    await expect(page.getByRole("alert")).toContainText(cause);
    expect((await saved(page, () => click(page, "Save as WAV"))).length).toBeGreaterThan(20_000);
  });
}

test("the live spectrogram can be paused while listening goes on", async ({ page }) => {
  await page.goto(".");
  await click(page, "Play a demo");
  const picture = () => page.getByRole("img", { name: "Waterfall" }).evaluate((canvas) => canvas.toDataURL());
  await expect(rows(page)).not.toHaveCount(0);
  await click(page, "Pause the waterfall");
  const [paused, count] = [await picture(), await rows(page).count()];
  await expect(rows(page).nth(count)).toBeVisible();
  expect((await picture()) === paused).toBe(true);
  await click(page, "Pause the waterfall");
  await expect.poll(async () => (await picture()) === paused).toBe(false);
});

test("a link that cannot be read says why", async ({ page }) => {
  for (const [hash, cause] of [[link("N0CALL-99>A:x"), "SSID"], ["#/signal?v=2&packet=A%3EB%3Ax", "newer version"]]) {
    await page.goto(hash);
    await expect(page.getByRole("alert")).toContainText(cause);
  }
});
