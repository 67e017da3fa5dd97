// The page against the ESP32-C3's real boot ROM.
import { FLASH_SIZE } from "./emulator/board.js";
import { DRIVERS, throttleTimers } from "./emulator/port.js";
import { click, expect, saved, visit } from "./support/index.js";
import { CALIBRATION, NVS, STORED, addFiles, connect, connected, done, expectSame, identify, merge, pick, set, test, tracker } from "./support/tracker.js";

test.describe.configure({ timeout: 180_000 });

test("a bare board is flashed, configured and flashed again, and keeps its settings", async ({ page, esp, plugIn }) => {
  const board = await plugIn([]);
  await connect(page);
  await expect(connected(page)).toContainText(/4 MB.*MAC(\w\w:){5}\w\w.*460,800/);
  await expect(page.getByText("This board needs firmware")).toBeVisible();
  const first = { "boot.bin": esp.bootLoader(), "table.bin": esp.partitionTable(), "app.bin": esp.application(70_000) };
  await addFiles(page, first);
  await click(page, "Flash");
  await done(page, "the firmware");
  expectSame(board.flash, merge([[0, esp.firmware(70_000)]], FLASH_SIZE));
  await page.getByText("Connected:").click();
  await expect(page.getByRole("row", { name: "app0 application 0x10000 1280 kB" })).toBeVisible();

  await click(page, "Set-up");
  await identify(page, "Walker", "q1abc");
  await page.getByText("More settings").click();
  await set(page, "Second path entry", "");
  await expect(page.getByLabel("Beacon")).toHaveText(/^Q1ABC-7>APZMDR,WIDE1-1:=/);
  await click(page, "Write the settings");
  await done(page, "the settings");
  const stored = board.flash.subarray(...NVS);
  expect(esp.dump(stored)).toEqual({
    "aprs:callsign": "string Q1ABC", "aprs:ssid": "i32 7", "aprs:symbol": "string [", "aprs:symbol_table": "string /",
    "aprs:path1": "string WIDE1", "aprs:path1_ssid": "i32 1", "aprs:path2": "string ", "aprs:path2_ssid": "i32 1",
    "aprs:frequency": "blob cdcc1043", "aprs:preamble_ms": "i32 350", "aprs:tail_ms": "i32 50", "aprs:update_min": "i32 3",
    "aprs:config_done": "u8 1",
  });

  await click(page, "Other firmware");
  for (let i = 0; i < 3; i++) await page.getByRole("button", { name: "Remove" }).first().click();
  await addFiles(page, { "merged.bin": esp.firmware(72_000) });
  await expect(page.getByRole("list", { name: "Plan" })).toContainText("settings at 0x9000 are left as they are");
  await click(page, "Flash");
  await done(page, "the firmware");
  expectSame(board.flash, merge([[0, esp.firmware(72_000)], [NVS[0], stored]], FLASH_SIZE));
});

