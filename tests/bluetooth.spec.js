import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { installBluetooth } from "./emulator/bluetooth.js";
import { click, expect, rows, test as base, visit, visitSend } from "./support/index.js";
import { setUp, stationStatus, transmit } from "./support/station.js";

const PORT = 8441;

const test = base.extend({
  /** Dire Wolf, behind the stand-in. */
  tnc: async ({ page, scratch }, use) => {
    scratch.write("direwolf.conf", `ADEVICE stdin file:FILE=sent.s16,FORMAT=raw\nARATE 48000\nAGWPORT 0\nKISSPORT ${PORT}\n`);
    const direwolf = spawn("direwolf", ["-t", "0"], { cwd: scratch.path(""), stdio: ["pipe", "ignore", "ignore"] });
    let socket;
    await expect(() => once((socket = connect(PORT, "127.0.0.1")), "connect")).toPass();
    const written = [];
    await page.exposeFunction("toTnc", (bytes) => void (written.push(...bytes), socket.write(Buffer.from(bytes))));
    await page.addInitScript(installBluetooth);
    socket.on("data", (bytes) => page.evaluate((bytes) => window.tnc.send(bytes), [...bytes]));
    await use({
      written,
      hear: (line) => direwolf.stdin.write(readFileSync(scratch.record([line]))),
      sent: () => scratch.run("sox -r 48000 sent.s16 sent.wav pad 0 1 && atest sent.wav"),
    });
    socket.destroy();
    direwolf.kill("SIGKILL");
  },
});

test("it listens with no callsign, and joins nothing across a lost link", async ({ page, tnc }) => {
  await page.goto(".");
  await click(page, "Dongle or TNC");
  await click(page, "Listen through a Bluetooth TNC");
  await expect(page.getByText("Listening through the TNC.")).toBeVisible();
  tnc.hear("Q2XYZ>APRS:>first<0xc0><0xdb>");
  await expect(rows(page)).toContainText(["Q2XYZ>APRS:>first<0xc0><0xdb>"]);

  await page.evaluate(() => (window.tnc.send([0xc0, 0, ...new TextEncoder().encode("Q9BAD>APRS:>half")]), window.tnc.leave()));
  await expect(page.getByText("Out of range.")).toBeVisible();
  await page.evaluate(() => (window.tnc.isInRange = true));
  await expect(page.getByText("Listening through the TNC.")).toBeVisible();
  tnc.hear("Q2XYZ>APRS:>second");
  await expect(rows(page)).toHaveText([/second/, /first/]);
  await visitSend(page, "Packet");
  await click(page, "Transmit");
  await expect(page.getByRole("alert")).toContainText("Enter your callsign");
  expect(tnc.written).toEqual([]);
});

test("it transmits under the guard, and sends nothing stale after coming back", async ({ page, tnc }) => {
  await page.goto("#/station");
  await page.getByLabel("Your callsign").fill("Q1ABC");
  await page.getByLabel("Send through").selectOption("Bluetooth TNC");
  await page.getByLabel("I am licensed").check();
  await click(page, "Start the station");
  await expect(page.getByText("Ready.", { exact: true })).toBeVisible();
  await visitSend(page, "Packet");
  await transmit(page, "Q1ABC>APZSTU:>longer than one write of twenty bytes");
  await expect(() => expect(tnc.sent()).toContain("longer than one write of twenty bytes")).toPass({ timeout: 20_000 });

  await page.evaluate(() => window.tnc.leave());
  await transmit(page, "Q1ABC>APZSTU:>stale, and never begun");
  await expect(page.getByRole("alert")).toContainText("out of range");
  await visitSend(page, "Radio");
  await page.evaluate(() => (window.tnc.isInRange = true));
  await expect(page.getByText("Ready.", { exact: true })).toBeVisible();
  await visitSend(page, "Packet");
  await transmit(page, "Q1ABC>APZSTU:>fresh");
  await expect(() => expect(tnc.sent()).toContain(">fresh")).toPass({ timeout: 20_000 });

  await page.evaluate(() => (window.tnc.writesLeft = 1));
  await transmit(page, "Q1ABC>APZSTU:>stale, and cut short");
  await visitSend(page, "Radio");
  await expect(page.getByText("switch the TNC off and on").first()).toBeVisible();
  expect(tnc.sent().match(/Q1ABC>.*/g)).toEqual([expect.stringContaining("longer"), expect.stringContaining("fresh")]);
  await visit(page, "Listen");
  await expect(rows(page)).toHaveCount(2);
});

test("a browser without Web Bluetooth is told what works", async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.bluetooth);
  await page.goto(".");
  await click(page, "Dongle or TNC");
  await click(page, "Listen through a Bluetooth TNC");
  await expect(page.getByText("use the TNC's USB cable")).toBeVisible();
});

test("a TNC that takes only writes without a response gets each frame, and seconds to send it", async ({ page, tnc }) => {
  await setUp(page, "Q1ABC", "Bluetooth TNC");
  await expect(page.getByText("A kv4p HT transmits only after")).toBeVisible();
  await page.evaluate(() => (window.tnc.hasResponses = false));
  await click(page, "Start the station");
  await transmit(page, "Q1ABC>APZSTU:>first");
  await expect(page.getByText("Passed to the TNC")).toBeVisible();
  await transmit(page, "Q1ABC>APZSTU:>second");
  await expect(stationStatus(page)).toHaveText("Waiting for the TNC to send the last packet.");
  await expect(() => expect(tnc.sent()).toMatch(/>first[^]*>second/)).toPass({ timeout: 30_000 });
});

test("a connection that hangs can be cancelled, in Send and in Listen", async ({ page, tnc }) => {
  await setUp(page, "Q1ABC", "Bluetooth TNC");
  await page.evaluate(() => (window.tnc.hangs = true));
  await click(page, "Start the station");
  await click(page, "Cancel");
  await expect(stationStatus(page)).toContainText("Off.");
  await visit(page, "Listen");
  await click(page, "Dongle or TNC");
  await click(page, "Listen through a Bluetooth TNC");
  await click(page, "Cancel");
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect(await page.evaluate(() => ((window.tnc.hangs = false), window.tnc.abandonedCount))).toBe(2);
  await click(page, "Listen through a Bluetooth TNC");
  await expect(page.getByText("Listening through the TNC.")).toBeVisible();
  tnc.hear("Q2XYZ>APRS:>heard");
  await expect(rows(page)).toHaveCount(1);
});
