// What is typed belongs to one board.
import { readFileSync } from "node:fs";
import { FLASH_SIZE, MAC } from "./emulator/board.js";
import { click, expect, fillStorage } from "./support/index.js";
import { NVS, OTHER_MAC, STORED, connect, done, identify, merge, pick, set, test, tracker } from "./support/tracker.js";

test.describe.configure({ timeout: 240_000 });

const BACK = "Back to the board's settings";
const image = (name) => readFileSync(`dist/firmware/${name}.bin`);
const ours = () => [[0, image("bootloader")], [0x8000, image("partitions")], [0x10000, image("application")]];
const field = (page, name) => page.getByLabel(name, { exact: true });
const wiredAs = (esp, word) => [...ours(), [NVS[0], esp.nvs(`${STORED}board,data,string,${word}\n`)]];
const wiring = (page) => field(page, "Wiring").locator(":checked");
const wiringOf = (esp, board) => esp.dump(board.flash.subarray(...NVS))["aprs:board"];

test("each board has its own draft, through a reload, and can go back to its own settings", async ({ page, esp, plugIn }) => {
  const board = await plugIn(tracker(esp));
  const first = board.flash;
  await connect(page);
  await set(page, "Callsign", "Q1ONE");

  await board.swap(merge(tracker(esp, STORED.replace("OLD1", "OLD2")), FLASH_SIZE), OTHER_MAC);
  await connect(page);
  await expect(field(page, "Callsign")).toHaveValue("OLD2");
  await set(page, "SSID", "3");
  await page.reload();
  await expect(page.getByText(`These are the settings of board ${OTHER_MAC}`)).toBeVisible();
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("OLD2-3>");

  await board.swap(first, MAC);
  await connect(page);
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("Q1ONE-9>");
  await click(page, BACK);
  await expect(field(page, "Callsign")).toHaveValue("OLD1");
  await expect(page.getByRole("button", { name: BACK })).toBeDisabled();
});

test("a rehearsal reaches no board unless it is copied, and prepared settings are only offered to a configured one", async ({ page, esp, plugIn }) => {
  await plugIn(tracker(esp), { choice: "No board" });
  await click(page, "Rehearse a flight");
  await click(page, "Fly a made-up balloon");
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("N0CALL-11>");
  await click(page, "Set-up");
  await expect(field(page, "Callsign")).toHaveCount(0);
  await identify(page, "Walker", "Q1PRE");
  await click(page, "Rehearse a flight");
  await click(page, "Copy these changes to Set-up");
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("Q1PRE-11>");

  await click(page, "Your board");
  await pick(page, "VA7RCV's tracker");
  await connect(page);
  await expect(page.getByLabel("Beacon", { exact: true })).toHaveText(/^OLD1-9>.*>/);
  await click(page, "Use them on this board");
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("Q1PRE-11>");
});

test("the chosen wiring outlasts a write, and a board that has its own keeps that", async ({ page, esp, plugIn }) => {
  const board = await plugIn(ours(), { choice: "ESP32-C3 SuperMini" });
  async function configure() {
    await connect(page);
    await identify(page, "Car", "Q1ABC");
    await click(page, "Write the settings");
    await done(page, "the settings");
    await click(page, "Set-up");
    return wiringOf(esp, board);
  }
  expect(await configure()).toBe("string supermini");
  await board.swap(merge(ours(), FLASH_SIZE), OTHER_MAC);
  expect(await configure()).toBe("string supermini");
  await board.swap(merge(wiredAs(esp, "xiao"), FLASH_SIZE), "84:f7:03:00:00:03");
  expect(await configure()).toBe("string xiao");
});

test("a profile's wiring, or one that was chosen and abandoned, never rewires a configured board", async ({ page, esp, plugIn, scratch }) => {
  await plugIn(wiredAs(esp, "supermini"), { choice: "No board" });
  const profile = { format: "aprs-studio tracker profile", version: 1, settings: { ssid: 5, schedule: "smart", board: "devkit" } };
  await pick(page, "Car");
  await page.getByLabel("Load a profile").setInputFiles(scratch.write("ours.json", JSON.stringify(profile)));
  await click(page, "Connection");
  await connect(page);
  await click(page, "Use them on this board");
  await expect(field(page, "SSID")).toHaveValue("5");
  await expect(wiring(page)).toHaveText("ESP32-C3 SuperMini");

  for (const choice of ["XIAO ESP32C3", "No board"]) {
    await click(page, "Your board");
    await pick(page, choice);
  }
  await click(page, "Connection");
  await connect(page);
  await expect(wiring(page)).toHaveText("ESP32-C3 SuperMini");
});

