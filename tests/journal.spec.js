// Writes that are cut short, on the ESP32-C3's real boot ROM. crates/flash/tests/jobs.rs has more kinds of cut.
import { readFileSync } from "node:fs";
import { FLASH_SIZE, MAC } from "./emulator/board.js";
import { seriousViolations } from "./support/axe.js";
import { click, expect, fillStorage, saved } from "./support/index.js";
import { AT, BRIGHTNESS, CHOICE, CONF, MESSAGES, SMALL, callsign, parts, settings, used } from "./support/lora.js";
import { readFile, spiffs } from "./support/spiffs.js";
import { NVS, OTHER_MAC, STORED, addFiles, connect, connected, done, expectSame, merge, set, test, tracker } from "./support/tracker.js";

test.describe.configure({ timeout: 400_000 });

const unfinished = (page) => page.getByRole("heading", { name: "This board has an unfinished job" });
const restored = (page) => expect(page.getByText("Restored and verified")).toBeVisible({ timeout: 90_000 });
const backups = (page) => page.getByRole("list", { name: "Earlier settings" }).getByRole("listitem");
const filesOf = (board) => [MESSAGES, BRIGHTNESS, CONF].map((name) => readFile(board.flash.subarray(AT, AT + SMALL), name));

/** Presses a button, and cuts the power once one of its writes has erased. Returns false if there were fewer writes. */
async function cutAt(page, board, write, button) {
  Object.assign(board, { writes: [], pullAtWrite: write });
  await click(page, button);
  await expect(page.getByText(/Wrote and verified|cable was pulled/)).toBeVisible({ timeout: 90_000 });
  board.pullAtWrite = Infinity;
  return board.writes.length > write;
}

async function comeBack(page, board, reloads) {
  if (reloads) {
    await page.reload();
    await expect(page.getByText(`A write to board ${MAC} is unfinished.`)).toBeVisible();
  }
  await board.tell("plug");
  await connect(page);
  await expect(unfinished(page)).toBeVisible();
}

/**
 * Cuts a write at each of its blocks in turn, and restores the board each time. Then cuts it again and again, always
 * one block further on, until Finish the job gets through. Every other cut is followed by a reload.
 */
async function cutEverywhere(page, board, { prepare, button, afterCut = () => {}, state = () => board.flash.toString("base64") }) {
  const before = state();
  const flash = board.flash;
  let blocks = 0;
  for (; ; blocks++) {
    await prepare();
    if (!(await cutAt(page, board, blocks, button))) break;
    afterCut();
    await comeBack(page, board, blocks % 2 === 0);
    await click(page, "Restore");
    await restored(page);
    expect(state() === before, `restored after a cut at block ${blocks}`).toBe(true);
    await click(page, "Disconnect");
    board.overwrite(0, flash);
    await click(page, "Connection");
    await connect(page);
  }
  const after = state();
  expect([blocks > 0, after === before]).toEqual([true, false]);

  await board.swap(flash, MAC);
  await click(page, "Connection");
  await connect(page);
  await prepare();
  let cuts = 0;
  // Firmware is marked as incomplete once, and a block that was cut is written again.
  for (let isCut = await cutAt(page, board, 0, button); isCut; isCut = await cutAt(page, board, 1, "Finish the job")) {
    afterCut();
    await comeBack(page, board, cuts++ % 2 === 1);
  }
  expect([cuts > 0, state() === after]).toEqual([true, true]);
  await click(page, "Disconnect");
  await page.reload();
  await click(page, "Connection");
  await connect(page);
  await expect(unfinished(page)).toHaveCount(0);
}

test("settings, cut at every block", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await connect(page);
  await cutEverywhere(page, board, { prepare: () => set(page, "Callsign", "Q2NEW"), button: "Write the settings" });
  expect(esp.dump(board.flash.subarray(...NVS))).toMatchObject({ "aprs:callsign": "string Q2NEW", "nvs.net80211:sta.pswd": "string hunter2" });
});

test("a LoRa tracker's files, cut at every block, are whole even before the job has ended", async ({ page, esp, plugIn }) => {
  const board = await plugIn(parts(esp, used()), CHOICE);
  await connect(page);
  await cutEverywhere(page, board, {
    prepare: () => callsign(page).fill("Q3NEW-7"),
    button: "Write the settings",
    state: () => filesOf(board).join(),
    afterCut() {
      const [messages, brightness, conf] = filesOf(board);
      expect([messages, brightness, JSON.parse(conf).beacons[0].callsign]).toEqual(["Q9XYZ,hello\r\n", "7\r\n", expect.stringMatching(/Q2USA-7|Q3NEW-7/)]);
    },
  });
  // Every backup is of the healthy board.
  await click(page, "Backups");
  await expect(backups(page)).toHaveText([
    /Files of Q2USA-7.*This board.*before writing the settings.*\/aprsMessages.txt \(13 bytes\), \/brightness.txt \(3 bytes\), \/tracker_conf.json/,
  ]);
});