test("other people's keys survive, a wrong type is mended, and the backup restores", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp, STORED.replace("update_min,data,i32", "update_min,data,u8")));
  const before = board.flash;
  await connect(page);
  await expect(page.getByLabel("Callsign")).toHaveValue("OLD1");
  await expect(page.getByText("transmit without pause")).toBeVisible();
  await page.getByText("More settings").click();
  await set(page, "Interval, minutes", "0");
  await expect(page.getByRole("button", { name: "Write the settings" })).toBeDisabled();
  await set(page, "Interval, minutes", "10");
  await set(page, "Callsign", "NEW2");
  await expect(page.getByRole("row", { name: "Callsign OLD1 NEW2" })).toBeVisible();
  expectSame(board.flash, before);
  await click(page, "Write the settings");
  await done(page, "the settings");
  expect(esp.dump(board.flash.subarray(...NVS))).toMatchObject({
    "aprs:callsign": "string NEW2", "aprs:update_min": "i32 10", "aprs:someone_elses": "i64 -5",
    "nvs.net80211:sta.pswd": "string hunter2", "nvs.net80211:opmode": "u8 1",
    "phy:cal_data": `blob ${CALIBRATION}`, "phy:cal_version": "u32 4660",
  });

  await page.reload();
  await click(page, "Backups");
  await connect(page);
  await expect(page.getByText("may hold a Wi-Fi password")).toBeVisible();
  await expect(page.getByRole("listitem").filter({ hasText: "Settings of OLD1-9" })).toContainText("144.39 MHz");
  await click(page, "Restore");
  await expect(page.getByRole("row", { name: "Callsign NEW2 OLD1" })).toBeVisible();
  await click(page, "Cancel");
  expect(esp.dump(board.flash.subarray(...NVS))["aprs:callsign"]).toBe("string NEW2");
  await click(page, "Restore");
  await click(page, "Restore this backup");
  await done(page, "the settings");
  expectSame(board.flash, before);
  await click(page, "Set-up");
  await expect(page.getByLabel("Callsign")).toHaveValue("OLD1");
});

test("an encrypted partition is overwritten only with consent", async ({ page, esp, plugIn, scratch }) => {
  scratch.run(`python3 -m esp_idf_nvs_partition_gen encrypt ${scratch.write("a.csv", STORED)} secret.bin 0x5000 --keygen`);
  const encrypted = Buffer.from(scratch.run("od -An -v -tx1 secret.bin").replace(/\s/g, ""), "hex");
  const board = await plugIn([[0, esp.firmware(4000)], [NVS[0], encrypted]]);
  await connect(page);
  await identify(page, "Car", "Q1ABC");
  await expect(page.getByRole("alert")).toContainText("damaged or encrypted");
  await expect(page.getByRole("button", { name: "Write the settings" })).toBeDisabled();
  await page.getByLabel("Overwrite it").check();
  await click(page, "Write the settings");
  await done(page, "the settings");
  expect(esp.dump(board.flash.subarray(...NVS))["aprs:callsign"]).toBe("string Q1ABC");
  await click(page, "Backups");
  expectSame(await saved(page, () => click(page, "Save")), encrypted);
});

test("after a pulled cable the board's state is told, and a retry finishes the job", async ({ page, esp, plugIn }) => {
  const [board, image] = [await plugIn(tracker(esp)), esp.firmware(150_000)];
  const stored = board.flash.subarray(...NVS);
  await connect(page);
  await addFiles(page, { "merged.bin": image });
  board.pullAfter = 100_000;
  await click(page, "Flash");
  const warnsOnClosing = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  expect(await warnsOnClosing()).toBe(true);
  await expect(page.getByRole("alert")).toContainText(/cable was pulled.*firmware may be incomplete/, { timeout: 60_000 });
  expect(await warnsOnClosing()).toBe(false);
  expectSame(board.flash.subarray(...NVS), stored);

  await board.tell("plug");
  await connect(page);
  await click(page, "Finish the job");
  await done(page, "the firmware");
  expectSame(board.flash, merge([[0, image], [NVS[0], stored]], FLASH_SIZE));
});

test("a corrupted read is tried again, and never believed", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp), { readFaults: ["flip", "flip", "flip"] });
  const before = board.flash;
  await click(page, "Connect");
  await expect(page.getByRole("alert")).toContainText(/corrupted on the way.*Nothing was changed/, { timeout: 60_000 });
  board.readFaults = ["drop", null, "flip"];
  await connect(page);
  await expect(connected(page)).toContainText("115,200");
  await expect(page.getByLabel("Callsign")).toHaveValue("OLD1");
  expectSame(board.flash, before);
});

test("a long read that breaks off is ended, so that the next command is answered", async ({ page, esp, plugIn }) => {
  // The second read has several packets.
  const board = await plugIn(tracker(esp), { readFaults: [null, "mute"] });
  await connect(page);
  expect([board.readFaults, board.lostCommands]).toEqual([[], 0]);
});

