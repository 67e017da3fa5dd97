// Times the map and the filter of the built page, on 100,000 packets from 8,000 stations: node map.js [PIXEL_RATIO]
//
// Each time runs from the user's action until the frame that shows its result has been painted, so it includes
// the wait for that frame.
import { chromium } from "@playwright/test";
import { position, seeded } from "../tests/support/afternoon.js";
import { serve } from "./serve.js";

const STATIONS = 8000;
const PACKETS = 100_000;

/** A day of stations across Germany, of which half drive. */
function entries() {
  const random = seeded(1);
  const stations = Array.from({ length: STATIONS }, (_, number) => ({
    callsign: `Q${number % 10}${String.fromCharCode(65 + (Math.floor(number / 10) % 26), 65 + (Math.floor(number / 260) % 26))}-${1 + Math.floor(number / 6760)}`,
    symbol: ">>>>-_#O"[number % 8],
    north: 47.5 + 7 * random(),
    east: 6 + 9 * random(),
  }));
  const endMs = Date.now();
  return Array.from({ length: PACKETS }, (_, number) => {
    const station = stations[number < STATIONS ? number : Math.floor(STATIONS * random())];
    const pace = ">O".includes(station.symbol) ? 0.06 : 0;
    station.north += pace * (random() - 0.3);
    station.east += pace * (random() - 0.3);
    const path = random() < 0.5 ? "WIDE1-1,WIDE2-1" : "Q1DIG,WIDE1*,WIDE2-1";
    const line = `${station.callsign}>APRS,${path}:${position(station.north, station.east, station.symbol)}088/036/A=001234 Packet ${number}`;
    return { line, origin: "microphone", time_ms: endMs - 864 * (PACKETS - number) };
  });
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: Number(process.argv[2] ?? 1), serviceWorkers: "block" });
const url = await serve(8440);
await page.goto(url);
await page.getByText("APRS is how radio amateurs").waitFor();
await page.evaluate(async (json) => {
  const opening = indexedDB.open("aprs-studio");
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction("log", "readwrite");
  transaction.objectStore("log").add(json);
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}, JSON.stringify(entries()));

/** Types a value into a control, or clicks it if there is none. @param {string} selector @param {string} [value] */
const time = (selector, value) =>
  page.locator(selector).evaluate(async (/** @type {HTMLInputElement} */ control, value) => {
    const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await new Promise((resolve) => setTimeout(resolve, 150 + 17 * Math.random()));
    const start = performance.now();
    if (value === undefined) control.click();
    else Object.assign(control, { value }).dispatchEvent(new Event("input", { bubbles: true }));
    await painted();
    return performance.now() - start;
  }, value);

/** @param {string} what @param {[string, string?][]} actions */
async function report(what, actions) {
  const times = [];
  for (const action of actions) times.push(await time(...action));
  times.sort((a, b) => a - b);
  console.log(`${what}: median ${times[times.length >> 1].toFixed(0)} ms, longest ${times[times.length - 1].toFixed(0)} ms, of ${times.length}`);
}

const SEARCH = "[aria-label=Search]";
const searches = ["balloon", "", "hamburg", "Q1AB Q2C* *-2", "car 36 packet", "e", "nothing", "via q1dig", ""];
/** @param {string} selector @param {(string | number | undefined)[]} values @returns {[string, string?][]} */
const each = (selector, values) => values.map((value) => [selector, value?.toString()]);

await page.reload();
await page.locator(SEARCH).fill("packet");
await page.getByRole("heading", { name: `Packets ${PACKETS}`, exact: true }).waitFor({ timeout: 120_000 });
console.log(`\nAll ${PACKETS} packets can be searched ${((await page.evaluate(() => performance.now())) / 1000).toFixed(1)} s after a reload`);
await report("A change of filter in the list", each(SEARCH, searches));

await page.goto(`${url}#/map`);
await page.locator(".map .pin").first().waitFor();
const zooms = (/** @type {string} */ way, /** @type {number} */ count) => each(`.leaflet-control-zoom-${way}`, Array(count).fill(undefined));
await report(`A zoom with ${STATIONS} stations`, [...zooms("in", 5), ...zooms("out", 8), ...zooms("in", 3)]);
await report("A step of Replay", each("[aria-label=Time]", Array.from({ length: 21 }, (_, step) => PACKETS - 10_000 + 500 * step)).slice(1));
await report("A jump of Replay", each("[aria-label=Time]", [10_000, 90_000, 50_000, 1000, PACKETS]));
await report("A change of filter on the map", each(SEARCH, searches));
await browser.close();
process.exit();
