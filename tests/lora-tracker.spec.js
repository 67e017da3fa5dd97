import { readFileSync } from "node:fs";
import { click, expect } from "./support/index.js";
import { AT, CHOICE, CONF, DEFAULTS, MESSAGES, SMALL, callsign, parts, settings, used } from "./support/lora.js";
import { readFile, spiffs } from "./support/spiffs.js";
import { addFiles, connect, done, merge, set, test } from "./support/tracker.js";

test("a used partition is edited, a merged image is flashed over it, and all is still there", async ({ page, esp, plugIn }) => {
  test.setTimeout(400_000);
  // .ci/run names one that the real library has worn.
  const before = process.env.SPIFFS_IMAGES ? readFileSync(`${process.env.SPIFFS_IMAGES}/used-a.bin`) : used();
  const board = await plugIn(parts(esp, before), { choice: "VA7RCV's tracker" });
  const now = (name) => readFile(board.flash.subarray(AT, AT + before.length), name);
  await click(page, "Connect");
  await expect(callsign(page)).toHaveValue("Q2USA-7", { timeout: 120_000 });
  const expected = JSON.parse(readFile(before, CONF));
  expect(await page.content()).not.toContain(expected.wifiAP.password);

  await set(page, "Power (dBm)", "30");
  await expect(page.getByRole("button", { name: "Write the settings" })).toBeDisabled();
  await set(page, "Power (dBm)", "20");
  await callsign(page).fill("q3new-7");
  await page.getByLabel("In use").selectOption("Profile 1");
  await page.getByLabel("Region").selectOption({ index: 2 });
  // The worn partition has 18 dBm on that channel, which is refused once the channel is in use.
  await set(page, "Power (dBm)", "17");
  await page.getByLabel("Start in Wi-Fi set-up").check();
  await expect(page.locator(".beacon")).toContainText(/Q3NEW-7>APLRT1,WIDE1-1:.* s on the air/);
  await expect(page.getByRole("row", { name: "Profile 1: Callsign Q2USA-7 Q3NEW-7" })).toBeVisible();
  await click(page, "Write the settings");
  await expect(page.getByText("Wrote and verified the settings.")).toBeVisible({ timeout: 150_000 });

  await addFiles(page, { "web_factory.bin": merge(parts(esp, spiffs({ [CONF]: DEFAULTS }, before.length), 30_000)) });
  await expect(page.getByRole("list", { name: "Plan" })).toContainText("files at 0x150000 are left as they are");
  await click(page, "Flash");
  await done(page, "the firmware");
  expected.beacons[0].callsign = "Q3NEW-7";
  expected.wifiAP.active = true;
  expected.lora[2].power = 17;
  expect([JSON.parse(now(CONF)), now("/freqIndex.txt"), now(MESSAGES)]).toEqual([expected, "2\r\n", readFile(before, MESSAGES)]);
  expect(await page.evaluate(() => JSON.stringify(localStorage).length)).toBeLessThan(400_000);
});

test("a backup shows what restoring it would change, and brings the files back", async ({ page, esp, plugIn }) => {
  const board = await plugIn(parts(esp, used()), CHOICE);
  await connect(page);
  await callsign(page).fill("Q3NEW-7");
  await page.getByLabel("In use").selectOption("Profile 2");
  await click(page, "Write the settings");
  await done(page, "the settings");
  await page.reload();
  await connect(page);
  await click(page, "Backups");
  await page.getByRole("listitem").filter({ hasText: "Files of Q2USA-7" }).getByRole("button", { name: "Restore" }).click();
  await expect(page.getByRole("table", { name: "Changes" })).toContainText("Profile 1: CallsignQ3NEW-7Q2USA-7In useProfile 2Profile 1");
  await click(page, "Restore this backup");
  await done(page, "the files");
  expect(readFile(board.flash.subarray(AT, AT + SMALL), CONF)).toBe(settings("Q2USA"));
});