test("in a hidden tab, whose timers are slow, a board is reached and written", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await page.evaluate(throttleTimers);
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  // Drawing waits for timers too.
  await expect(page.getByRole("row", { name: "Callsign OLD1 Q2NEW" })).toBeVisible();
  await click(page, "Write the settings");
  await done(page, "the settings");
  expect(esp.dump(board.flash.subarray(...NVS))["aprs:callsign"]).toBe("string Q2NEW");
});

test("a board on its own USB port restarts into its firmware", async ({ page, esp, plugIn }) => {
  await plugIn(tracker(esp), { nativeUsb: true, bootLog: "ESP32 APRS Tracker\r\n" });
  await connect(page);
  await click(page, "On air");
  await click(page, "Restart the board");
  await expect(page.getByRole("log")).toHaveText("ESP32 APRS Tracker");
});

test("an image for another chip is refused, and a manifest picks the right one", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const [before, right] = [board.flash, esp.application(6000)];
  await connect(page);
  await addFiles(page, { "classic.bin": esp.application(6000, "esp32") });
  await expect(page.getByRole("alert")).toContainText("classic.bin is built for the ESP32, and this board has an ESP32-C3");
  await expect(page.getByRole("button", { name: "Flash", exact: true })).toBeDisabled();
  expectSame(board.flash, before);

  const build = (chipFamily, path) => ({ chipFamily, parts: [{ path, offset: 0x10000 }] });
  const manifest = { name: "Tracker", builds: [build("ESP32", "classic.bin"), build("ESP32-C3", "https://example.org/c3.bin")] };
  await addFiles(page, { "manifest.json": Buffer.from(JSON.stringify(manifest)) });
  await expect(page.getByRole("alert")).toContainText("needs c3.bin");
  await addFiles(page, { "c3.bin": right });
  await click(page, "Flash");
  await done(page, "the firmware");
  expectSame(board.flash, merge([[0, before], [0x10000, right]]));
});

test("what would leave the board unable to start is refused", async ({ page, esp, plugIn }) => {
  const board = await plugIn([[0x8000, esp.partitionTable()]]);
  await connect(page);
  await addFiles(page, { "app.bin": esp.application(6000) });
  await expect(page.getByRole("alert")).toContainText("it would have no boot loader");
  await addFiles(page, { "boot.bin": esp.bootLoader() });
  await click(page, "Flash");
  await done(page, "the firmware");

  for (let i = 0; i < 2; i++) await page.getByRole("button", { name: "Remove" }).first().click();
  await addFiles(page, { "data.bin": Buffer.from("data") });
  await set(page, "Offset", "0x1000");
  await expect(page.getByRole("alert")).toContainText("data.bin, at 0x1000, would overwrite the boot loader");
  await expect(page.getByRole("button", { name: "Flash", exact: true })).toBeDisabled();
  expectSame(board.flash, merge([[0, esp.firmware(6000)]], FLASH_SIZE));
});

test("a board without auto-reset gets the button sequence, and a silent one gets advice", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp), { autoReset: false });
  await click(page, "Connect");
  await expect(page.getByText("Hold down the program button")).toBeVisible();
  await expect(page.getByText("The board still does not answer")).toBeVisible({ timeout: 40_000 });
  board.reset(true);
  await expect(page.getByLabel("Callsign")).toHaveValue("OLD1", { timeout: 60_000 });
  await click(page, "On air");
  await click(page, "Restart the board");
  await expect(page.getByText("tap the board's RESET button")).toBeVisible();
});

test("Connect works straight after Stop trying", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp), { autoReset: false });
  await click(page, "Connect");
  await expect(page.getByText("Hold down the program button")).toBeVisible();
  await click(page, "Stop trying");
  board.autoReset = true;
  await connect(page);
  await expect(page.getByLabel("Callsign")).toHaveValue("OLD1");
});

