// Our firmware, from the page's button to the air, and its rehearsal.
import { resolve } from "node:path";
import { click, expect } from "./support/index.js";
import { NVS, connect, done, test } from "./support/tracker.js";

const set = (page, name, value) => page.getByLabel(name, { exact: true }).fill(value);
const sentence = (body) => `$${body}*${Buffer.from(body).reduce((sum, byte) => sum ^ byte).toString(16).padStart(2, 0)}\r\n`;
const FIX = ["GNRMC,101500,A,3351.4080,S,15112.9180,E,27.0,270.0,211226,,", "GNGGA,101500,3351.4080,S,15112.9180,E,1,9,1,305.0,M,,M,,"];

test("what the page installs and configures transmits the typed callsign and the GPS's position", async ({ page, plugIn, esp, scratch }) => {
  test.setTimeout(300_000);
  const board = await plugIn([]);
  const rom = `${process.env.ESP_FILES}/roms/esp32c3_rev300_rom.elf`;
  const nmea = scratch.write("fix.nmea", FIX.map(sentence).join(""));
  const run = () => JSON.parse(scratch.run(`python3 ${resolve("tests/emulator/firmware.py")} ${rom} ${board.file} ${nmea} 40 air.wav 4800`));

  await connect(page);
  await expect(page.getByLabel("Schedule")).toHaveCount(0);
  await click(page, "Firmware");
  await click(page, "Install tracker firmware");
  await done(page, "the firmware");
  expect(run()).toMatchObject({ console: expect.stringContaining("NOT CONFIGURED"), ptt: [], sound: [], commands: [] });

  await set(page, "Callsign", "n0call");
  await set(page, "SSID", "11");
  await set(page, "Comment", "Typed here");
  await page.getByLabel("Region").selectOption("Australia");
  await page.getByLabel("Position format").selectOption("Mic-E");
  await click(page, "Write the settings");
  await done(page, "the settings");
  expect(esp.dump(board.flash.subarray(...NVS))).toMatchObject({ "aprs:format": "string mic-e", "aprs:studio_version": "i32 1" });

  const ran = run();
  expect(ran.commands).toContain("AT+DMOSETGROUP=1,145.1750,145.1750,0000,4,0000");
  expect(ran).toMatchObject({ keyedOnlyWhileOn: true, radioEndsOff: true, watchdogOn: true, feedsWhileKeyed: 0 });
  const [[down, up, ...later], [first, last]] = [ran.ptt, ran.sound];
  expect([down > 30, first - down > 0.04, up > last, up - last < 0.05, later]).toEqual([true, true, true, true, []]);
  const heard = scratch.run("atest air.wav | grep -ao 'N0CALL-11>.*' | decode_aprs");
  for (const part of ["N0CALL-11>", "S 33 51.4100, E 151 12.9200", "course 270", "alt 1001 ft", "Typed here", "PARM.Batt,Alt"]) {
    expect(heard).toContain(part);
  }

  board.bootLog = ran.console;
  await click(page, "Restart the board");
  await expect(page.getByRole("table", { name: "What the tracker reports" })).toContainText(/N0CALL-11.*145.175 MHz.*-33.85680/);
});

test("a rehearsal shows each beacon, the airtime and the battery, for a balloon or a log", async ({ page, scratch }) => {
  await page.goto("#/tracker");
  await click(page, "Rehearse a flight");
  await click(page, "Fly a made-up balloon");
  await expect(page.getByText("once the settings above are complete")).toBeVisible();
  await set(page, "Callsign", "N0CALL");
  await expect(page.getByLabel("Schedule").locator(":checked")).toHaveText("Fixed interval");
  await click(page, "Use the balloon schedule");
  await expect(page.getByText(/The highest is sent from (29|30)\./)).toBeVisible();
  const [totals, beacons] = [page.getByRole("table", { name: "Totals" }), page.getByRole("group", { name: "Beacons" }).getByRole("button")];
  await expect(totals).toContainText(/Beacons\d+ in 2:\d\d:\d\d.*% of the channel.*about \d+ hours/);
  const count = await beacons.count();
  await expect(page.locator(".map .leaflet-marker-icon")).toHaveCount(count);
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("N0CALL-15>APZSTU,WIDE1-1,WIDE2-2:");
  await beacons.filter({ hasText: "descent" }).first().click();
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText(/^N0CALL-15>APZSTU:.*\/A=0[89]/);
  await click(page, "Hear it");
  await expect(page.getByRole("button", { name: "Stop" })).toBeVisible();
  await set(page, "Interval, minutes", "2");
  await expect.poll(() => beacons.count()).toBeGreaterThan(2 * count);

  const open = (name, text) => page.getByLabel("Open an NMEA or GPX log").setInputFiles(scratch.write(name, text));
  await open("one.nmea", `${FIX.map(sentence).join("")}$GPGGA,damaged*00\n`);
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("!3351.41S/15112.92E");
  await expect(page.getByText("left out for a bad checksum: 1")).toBeVisible();
  await open("bad.gpx", "<gpx><trk>");
  await expect(page.getByRole("alert")).toContainText("not well-formed GPX");
});
