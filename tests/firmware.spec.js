// Our firmware, from the page's button to the air, and its rehearsal.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { click, expect } from "./support/index.js";
import { NVS, connect, done, expectSame, identify, merge, set, test } from "./support/tracker.js";

const sentence = (body) => `$${body}*${Buffer.from(body).reduce((sum, byte) => sum ^ byte).toString(16).padStart(2, 0)}\r\n`;
const FIX = ["GNRMC,101500,A,3351.4080,S,15112.9180,E,27.0,270.0,211226,,", "GNGGA,101500,3351.4080,S,15112.9180,E,1,9,1,305.0,M,,M,,"];

const ROM = `${process.env.ESP_FILES}/roms/esp32c3_rev300_rom.elf`;

/** Starts a flash dump from its boot loader. */
const start = (scratch, file, options = "") => JSON.parse(scratch.run(`python3 ${resolve("tests/emulator/firmware.py")} ${ROM} ${file} ${options}`));
const withFix = (scratch) => `--nmea ${scratch.write("fix.nmea", FIX.map(sentence).join(""))}`;

/** A flash with the page's images, and settings for a fixed station with these rows added. */
function flashed(esp, ...rows) {
  const image = (name) => readFileSync(`dist/firmware/${name}.bin`);
  const stored = ["key,type,encoding,value", "aprs,namespace,,", "callsign,data,string,Q1ABC", "frequency,data,hex2bin,cdcc1043", "config_done,data,u8,1", ...rows];
  return merge([[0, image("bootloader")], [0x8000, image("partitions")], [NVS[0], esp.nvs(stored.join("\n"))], [0x10000, image("application")]], 4 << 20);
}

test("what the page installs and configures boots, and transmits the typed callsign and the GPS's position", async ({ page, plugIn, esp, scratch }) => {
  test.setTimeout(300_000);
  const board = await plugIn([], { choice: "XIAO ESP32C3" });
  const run = (options) => start(scratch, board.file, `--wiring xiao --audio air.wav ${options}`);

  await connect(page);
  await expect(page.getByLabel("Callsign")).toHaveCount(0);
  await click(page, "Install tracker firmware");
  await done(page, "the firmware");
  expect(run(withFix(scratch))).toMatchObject({ console: expect.stringMatching(/2nd stage bootloader.*NOT CONFIGURED/s), ptt: [], commands: [] });

  await identify(page, "Balloon", "q1abc", "Australia");
  await page.getByText("More settings").click();
  await set(page, "Comment", "Typed here");
  await page.getByLabel("Position format").selectOption("Mic-E");
  await click(page, "Write the settings");
  await done(page, "the settings");
  expect(esp.dump(board.flash.subarray(...NVS))).toMatchObject({ "aprs:format": "string mic-e", "aprs:board": "string xiao", "aprs:studio_version": "i32 1" });

  const ran = run(`${withFix(scratch)} --gps-baud 115200`);
  expect(ran.commands).toContain("AT+DMOSETGROUP=1,145.1750,145.1750,0000,4,0000");
  expect(ran).toMatchObject({ refused: [], rxdAsleep: ["low"], gpsIsAirborne: true, keyedOnlyWhileOn: true, radioEndsOff: true, watchdogOn: true, feedsWhileKeyed: 0 });
  const [[down, up, ...later], [first, last]] = [ran.ptt, ran.sound];
  expect([down > 30, first - down > 0.75, up > last, up - last < 0.05, later]).toEqual([true, true, true, true, []]);
  const heard = scratch.run("atest air.wav | grep -ao 'Q1ABC-11>.*' | decode_aprs");
  for (const part of ["Q1ABC-11>", "S 33 51.4100, E 151 12.9200", "course 270", "alt 1001 ft", "Typed here", "PARM.Batt,Alt"]) {
    expect(heard).toContain(part);
  }

  board.bootLog = ran.console;
  await click(page, "Restart the board");
  await expect(page.getByRole("table", { name: "What the tracker reports" })).toContainText(/Q1ABC-11.*145.175 MHz.*Airborne modeconfirmed.*-33.85680/);
  await click(page, "Send a test beacon");
  await expect.poll(() => board.typed.trim()).not.toBe("");
  run(`--type ${board.typed.trim()}`);
  expect(scratch.run("atest air.wav")).toContain("Q1ABC-11>APZSTU:>Bench test");

  await click(page, "Check its signal");
  await expect(page.getByLabel("Callsign")).toHaveValue("Q1ABC-11");
  await click(page, "Send 2200 Hz");
  await expect.poll(() => board.typed).toContain("space");
  const { ptt: [keyed, unkeyed] } = run("--type space");
  expect([unkeyed - keyed > 6, unkeyed - keyed < 7.1]).toEqual([true, true]);
  expect(scratch.run("atest air.wav")).toContain("Q1ABC-11>APZSTU:>Bench test");
  await page.getByLabel("Open a recording").setInputFiles(scratch.path("air.wav"));
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText(/This signal is good.*Bench test/);
});