test("a wiring that is chosen before swapping boards goes to the second board alone", async ({ page, esp, plugIn }) => {
  const board = await plugIn(wiredAs(esp, "xiao"), { choice: "XIAO ESP32C3" });
  const first = board.flash;
  await connect(page);
  await click(page, "Your board");
  await pick(page, "ESP32-C3 SuperMini");
  await board.swap(merge(wiredAs(esp, "devkit"), FLASH_SIZE), OTHER_MAC);
  await connect(page);
  await expect(wiring(page)).toHaveText("ESP32-C3 SuperMini");
  await expect(page.getByText("This changes the board's wiring.")).toBeVisible();
  await expect(page.getByText("The board has “Another ESP32-C3”, and the form has “ESP32-C3 SuperMini”.")).toBeVisible();
  await board.swap(first, MAC);
  await connect(page);
  await expect(wiring(page)).toHaveText("XIAO ESP32C3");
  await expect(page.getByText("This changes the board's wiring.")).toHaveCount(0);
});

test("with full storage the page says that typing is not kept, until a backup is deleted", async ({ page, esp, plugIn }) => {
  await plugIn(tracker(esp));
  await connect(page);
  await set(page, "Callsign", "Q2NEW");
  await click(page, "Write the settings");
  await done(page, "the settings");
  await click(page, "Set-up");
  await click(page, "Disconnect");
  await fillStorage(page, 2);
  await set(page, "Callsign", "Q3FUL");
  await expect(page.getByText("What you type will be lost")).toBeVisible();
  await expect(page.getByText("What you type is kept")).toHaveCount(0);

  await click(page, "Backups");
  page.once("dialog", (dialog) => dialog.accept());
  await click(page, "Delete");
  await expect(page.getByText("What you type will be lost")).toHaveCount(0);
  await page.reload();
  await click(page, "Set-up");
  await expect(field(page, "Callsign")).toHaveValue("Q3FUL");
});

test("a profile for the other firmware says so", async ({ page, scratch }) => {
  await page.goto("#/tracker");
  await pick(page, "XIAO ESP32C3");
  await click(page, "Set-up");
  await pick(page, "Car");
  await page.getByLabel("Load a profile").setInputFiles("crates/flash/tests/profile-1.json");
  await expect(page.getByRole("status")).toContainText("The profile was saved for VA7RCV's firmware, and this form is for APRS Studio's.");
  await expect(field(page, "Schedule").locator(":checked")).toHaveText("Fixed interval");

  const profile = { format: "aprs-studio tracker profile", version: 1, settings: { ssid: 5, schedule: "smart", board: "devkit" } };
  await page.getByLabel("Load a profile").setInputFiles(scratch.write("ours.json", JSON.stringify(profile)));
  await expect(page.getByRole("status")).toContainText("The profile's wiring is different, and was not loaded.");
  await field(page, "Firmware").selectOption("VA7RCV's");
  await page.getByLabel("Load a profile").setInputFiles(scratch.path("ours.json"));
  await expect(page.getByRole("status")).toContainText("The profile was saved for APRS Studio's firmware, and this form is for VA7RCV's.");
});

test("a form of the first format opens whole, and two tabs share it", async ({ page, context }) => {
  await page.goto("#/tracker");
  await page.evaluate((json) => localStorage.setItem("aprs-studio.tracker.1", json), readFileSync("tests/stored/tracker-1.json", "utf8"));
  await page.reload();
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("Q1ABC-9>");
  const other = await context.newPage();
  await other.goto("#/tracker");
  await set(other, "SSID", "5");
  await expect(page.getByLabel("Beacon", { exact: true })).toContainText("Q1ABC-5>");
});