test("what would hang the tracker is refused, and what would surprise its owner is named", async ({ page, esp, plugIn }) => {
  await plugIn(parts(esp, used()), CHOICE);
  await connect(page);
  await set(page, "Power (dBm)", "18");
  await expect(page.getByRole("button", { name: "Write the settings" })).toBeDisabled();
  await click(page, "Back to the board's settings");
  await expect(page.getByLabel("Power (dBm)")).toHaveValue("20");
  for (const [profile, text] of [[1, "n0call"], [2, "HELLO"], [3, "Q1ABC-99"]]) await callsign(page, profile).fill(text);
  await set(page, "Bandwidth (Hz)", "62500");
  await expect(page.getByRole("status")).toHaveText([
    /will move on to Profile 2 and transmit as HELLO/, /Profile 2: HELLO is not an amateur callsign/, /Profile 3: the SSID of Q1ABC-99/, /ignores 62500 Hz/,
  ]);
  await expect(page.getByRole("row", { name: "Profile 2: Callsign Q2USA-7 HELLO" })).toBeVisible();
});

test("a backup that would hang the tracker says so, and a file that is no backup is refused", async ({ page, esp, plugIn }) => {
  await plugIn(parts(esp, used()), CHOICE);
  const open = (buffer) => page.getByLabel("Restore from a file").setInputFiles({ name: "files.bin", buffer, mimeType: "application/octet-stream" });
  await connect(page);
  await click(page, "Backups");
  for (const [json, warning] of [
    [settings("Q2USA").replace('"power": 20', '"power": 18'), /Power.* has to be a whole number from 2 to 17, or 20/],
    ["{", /In this backup, the settings file .tracker_conf.json/],
  ]) {
    await open(spiffs({ [CONF]: json }, SMALL));
    await expect(page.getByRole("status")).toContainText(warning);
    await click(page, "Cancel");
  }
  for (const [length, byte, size] of [[SMALL, 0xff, "64 kB"], [0x5000, 0x55, "20 kB"]]) {
    await open(Buffer.alloc(length, byte));
    await expect(page.getByRole("alert")).toContainText(`no settings or files that this page can read. It has ${size}`);
  }
});

test("an empty settings file is named and rebuilt, and the console explains what is sent", async ({ page, esp, plugIn }) => {
  const board = await plugIn(parts(esp, spiffs({ [CONF]: "", [MESSAGES]: "kept" }, SMALL, { [CONF]: settings("Q1OLD") })), CHOICE);
  await connect(page);
  await expect(page.getByRole("alert")).toContainText("/tracker_conf.json is empty");
  await click(page, "Rebuild the settings");
  await expect(callsign(page)).toHaveValue("NOCALL-7");
  await callsign(page).fill("Q3NEW-7");
  await click(page, "Write the settings");
  await done(page, "the settings");
  const files = board.flash.subarray(AT, AT + SMALL);
  expect([JSON.parse(readFile(files, CONF)).lora.length, readFile(files, MESSAGES)]).toEqual([4, "kept"]);

  await click(page, "Restart the board");
  await expect(page.getByRole("button", { name: "Close the console" })).toBeVisible();
  await board.print("\r\n[INFO][Main] RichonGuzman (CA2RXU) --> LoRa APRS Tracker/Station\r\n[INFO][LoRa Tx] ---> Q3NEW-7>APLRT1:!/5L!!<*e7[ sT\r\n");
  await expect(page.getByText(/ at 49\.500°N 72\.750°W/)).toBeVisible();
});

test("an iGate is edited as text, without showing its passcode", async ({ page, esp, plugIn }) => {
  const stored = { callsign: "Q1GW-10", aprs_is: { port: 14580, passcode: "31415" } };
  const board = await plugIn(parts(esp, spiffs({ "/igate_conf.json": JSON.stringify(stored) }, SMALL)), CHOICE);
  await connect(page);
  const text = await page.getByLabel("Settings", { exact: true }).inputValue();
  expect(text).not.toContain("31415");
  await set(page, "Settings", text.replace("14580", "true"));
  await expect(page.getByRole("alert")).toContainText("aprs_is.port has to be a number");
  await click(page, "Back to the board's settings");
  await expect(page.getByLabel("Settings", { exact: true })).toHaveValue(text);
  await set(page, "Settings", text.replace("Q1GW", "Q2GW"));
  await click(page, "Backups");
  await page.reload();
  await click(page, "Set-up");
  await connect(page);
  await click(page, "Write the settings");
  await done(page, "the settings");
  expect(JSON.parse(readFile(board.flash.subarray(AT, AT + SMALL), "/igate_conf.json"))).toEqual({ ...stored, callsign: "Q2GW-10" });
});