test("firmware, cut at every block", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const stored = board.flash.subarray(...NVS);
  const image = esp.firmware(70_000);
  await connect(page);
  await cutEverywhere(page, board, { prepare: () => addFiles(page, { "merged.bin": image }), button: "Flash" });
  expectSame(board.flash, merge([[0, image], [NVS[0], stored]], FLASH_SIZE));
});

test("a restore of the whole flash is finished after a reload, without its file", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const buffer = merge([[0, esp.firmware(5000)]], FLASH_SIZE);
  await connect(page);
  await click(page, "Backups");
  await page.getByLabel("Restore from a file").setInputFiles({ name: "all.bin", buffer, mimeType: "application/octet-stream" });
  await expect(page.getByRole("row", { name: "Callsign OLD1 not set" })).toBeVisible();
  await cutAt(page, board, 1, "Restore this backup");
  await comeBack(page, board, true);
  await click(page, "Finish the job");
  await done(page, "the whole flash");
  expectSame(board.flash, buffer);
});

test("a job stays with its board, and nothing else is offered until it has ended", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const healthy = board.flash;
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  await cutAt(page, board, 0, "Write the settings");
  const cut = board.flash;

  await board.swap(healthy, OTHER_MAC);
  await connect(page);
  await expect(page.getByLabel("Callsign")).toHaveValue("OLD1");
  await set(page, "Callsign", "Q3TWO");
  await click(page, "Write the settings");
  await done(page, "the settings");

  await board.swap(cut, MAC);
  await click(page, "Connection");
  await connect(page);
  await expect(page.getByRole("row", { name: "Callsign OLD1 Q2NEW" })).toBeVisible();
  await expect(page.getByRole("main").getByRole("button", { disabled: false })).toHaveText(["Finish the job", "Restore", "Disconnect"]);
  expect(await seriousViolations(page)).toEqual([]);
  await click(page, "Finish the job");
  await done(page, "the settings");
  expect(esp.dump(board.flash.subarray(...NVS))["aprs:callsign"]).toBe("string Q2NEW");
});

test("a cut install does not pass for a whole one, with its journal or without", async ({ page, plugIn }) => {
  const board = await plugIn([], { choice: "ESP32-C3 SuperMini" });
  await connect(page);
  await cutAt(page, board, 3, "Install tracker firmware");
  await comeBack(page, board, true);
  await click(page, "Finish the job");
  await done(page, "the firmware");
  await expect(page.getByRole("heading", { name: "What is the tracker for?" })).toBeVisible();

  await click(page, "Disconnect");
  const application = readFileSync("dist/firmware/application.bin");
  board.overwrite(0x10000 + application.length - 9000, Buffer.alloc(4096, 0xff));
  await connect(page);
  await expect(page.getByText("This board cannot start: its application is missing, incomplete or damaged.")).toBeVisible();
  await expect(page.getByRole("button", { name: "Install tracker firmware" })).toBeVisible();
});

test("a cancelled job can be undone, and one that another program has overtaken only forgotten", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const before = board.flash;
  await connect(page);
  await addFiles(page, { "merged.bin": esp.firmware(300_000) });
  await click(page, "Flash");
  await expect.poll(() => board.writes.length, { intervals: [20] }).toBeGreaterThan(1);
  await click(page, "Cancel");
  await click(page, "Restore");
  await restored(page);
  expectSame(board.flash, before);

  await cutAt(page, board, 1, "Flash");
  board.overwrite(0, esp.firmware(9000));
  await comeBack(page, board, false);
  await expect(page.getByRole("main")).toContainText("another program has flashed or erased the board");
  board.writes = [];
  page.once("dialog", (dialog) => dialog.accept());
  await click(page, "Forget the job");
  await expect(page.getByRole("status")).toContainText("Forgot the job. The board was left as it is.");
  await expect(unfinished(page)).toHaveCount(0);
  expect(board.writes).toEqual([]);
});

test("settings that the board was given after a cut are backed up, or kept", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  await cutAt(page, board, 0, "Write the settings");
  board.overwrite(NVS[0], esp.nvs(STORED.replace("OLD1", "LATER3")));
  await comeBack(page, board, true);
  await expect(page.getByText("Changed on the board since then: Callsign (LATER3).")).toBeVisible();
  await expect(page.getByRole("button", { name: "Forget the job" })).toBeVisible();
  await click(page, "Finish the job");
  await done(page, "the settings");
  await click(page, "Backups");
  await expect(backups(page)).toHaveText([/LATER3.*after an interrupted write/, /OLD1/]);
});

