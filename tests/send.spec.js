// Send says only what has really happened.
import { click, expect, importLog, pick, rows, test, visit, visitSend } from "./support/index.js";
import { letters, plugCable, setUp, start, stationStatus, stationTicks, TICKS_PER_SECOND, transmit } from "./support/station.js";

const LINE = "Q1ABC>APZSTU:>On the air";
const alerts = (page) => page.getByRole("complementary", { name: "Alerts" });
/** Long enough for a clear channel to be taken, but for one time in 100,000. */
const settle = (page) => stationTicks(page, 5 * TICKS_PER_SECOND);

/** Starts a station on a KISS TNC. `sent` gets each frame's bytes as text. */
async function startTnc(page, options) {
  const sent = [];
  await plugCable(page, { onWrite: (bytes) => sent.push(bytes.toString("latin1")) });
  await setUp(page, "Q1ABC", "KISS TNC or LoRa board", options);
  await click(page, "Start the station");
  await expect(stationStatus(page)).toHaveText("Ready.");
  const hear = (line) => page.evaluate((bytes) => window.fromBoard.bytes(bytes), Buffer.from(`\xc0\0${line}\xc0`, "latin1").toString("base64"));
  return { sent, hear };
}

async function write(page, to, text) {
  await visitSend(page, "Messages");
  await page.getByLabel("To", { exact: true }).fill(to);
  await page.getByLabel("Message", { exact: true }).fill(text);
  await click(page, "Send");
}

test("a message is acknowledged only once its ack has gone, and switching off withdraws the acks that wait", async ({ page }) => {
  const { sent, hear } = await startTnc(page);
  await visitSend(page, "Messages");
  await page.getByLabel("Acknowledge messages").check();
  for (let number = 1; number <= 8; number++) await hear(`Q2XYZ>APRS::Q1ABC    :Hello ${number}{${number}`);
  await page.getByRole("button", { name: /^Q2XYZ/ }).click();
  // Six a minute may go.
  const states = (last) => [...Array(6).fill(/acknowledged$/), last, last];
  await expect(letters(page)).toHaveText(states(/ack waiting to be sent$/));
  await page.getByLabel("Acknowledge messages").uncheck();
  await page.getByLabel("Acknowledge messages").check();
  await page.evaluate(() => (Date.now = () => new Date().getTime() + 120_000));
  await settle(page);
  expect(sent).toHaveLength(6);
  await page.reload();
  await expect(letters(page)).toHaveText(states(/no ack sent$/));
});

test("conversations come from the log: the form's messages, answers, and all of it after a reload", async ({ page }) => {
  const { sent, hear } = await startTnc(page);
  await transmit(page, "Q1ABC>APZSTU::Q2XYZ    :From the form{A1");
  await expect.poll(() => sent.length).toBe(1);
  await hear("Q1ABC>APZSTU,Q3DIG*::Q2XYZ    :From the form{A1");
  await hear("Q2XYZ>APRS::Q1ABC    :ackA1");
  await write(page, "q2xyz", "Typed here");
  await expect(letters(page)).toHaveText([/From the form.*digipeated.*delivered/, /Typed here.*try 1 of 6/]);
  await page.getByLabel("Message", { exact: true }).fill("Half writ");
  await page.reload();
  await expect(letters(page)).toHaveText([/From the form.*delivered/, /Typed here.*no ack heard/]);
  await expect(page.getByLabel("Message", { exact: true })).toHaveValue("Half writ");
});

test("with the microphone blocked the station is not ready, and a message that never went out is not lost", async ({ page }) => {
  await page.addInitScript(() => (navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException("", "NotAllowedError"))));
  const cable = await plugCable(page);
  await setUp(page, "Q1ABC", "Radio, keyed by RTS (Digirig)");
  await click(page, "Start the station");
  await expect(page.getByRole("alert")).toContainText("blocked");
  await expect(stationStatus(page)).toContainText("No audio from the microphone");
  await transmit(page, LINE);
  await click(page, "Withdraw");
  await expect(page.getByText("withdrawn before it began")).toBeVisible();
  await transmit(page, `${LINE} with a tpyo`);
  await page.getByLabel("TNC2 text").fill(`${LINE} with no typo`);
  await expect(page.getByRole("status").filter({ hasText: "still waiting" })).toContainText("tpyo");
  await click(page, "Withdraw");
  await expect(page.getByText("still waiting")).toBeHidden();
  await write(page, "Q2XYZ", "Never sent");
  await expect(letters(page)).toHaveText([/Never sent.*waiting to be sent/]);
  await page.reload();
  await expect(letters(page)).toHaveText([/Never sent.*not sent/]);
  await click(page, "Delete");
  await expect(letters(page)).toHaveCount(0);
  expect(cable.log).not.toContain("RTS");
});

