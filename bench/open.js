// Times the page from choosing a recording to its final count: node open.js FILE.wav [ROUNDS]
import { execFileSync } from "node:child_process";
import { chromium } from "@playwright/test";
import { serve } from "./serve.js";

const [file, rounds = 3] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const url = await serve(8439);

/** What the largest of the browser's page processes holds, its workers included. */
function rendererMegabytes() {
  const renderers = execFileSync("ps", ["-axo", "rss=,command="], { encoding: "utf8" }).split("\n").filter((line) => line.includes("--type=renderer"));
  return Math.round(Math.max(...renderers.map((line) => parseInt(line))) / 1024);
}

async function open() {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
  await page.goto(url);
  await page.getByText("APRS is how radio amateurs").waitFor();
  const timing = await page.evaluateHandle(() => {
    const times = { chosen: 0, first: 0, last: 0, longestTask: 0 };
    addEventListener("change", () => (times.chosen = performance.now()), { capture: true });
    new PerformanceObserver((tasks) => tasks.getEntries().forEach(({ duration }) => (times.longestTask = Math.max(times.longestTask, duration)))).observe({ type: "longtask" });
    const done = new Promise((resolve) =>
      new MutationObserver(() => {
        times.first ||= document.querySelector(".scroller li") ? performance.now() : 0;
        if (document.querySelector(".overview")) resolve({ ...times, last: performance.now() });
      }).observe(document.body, { childList: true, subtree: true }),
    );
    return { done };
  });
  let mostMegabytes = 0;
  const weighing = setInterval(() => (mostMegabytes = Math.max(mostMegabytes, rendererMegabytes())), 500);
  await page.getByLabel("Open a recording").setInputFiles(file);
  const { chosen, first, last, longestTask } = await timing.evaluate(({ done }) => done);
  clearInterval(weighing);
  const frames = parseInt(await page.locator(".overview strong").innerText());
  await page.close();
  return { frames, seconds: (last - chosen) / 1000, firstSeconds: (first - chosen) / 1000, longestTaskMs: longestTask, mostMegabytes };
}

const results = [];
while (results.length < Number(rounds)) results.push(await open());
console.log(JSON.stringify(results.reduce((best, other) => (other.seconds < best.seconds ? other : best))));
await browser.close();
process.exit();