test("a Wi-Fi password that was stored after a cut is noticed, and a new calibration is not", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  await cutAt(page, board, 0, "Write the settings");
  board.overwrite(NVS[0], esp.nvs(STORED.replace("hunter2", "later").replace("4660", "4661")));
  await comeBack(page, board, true);
  await expect(page.getByText("Changed on the board since then: the entries of nvs.net80211.")).toBeVisible();
  await click(page, "Finish the job");
  await done(page, "the settings");
  await click(page, "Backups");
  const newest = await saved(page, () => click(backups(page).first(), "Save"));
  expect(esp.dump(newest)["nvs.net80211:sta.pswd"]).toBe("string later");
});

test("messages that a tracker stored after a cut in the verification are named, and backed up", async ({ page, esp, plugIn }) => {
  const board = await plugIn(parts(esp, used()), CHOICE);
  const withMessages = (messages) => spiffs({ [MESSAGES]: messages, [CONF]: settings("Q2USA") }, SMALL);
  const buffer = merge(parts(esp, withMessages("Q9XYZ,restored\r\n")), FLASH_SIZE);
  await connect(page);
  await click(page, "Backups");
  await page.getByLabel("Restore from a file").setInputFiles({ name: "all.bin", buffer, mimeType: "application/octet-stream" });
  board.pullWhenVerifying = true;
  await click(page, "Restore this backup");
  await expect(page.getByRole("alert")).toContainText("cable was pulled", { timeout: 90_000 });
  expectSame(board.flash, buffer);
  board.overwrite(AT, withMessages("Q9XYZ,restored\r\nQ8ABC,later\r\n"));

  await comeBack(page, board, true);
  await expect(page.getByText(`Changed on the board since then: ${MESSAGES}.`)).toBeVisible();
  await click(page, "Finish the job");
  await done(page, "the whole flash");
  await click(page, "Backups");
  await click(backups(page).filter({ hasText: "after an interrupted write" }), "Restore");
  await click(page, "Restore this backup");
  await done(page, "the files");
  expect(readFile(board.flash.subarray(AT, AT + SMALL), MESSAGES)).toContain("Q8ABC,later");
});

test("what a forgotten job left is never listed as a whole backup", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  await cutAt(page, board, 0, "Write the settings");
  board.overwrite(0x10000, esp.application(9000));
  await comeBack(page, board, true);
  page.on("dialog", (dialog) => dialog.accept());
  await click(page, "Forget the job");
  await addFiles(page, { "app.bin": esp.application(5000) });
  await click(page, "Flash");
  await done(page, "the firmware");
  await click(page, "Backups");
  await expect(backups(page)).toHaveText([/no callsign.*after an interrupted write/, /OLD1(?!.*interrupted)/]);
});

test("with no room for a backup, it is downloaded, and the user is asked before the write", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const before = board.flash.subarray(...NVS);
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  await fillStorage(page, 20_000);
  const downloading = page.waitForEvent("download");
  const asking = page.waitForEvent("dialog").then(async (dialog) => (await dialog.dismiss(), dialog.message()));
  await click(page, "Write the settings");
  expect(await asking).toContain("no room for a backup");
  expectSame(readFileSync(await (await downloading).path()), before);
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  expect(board.writes).toEqual([]);

  page.once("dialog", (dialog) => dialog.accept());
  await click(page, "Write the settings");
  await done(page, "the settings");
});

test("a board whose reading is stopped can be connected again at once", async ({ page, esp, plugIn }) => {
  await plugIn(parts(esp, spiffs({ [MESSAGES]: "m".repeat(20_000), [CONF]: settings("Q2USA") }, 0xe0000)), CHOICE);
  await click(page, "Connect");
  await click(page, "Stop reading");
  await connect(page);
  await expect(callsign(page)).toHaveValue("Q2USA-7");
});

test("nothing is written if the journal cannot be stored", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await connect(page);
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await set(page, "Callsign", "Q2NEW");
  await click(page, "Write the settings");
  await expect(page.getByRole("alert")).toContainText("Nothing was written: the storage for its journal is full or refused.");
  expect(board.writes).toEqual([]);
});

test("a cable that is pulled while the board is idle ends the connection", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  await connect(page);
  await board.unplug();
  await expect(page.getByRole("alert")).toContainText("The board was unplugged.");
  await expect(connected(page)).toHaveCount(0);
  await board.tell("plug");
  await connect(page);
});