test("a message to my callsign and an emergency show on every screen and in the title, until read in any tab", async ({ page, context }) => {
  await page.goto("#/send");
  await page.getByLabel("Your callsign").fill("Q1ABC");
  await visit(page, "Listen");
  await page.evaluate(() => (AudioContext.prototype.createBufferSource = () => (window.hasSounded = true)));
  await importLog(page, ["Q2XYZ>APRS::Q1ABC-7  :<b>Lunch?</b>{1", "Q2XYZ>APRS::Q9OTHER  :Not mine", "Q2CAR-9>491TXP:`3\\Zn!!>/"]);
  for (const screen of ["Signal", "Map", "Tracker", "Learn", "Listen"]) {
    await visit(page, screen);
    await expect(alerts(page)).toContainText(/Emergency: Q2CAR-9.*imported log.*Message from Q2XYZ<b>Lunch\?<\/b>/);
  }
  expect(await page.evaluate(() => window.hasSounded)).toBeUndefined();
  const other = await context.newPage();
  await other.goto("#/learn");
  await expect(other).toHaveTitle("EMERGENCY: Q2CAR-9 · (1) Message from Q2XYZ · APRS Studio");
  await alerts(other).getByRole("button", { name: "Open" }).click();
  await expect(letters(other)).toHaveText([/Lunch.*to Q1ABC-7/]);
  await alerts(other).getByRole("button", { name: "Dismiss" }).click();
  await expect(page).toHaveTitle("APRS Studio");
  await page.reload();
  await expect(rows(page)).toHaveCount(3);
  await expect(alerts(page)).toBeEmpty();
});

test("a double click transmits once, and a failure is shown beside Transmit", async ({ page }) => {
  const { sent } = await startTnc(page);
  await visitSend(page, "Packet");
  await page.getByLabel("TNC2 text").fill(LINE);
  await page.getByRole("button", { name: "Transmit" }).dblclick({ delay: 200 });
  await settle(page);
  expect(sent).toHaveLength(1);
  await page.evaluate(() => (WritableStreamDefaultWriter.prototype.write = () => Promise.reject(new DOMException("The device has been lost.", "NetworkError"))));
  await click(page, "Transmit");
  await expect(page.getByRole("region", { name: "Result" }).getByRole("alert")).toContainText("Not sent in full. The station is off");
  await visit(page, "Listen");
  await expect(rows(page)).toHaveCount(1);
  await expect(page.getByRole("link", { name: "Station stopped" })).toBeVisible();
});

test("a serial port that hangs can be cancelled, and is closed if it opens after all", async ({ page }) => {
  await plugCable(page);
  await setUp(page, "Q1ABC", "KISS TNC or LoRa board");
  await page.evaluate(async () => {
    const port = (window.port = await navigator.serial.requestPort());
    const open = port.open.bind(port);
    port.open = (options) => new Promise((resolve) => (window.finishOpening = () => ((port.open = open), open(options).then(resolve))));
  });
  await click(page, "Start the station");
  await expect(stationStatus(page)).toHaveText("Connecting…");
  await click(page, "Cancel");
  await page.evaluate(() => window.finishOpening());
  await expect.poll(() => page.evaluate(() => Boolean(window.port.writable))).toBe(false);
  await expect(stationStatus(page)).toContainText("Off.");
  await click(page, "Start the station");
  await expect(stationStatus(page)).toHaveText("Ready.");
});

test("several beacons and objects repeat at once, and each stops by itself", async ({ page }) => {
  const { sent } = await startTnc(page);
  const beacons = page.getByRole("list", { name: "Beacons" }).getByRole("listitem");
  const count = (text) => sent.filter((frame) => frame.includes(text)).length;
  for (const info of ["!5000.00N/01000.00E-old", ";CAMP     *111111z5010.00N/01000.00E;", "!5001.00N/01000.00E-new"]) {
    await visitSend(page, "Packet");
    await page.getByLabel("TNC2 text").fill(`Q1ABC>APZSTU:${info}`);
    await visitSend(page, "Beacons");
    await click(page, "Start the beacon");
    await expect.poll(() => count(info)).toBe(1);
  }
  await expect(beacons).toHaveText([/new.*runningEvery/, /CAMP.*runningEvery/]);
  await page.evaluate(() => (Date.now = () => new Date().getTime() + 600_000));
  await expect.poll(() => ["old", "CAMP", "new"].map(count)).toEqual([1, 2, 2]);
  await beacons.last().getByRole("button", { name: "Stop" }).dblclick();
  await page.evaluate(() => (Date.now = () => new Date().getTime() + 1_200_000));
  await settle(page);
  await expect.poll(() => ["old", "CAMP", "new"].map(count)).toEqual([1, 2, 3]);
});

