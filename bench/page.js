// Times the built page with 100,000 packets in its log, first stored one to a record, and then as the page merges them.
import { chromium } from "@playwright/test";
import { fileURLToPath } from "node:url";

const PACKETS = 100_000;
const FRAMES = 300;
const MERGING_MS = 20_000;

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
await page.route("http://localhost/**", (route) => {
  const name = new URL(route.request().url()).pathname.replace(/^\/$/, "/index.html");
  return route.fulfill({ path: fileURLToPath(new URL(`../dist${name}`, import.meta.url)) });
});
await page.goto("http://localhost/");
await page.getByText("No packets yet").waitFor();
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
  const opened = await page.waitForFunction(() => document.querySelector(".packets li") && performance.now());
  return Number(await opened.jsonValue()).toFixed(0);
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