test("on a battery it sleeps with its GPS, and wakes in time for the next beacon", async ({ esp, scratch }) => {
  const flash = scratch.write("flash.bin", flashed(esp, "board,data,string,supermini", "telemetry,data,string,off"));
  const ran = start(scratch, flash, `--wiring supermini --seconds 340 ${withFix(scratch)}`);
  const seconds = (times) => times.map((time) => Math.round(time / 2) * 2);
  expect([seconds(ran.sleeps[0]), seconds(ran.gpsNaps[0]), Math.round(ran.ptt[2] - ran.ptt[0])]).toEqual([[120, 300], [120, 300], 300]);
  // A computer gives up on a device that is attached and does not answer.
  expect(ran).toMatchObject({ usbAsleep: ["detached"], usbAwake: "attached" });
});

test("settings that name no board keep the first wiring, and a weak supply keeps it silent", async ({ esp, scratch }) => {
  const flash = scratch.write("flash.bin", flashed(esp, "telemetry,data,string,off"));
  const run = (options) => start(scratch, flash, `${withFix(scratch)} ${options}`);
  expect(run("--gps-baud 4800").ptt).toHaveLength(2);
  expect(run("--adc 2000")).toMatchObject({ ptt: [], commands: [], console: expect.stringContaining("Battery low") });
  expect(run("--brown-out")).toMatchObject({ ptt: [], commands: [], console: expect.stringContaining("no beacon for 5 min") });
  expect(run("--sag")).toMatchObject({ ptt: [], commands: [], console: expect.stringContaining("no beacon for 5 min") });
});

test("a chip that is too old is refused, and the console names what the boot loader says", async ({ page, esp, plugIn, scratch }) => {
  const board = await plugIn([], { choice: "ESP32-C3 SuperMini", revision: "0.2" });
  await connect(page);
  await expect(page.getByRole("alert")).toContainText("too old: it is revision v0.2");
  await expect(page.getByRole("button", { name: "Install" })).toHaveCount(0);
  expectSame(board.flash, merge([], 4 << 20));

  const damaged = flashed(esp);
  damaged[0x20000] ^= 1;
  expect(readFileSync(ROM).includes("BROWNOUT_RST")).toBe(true);
  const logs = {
    "too old for the firmware": start(scratch, scratch.write("old.bin", flashed(esp)), "--revision 0.2").console,
    "damaged or incomplete": start(scratch, scratch.write("damaged.bin", damaged)).console,
    "brown-out": "rst:0xf (BROWNOUT_RST),boot:0xc (SPI_FAST_FLASH_BOOT)\r\n",
  };
  await click(page, "On air");
  for (const [advice, log] of Object.entries(logs)) {
    board.bootLog = `rst:0x1 (POWERON)\r\n${log}`;
    await click(page, "Restart the board");
    await expect(page.getByRole("alert")).toContainText(advice);
  }
});

test("a rehearsal shows each beacon, the airtime and the battery, for a balloon or a log", async ({ page, scratch }) => {
  await page.goto("#/tracker");
  await click(page, "Rehearse a flight");
  await click(page, "Fly a made-up balloon");
  await page.getByText("More settings").click();
  await page.getByLabel("Schedule").selectOption("Fixed interval");
  await set(page, "Interval, minutes", "5");
  await click(page, "Use the balloon schedule");
  await expect(page.getByText(/The highest is sent from (29|30)\./)).toBeVisible();
  const [totals, beacons] = [page.getByRole("table", { name: "Totals" }), page.getByRole("group", { name: "Beacons" }).getByRole("button")];
  await expect(totals).toContainText(/Beacons\d+ in 2:\d\d:\d\d.*% of the channel.*about \d+ hours.*data sheets/);
  const count = await beacons.count();
  const markersAndDots = async () => (await page.locator(".map").getAttribute("aria-description"))?.match(/\d+/g).reduce((sum, each) => sum + Number(each), 0);
  await expect.poll(markersAndDots).toBe(count);
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("N0CALL-11>APZSTU,WIDE2-1:");
  await beacons.filter({ hasText: "descent" }).first().click();
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText(/^N0CALL-11>APZSTU:.*\/A=0[7-9]/);
  await click(page, "Play");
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