test("a beacon is edited as it was typed, and stops when another tab removes it", async ({ page, context }) => {
  const { sent } = await startTnc(page);
  await visitSend(page, "Packet");
  await page.getByLabel("Position", { exact: true }).fill("50.0012, 10.0034");
  await page.getByText("More", { exact: true }).click();
  await page.getByLabel("Digits to hide").fill("4");
  await pick(page, "More actions", "Repeat as a beacon");
  await click(page, "Start the beacon");
  await expect.poll(() => sent.length).toBe(1);
  const other = await context.newPage();
  await other.goto("#/compose");
  await click(other, "Start over");
  await visitSend(other, "Beacons");
  await expect(other.getByText("This replaces your beacon")).toBeVisible();
  await click(other, "Edit");
  await expect(other.getByLabel("Position", { exact: true })).toHaveValue("50.0012, 10.0034");
  await other.goBack();
  await click(other, "Remove");
  await expect(page.getByRole("list", { name: "Beacons" })).toBeHidden();
  await page.evaluate(() => (Date.now = () => new Date().getTime() + 600_000));
  await settle(page);
  expect(sent).toHaveLength(1);
});

test("a message that two tabs each hear is read in both once it is read in one", async ({ page, context }) => {
  const other = await context.newPage();
  // Each tab logs its own copy before it learns of the other's.
  await context.addInitScript(() => (BroadcastChannel.prototype.postMessage = () => {}));
  const stations = [await startTnc(page), await startTnc(other, { isLicensed: true })];
  for (const { hear } of stations) await hear("Q2XYZ>APRS::Q1ABC    :Hello{1");
  await expect(other).toHaveTitle(/^\(1\)/);
  await click(page, "Mark as read");
  for (const tab of [page, other]) await expect(tab).toHaveTitle("APRS Studio");
});

test("a running station shows its messages whatever callsign another tab enters", async ({ page, context }) => {
  const { hear } = await startTnc(page);
  const other = await context.newPage();
  await other.goto("#/station");
  await other.getByLabel("Your callsign").fill("Q7OTH");
  await expect.poll(() => page.evaluate(() => localStorage["aprs-studio.settings.1"])).toContain("Q7OTH");
  await hear("Q2XYZ>APRS::Q1ABC    :Are you there?{1");
  await expect(alerts(page)).toContainText("Are you there?");
});

test("an edited beacon keeps its interval, and a removed one can be brought back", async ({ page }) => {
  const beacons = page.getByRole("list", { name: "Beacons" }).getByRole("listitem");
  for (const [info, every] of [["!5000.00N/01000.00E-", "30 min"], [">status", "30 s"]]) {
    await page.goto("#/compose");
    await page.getByLabel("TNC2 text").fill(`Q1ABC>APZSTU:${info}`);
    await visitSend(page, "Beacons");
    await page.getByLabel("Every").selectOption(every);
    await click(page, "Add to the list");
  }
  await beacons.first().getByRole("button", { name: "Edit" }).click();
  await page.getByLabel("Comment").fill("changed");
  await page.getByRole("link", { name: "Update the beacon" }).click();
  await click(page, "Replace the beacon");
  await beacons.last().getByRole("button", { name: "Remove" }).click();
  await expect(beacons).toHaveCount(1);
  await click(page, "Undo");
  await expect(beacons).toHaveText([/changed.*Every 30 min/, /status.*Every 30 s/]);
});

test("on a phone, emergencies cover no control and go one by one, and Back returns to the place in the list", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  const { hear, sent } = await startTnc(page);
  for (let number = 10; number < 40; number++) await hear(`Q${number}A>APRS::Q1ABC    :Hello`);
  for (const station of ["Q1CAR", "Q2CAR"]) await hear(`${station}>491TXP:\`3\\Zn!!>/`);
  await visitSend(page, "Messages");
  const row = page.getByRole("button", { name: /^Q15A/ });
  await row.evaluate((row) => new Promise((scrolled) => (row.closest("ul").addEventListener("scroll", scrolled), row.scrollIntoView({ block: "center" }))));
  await row.click();
  await page.getByLabel("Message", { exact: true }).fill("On my way");
  await click(page, "Send");
  await expect.poll(() => sent.length).toBe(1);
  await page.goBack();
  await expect(page.getByRole("button", { name: /^Q14A/ })).toBeInViewport();
  await expect(alerts(page)).toContainText("Q2CAR");
  await click(page, "Dismiss");
  await expect(alerts(page)).toContainText("Q1CAR");
});

test("saying in one tab that the radio is off stops the VOX station of another", async ({ air, playwright, launchOptions, baseURL }) => {
  const browser = await playwright.chromium.launch({ ...launchOptions, ...air.chromium });
  const context = await browser.newContext({ baseURL, permissions: ["microphone"] });
  const [page, other] = [await context.newPage(), await context.newPage()];
  await setUp(page, "Q1ABC", "Radio, keyed by VOX");
  await start(page);
  await other.goto(".");
  await click(other, "Play a demo");
  await click(other, "The radio is off");
  await expect(page.getByRole("alert")).toContainText("in another tab");
  await expect(stationStatus(page)).toContainText("Off.");
  await browser.close();
});
