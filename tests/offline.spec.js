import { cpSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { extname, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { click, expect, importLog, panic, rows, test, visit } from "./support/index.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };
/** As a header, so that it binds the workers too. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' https://richonguzman.github.io/lora-tracker-web-flasher/bins/; img-src 'self' data: https://tile.openstreetmap.org; object-src 'none'";

/** A host with its own copy of the page, which can go away or get a new version. */
const hosted = test.extend({
  serviceWorkers: "allow",
  host: async ({ scratch }, use) => {
    cpSync("dist", scratch.path("a/b"), { recursive: true });
    const server = createServer(({ url }, response) => {
      const file = scratch.path(url.slice(1).replace(/\/$/, "/index.html"));
      try {
        const body = readFileSync(file);
        response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "", "content-security-policy": POLICY }).end(body);
      } catch {
        response.writeHead(404).end();
      }
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    const close = () => (server.close(), server.closeAllConnections());
    await use({ url: `http://localhost:${server.address().port}/a/b/`, close });
    close();
    rmSync(scratch.path("a"), { recursive: true });
  },
});

async function firstVisit(page, host) {
  await page.goto(host.url);
  await expect(page.getByRole("status").filter({ hasText: "Ready offline" })).toBeVisible();
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
}

hosted("after one visit it can be installed, and all of it works with the host gone", async ({ page, host, scratch }) => {
  await firstVisit(page, host);
  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  host.close();
  await devtools.send("Network.clearBrowserCache");
  await page.goto(`${host.url}index.html`);
  await page.getByLabel("Open a recording").setInputFiles(scratch.record(["N0CALL>APRS:!5000.00N/01000.00E-"]));
  await expect(rows(page)).toHaveCount(1);
  await click(page, "Play a demo");
  await expect(rows(page).first()).toContainText("demo");
  await visit(page, "Map");
  await expect(page.locator(".map").getByTitle("N0CALL")).toBeVisible();
  await expect(page.locator(".map .town").first()).toBeAttached();
  await page.getByRole("link", { name: "Manual" }).click();
  await expect(page.getByRole("heading", { name: "Where a balloon will land" })).toBeVisible();
  await page.goto(`${host.url}#/learn/tones`);
  await expect(page.getByRole("img", { name: "Ten bits" })).toBeVisible();
  const files = scratch.run("cd a/b && find . -type f ! -name service-worker.js").trim().split("\n");
  expect(files.join()).toMatch(/firmware.*esptool|esptool.*firmware/);
  expect(await page.evaluate((paths) => Promise.all(paths.map(async (path) => (await fetch(path)).ok)), files)).not.toContain(false);
});

hosted("a new version is offered, and waits for listening to end and other tabs to close", async ({ page, host, scratch }) => {
  await firstVisit(page, host);
  await click(page, "Play a demo");
  await expect(rows(page).first()).toBeVisible();
  scratch.write("a/b/index.html", readFileSync("dist/index.html", "utf8").replace("<title>", "<title>Newer "));
  scratch.write("a/b/service-worker.js", readFileSync("assets/service-worker.js"));
  scratch.run(`node ${resolve("scripts/seal.js")} a/b`);
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect(page.getByRole("button", { name: "Update" })).toBeDisabled();
  await click(page, "Stop the demo");

  await page.getByLabel("Search").fill("hilltop");

  const other = await page.context().newPage();
  await other.goto(host.url);
  await expect(other).toHaveTitle("APRS Studio");
  await click(page, "Update");
  await expect(page.getByText("Close the other tabs")).toBeVisible();
  await other.close();
  await expect(async () => {
    await page.getByRole("button", { name: "Update" }).click({ timeout: 1000 }).catch(() => {});
    await expect(page).toHaveTitle("Newer APRS Studio", { timeout: 3000 });
  }).toPass({ timeout: 30_000 });
  await expect(rows(page).first()).toBeVisible();
  await expect(page.getByLabel("Search")).toHaveValue("hilltop");
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);
});

test("Listen is usable within 700 kB, gzipped", async ({ page }) => {
  const sizes = [];
  // Packets are listed without waiting for the towns or the equaliser, so those are never answered here.
  const later = /towns\.txt|aprs-worker/;
  await page.context().route(later, () => {});
  page.on("request", (request) => later.test(request.url()) || sizes.push(gzipSync(readFileSync(new URL(request.url()).pathname.slice(1).replace(/\/$/, "/index.html"))).length));
  await page.goto(".");
  await click(page, "Play a demo");
  await expect(rows(page).first()).toBeVisible();
  const total = sizes.reduce((sum, size) => sum + size);
  // The tests block the service worker.
  await expect(page.getByText("Ready offline")).toBeHidden();
  console.log(`Listen took ${total} bytes`);
  expect(total).toBeLessThanOrEqual(700_000);
});

test("a panic is explained, and the log is kept", async ({ page, faults }) => {
  await page.goto(".");
  await importLog(page, ["N0CALL>APRS:>kept"]);
  await panic(page);
  await expect(page.getByRole("alertdialog")).toContainText("log and settings are kept");
  expect(faults.splice(0)).toContain("unreachable");
  await Promise.all([page.waitForEvent("load"), click(page, "Reload")]);
  await visit(page, "Listen");
  await expect(rows(page)).toContainText([">kept"]);
});

test("a download that breaks off is explained", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  await page.goto(".");
  await expect(page.getByText("APRS Studio did not load")).toBeVisible();
});