test("a port that is held, missing, too slow or briefly gone is dealt with", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp), { busy: true, slowOnly: true });
  await click(page, "Connect");
  await expect(page.getByRole("alert")).toContainText("Another program");

  Object.assign(board, { busy: false, pullAfter: 0 });
  await click(page, "Connect");
  await expect.poll(() => board.pullAfter, { intervals: [20] }).toBe(Infinity);
  await board.tell("plug");
  await expect(connected(page)).toContainText("115,200 baud", { timeout: 60_000 });

  await click(page, "Disconnect");
  await click(page, "Connection");
  await page.evaluate(() => {
    navigator.serial.requestPort = () => Promise.reject(new DOMException("", "NotFoundError"));
  });
  await click(page, "Connect");
  await expect(page.getByRole("alert")).toContainText(/tap its RESET button.*cable may carry only power/);
});

test("the whole flash is backed up, erased on request, and restored", async ({ page, esp, plugIn }) => {
  const board = await plugIn([...tracker(esp), [0x3f0000, Buffer.from("far away")]]);
  const before = board.flash;
  await connect(page);
  await click(page, "Backups");
  const backup = await saved(page, () => click(page, "Back up the flash"));
  expectSame(backup, before);

  page.on("dialog", (dialog) => dialog.accept());
  await addFiles(page, { "merged.bin": esp.firmware(4000) });
  await page.getByLabel("Erase everything").check();
  await click(page, "Flash");
  await done(page, "the whole flash");
  expectSame(board.flash, merge([[0, esp.firmware(4000)]], FLASH_SIZE));

  await click(page, "Backups");
  await page.getByLabel("Restore from a file").setInputFiles({ name: "all.bin", buffer: backup, mimeType: "application/octet-stream" });
  await click(page, "Restore this backup");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await done(page, "the whole flash");
  expectSame(board.flash, before);
});

for (const driver of DRIVERS) test(`a restart shows the boot log, through an overrun, and text stays text (${driver})`, async ({ page, esp, plugIn }) => {
  const bootLog = "ESP32 APRS Tracker\r\n[CONFIG] Configuration status: configured\r\n  Callsign: <b>OLD1-9</b>\r\n";
  const board = await plugIn(tracker(esp), { bootLog, driver });
  await connect(page);
  await click(page, "On air");
  await click(page, "Restart the board");
  const report = page.getByRole("table", { name: "What the tracker reports" });
  await expect(report).toContainText(/configured.*<b>OLD1-9<\/b>.*no fix yet/);
  expect([board.signals.slice(-2), board.baud]).toEqual([["RTS", "none"], 115_200]);
  await board.tell("overrun");
  await board.print("[GPS] Lat: 49.05, Lon: -72.03, Alt: 80m, Sats: 7\r\n\x1b]0;title\x07\r\n");
  await expect(report).toContainText("Sats: 7");
  expect(String(await saved(page, () => click(page, "Save the console")))).toContain("Sats: 7\n<0x1b>]0;title<0x07>\n");
});

for (const driver of DRIVERS) test(`opening the console does not reset the board (${driver})`, async ({ page, plugIn }) => {
  const board = await plugIn([], { driver });
  await click(page, "On air");
  await click(page, "Open the console");
  await expect(page.getByRole("button", { name: "Close the console" })).toBeVisible();
  expect([board.signals.includes("RTS"), board.signals.at(-1), board.resets]).toEqual([false, "none", 0]);
});

test("a lost board is followed to its new port, and never to another device with its ids", async ({ page, plugIn }) => {
  const board = await plugIn([]);
  await board.tell("plugTwin");
  await click(page, "On air");
  await click(page, "Open the console");
  await expect(page.getByRole("log")).toBeVisible();
  await board.tell("plugTwin");
  await board.unplug();
  await board.tell("plug");
  await expect.poll(async () => (await board.print("back\n"), page.getByRole("log").innerText())).toContain("back");
  await board.unplug();
  await expect(page.getByRole("alert")).toContainText("The serial port was disconnected");
  expect(board.twinOpenings).toBe(0);
});

