// Half an hour of a busy channel through a real microphone path, while screens are switched and the page is stalled.
import { chromium } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout } from "node:timers/promises";
import { openAir } from "../tests/support/air.js";
import { serve } from "./serve.js";

const PACKETS = 2000;
const STALL_MS = 4000;
const SCREENS = ["Map", "Send", "Signal", "Learn", "Tracker", "Listen"];

const folder = mkdtempSync(`${tmpdir()}/endurance-`);
const lines = Array.from({ length: PACKETS }, (_, i) => `Q${i % 40}AB-9>APRS,WIDE1-1,WIDE2-1:!49${10 + (i % 40)}.50N/07201.75W>088/036/A=001234 Busy channel, packet ${i}.`);
writeFileSync(`${folder}/lines.txt`, lines.join("\n"));
execFileSync("gen_packets", ["-r", "48000", "-o", "busy.wav", "lines.txt"], { cwd: folder, stdio: "ignore" });

const [air, url] = [await openAir(), await serve(8440)];
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, ...air.chromium });
const page = await browser.newPage();
const devtools = await page.context().newCDPSession(page);
await page.goto(url);
await page.getByRole("button", { name: "Start microphone" }).click();
await page.getByRole("meter").waitFor();
await setTimeout(2000);

/** Runs in the page. Wasm's memory never shrinks, so this finds what is free by filling it. @param {string} glue */
async function wasmBytes(glue) {
  const BLOCK = 256;
  const OVERHEAD = 4;
  const { memory, __wbindgen_malloc: malloc, __wbindgen_free: free } = await (await import(glue)).default();
  const reserved = memory.buffer.byteLength;
  /** @type {number[]} */
  const blocks = [];
  while (memory.buffer.byteLength === reserved) blocks.push(malloc(BLOCK - OVERHEAD, 1));
  blocks.forEach((block) => free(block, BLOCK - OVERHEAD, 1));
  return [reserved - BLOCK * blocks.length, reserved];
}

async function memory() {
  await devtools.send("HeapProfiler.collectGarbage");
  const { usedSize } = await devtools.send("Runtime.getHeapUsage");
  const megabytes = [...(await page.evaluate(wasmBytes, `${url}aprs-studio.js`)), usedSize].map((bytes) => (bytes / 1e6).toFixed(1));
  return [...megabytes, (await devtools.send("Memory.getDOMCounters")).nodes].join(" | ");
}

console.log("\n| Minute | Wasm in use (MB) | Wasm at most (MB) | JavaScript (MB) | DOM nodes |\n|---|---|---|---|---|");
const began = Date.now();
const minutes = () => (Date.now() - began) / 60_000;
let [isPlaying, stalls, reported] = [true, 0, 0];
air.play(`${folder}/busy.wav`).finally(() => (isPlaying = false));
while (isPlaying) {
  for (const name of SCREENS) {
    await page.getByRole("navigation", { name: "Screens" }).getByRole("link", { name }).click();
    await setTimeout(5000);
  }
  await page.evaluate((ms) => {
    for (const end = Date.now() + ms; Date.now() < end; );
  }, STALL_MS);
  stalls++;
  await setTimeout(5000);
  if (minutes() >= reported + 5 || !isPlaying) console.log(`| ${(reported = Math.floor(minutes()))} | ${await memory()} |`);
}

await page.getByRole("button", { name: "Export", exact: true }).click();
const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Export TNC2" }).click()]);
const log = (await (await download.createReadStream()).toArray()).join("");
const lost = lines.filter((line) => !log.includes(line));
console.log(`\n${PACKETS} packets sent, ${stalls} stalls of ${STALL_MS} ms, ${lost.length} packets lost`, ...lost.slice(0, 9));
await browser.close();
air.close();
rmSync(folder, { recursive: true });
process.exit();
