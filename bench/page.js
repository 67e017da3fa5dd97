// Times the built page: the live spectrogram, and a log of 100,000 packets, first stored one to a record, and then as the page merges them.
import { chromium } from "@playwright/test";
import { serve } from "./serve.js";

const PACKETS = 100_000;
const FRAMES = 300;
const LIVE_MS = 7000;
const MERGING_MS = 20_000;

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 2 });
await page.goto(await serve(8438));
await page.getByText("APRS is how radio amateurs").waitFor();

const devtools = await page.context().newCDPSession(page);
await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
const busySeconds = async () =>
  (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN;
await page.getByRole("button", { name: "Play a demo" }).click();
await page.locator(".scroller li").first().waitFor();
const idle = await busySeconds();
const drawn = await page.evaluate(async (ms) => {
  let frames = 0;
  for (const end = performance.now() + ms; performance.now() < end; frames++) await new Promise(requestAnimationFrame);
  return frames;
}, LIVE_MS);
const work = (1000 * ((await busySeconds()) - idle)) / drawn;
console.log(`\nLive, it draws ${((1000 * drawn) / LIVE_MS).toFixed(0)} frames a second,`);
console.log(`with ${work.toFixed(1)} ms of main-thread work for each`);
await page.getByRole("button", { name: "Stop the demo" }).click();

await page.evaluate(async (count) => {
  const opening = indexedDB.open("aprs-studio");
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction("log", "readwrite");
  const signal = { time_s: 1, level_dbfs: -20, twist_db: 1, snr_db: 15, repaired: false, echo_removed: false };
  for (let i = 0; i < count; i++) {
    const line = `Q${i % 1000}AB-9>APRS,WIDE1-1,WIDE2-1:!4903.50N/07201.75W>088/036/A=001234 Packet ${i}`;
    transaction.objectStore("log").add(JSON.stringify([{ line, origin: "microphone", time_ms: i, signal }]));
  }
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}, PACKETS);

async function reopen() {
  await page.reload({ waitUntil: "commit" });
  await page.locator(".scroller li").first().waitFor();
  return (await page.evaluate(() => performance.now())).toFixed(0);
}

const loose = await reopen();
await page.waitForTimeout(MERGING_MS);
const merged = await reopen();
const gaps = await page.locator(".scroller").evaluate(async (list, frames) => {
  /** @type {number[]} */
  const times = [];
  for (let i = 0; i <= frames; i++) {
    list.scrollBy(0, 100);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, i) => time - times[i]);
}, FRAMES);
const rate = (1000 * FRAMES) / gaps.reduce((sum, gap) => sum + gap);
console.log(`\nWith ${PACKETS} packets the list shows after ${merged} ms (${loose} ms before merging),`);
console.log(`and scrolls at ${rate.toFixed(0)} frames a second; the longest took ${Math.max(...gaps).toFixed(0)} ms`);
await browser.close();
process.exit();