test("trying a silent board comes to an end", async ({ page, plugIn }) => {
  const board = await plugIn([], { autoReset: false });
  await click(page, "Connect");
  await expect(page.getByRole("alert")).toContainText("does not answer", { timeout: 90_000 });
  expect(board.signals.at(-1)).toBe("none");
});

test("settings start from a purpose, need a real callsign and a region, and survive a reload", async ({ page }) => {
  await page.goto("#/tracker");
  await pick(page, "XIAO ESP32C3");
  await expect(page.getByRole("img", { name: /D0 to Radio PTT.*D10 to GPS TX/ })).toBeVisible();
  await click(page, "Set-up");
  await expect(page.getByLabel("Callsign")).toHaveCount(0);
  await pick(page, "Car");
  await set(page, "Callsign", "n0call");
  await expect(page.getByRole("alert")).toContainText("only an example");
  await set(page, "Callsign", "q1abc");
  await expect(page.getByLabel("Frequency, MHz")).toHaveValue("");
  await expect(page.getByLabel("Beacon", { exact: true })).toHaveCount(0);
  await page.getByLabel("Region").selectOption("Japan");
  await page.reload();
  await expect(page.getByLabel("Beacon", { exact: true })).toHaveText(/^Q1ABC-9>APZSTU,WIDE1-1,WIDE2-1:!.{18}>/);
  await expect(page.getByLabel("Frequency, MHz")).toHaveValue("144.66");
});

test("without Web Serial, the image that is offered is written by the command that is shown", async ({ page, esp, plugIn, scratch }) => {
  const board = await plugIn([[0, esp.firmware(4000)]]);
  await page.addInitScript(() => delete Navigator.prototype.serial);
  await page.reload();
  await expect(page.getByText("This browser has no Web Serial")).toBeVisible();
  await click(page, "Set-up");
  await page.getByLabel("Load a profile").setInputFiles("crates/flash/tests/profile-1.json");
  await set(page, "Callsign", "Q1ABC");
  await expect(page.getByLabel("Beacon")).toContainText("Q1ABC-11>APZMDR,WIDE2-1:");
  expect(JSON.parse(await saved(page, () => click(page, "Save as a profile"))).settings.frequency).toBe(145.175);
  scratch.write("settings.bin", await saved(page, () => click(page, "Download settings.bin")));
  for (const command of (await page.locator("details pre").innerText()).split("\n")) {
    scratch.run(command.replace("esptool", `esptool --port socket://127.0.0.1:${board.port} --before no-reset --after no-reset`));
  }
  expect(esp.dump(board.flash.subarray(...NVS))).toMatchObject({ "aprs:ssid": "i32 11", "aprs:config_done": "u8 1" });
});

test("the check on air confirms the beacon, and names a difference", async ({ scratch, air, onAir }) => {
  const beacon = "Q1ABC-15>APZMDR,WIDE1-1,WIDE2-1:=4903.50N/07201.75W>PHG1110ESP32-Tracker";
  const page = await onAir();
  await page.goto(".");
  for (const [ssid, verdict] of [["15", "Q1ABC-15 is on the air"], ["9", "its callsign is Q1ABC-15, not Q1ABC-9"]]) {
    await visit(page, "Tracker");
    await click(page, "Set-up");
    await identify(page, "Car", "Q1ABC");
    await set(page, "SSID", ssid);
    await click(page, "On air");
    await click(page, "Check on air");
    await expect(page.getByRole("meter")).toBeVisible();
    await air.play(scratch.record([beacon]));
    await expect(page.getByText(verdict)).toBeVisible();
    await click(page, "Stop microphone");
  }
});
