import { click, expect, importFile, importLog, inSettings, pick, rows, saved, test, visit } from "./support/index.js";

const TRAFFIC = [
  "N0CALL-9>APDW16,WIDE7-7:!4903.50N/07201.75W>090/036Driving",
  "N0CALL-13>APRS:!4910.00N/07210.00W_220/004g005t077",
  "N0CALL-7>APRS::N0CALL-9 :Bring the coax{1",
];

test.beforeEach(({ page }) => page.goto("."));

test("rows say what happened, in either units, and can be searched and filtered", async ({ page }) => {
  await importLog(page, TRAFFIC);
  await expect(rows(page)).toContainText(["Message to N0CALL-9", "25.0 °C", /Car \d+ km [a-z-]+ of .*, east at 67 km\/h/]);
  await inSettings(page, (settings) => settings.getByLabel("Imperial").check());
  await expect(rows(page)).toContainText(["77 °F", "41 mph"]);
  await page.getByLabel("Search").fill("COAX");
  await expect(rows(page)).toHaveText([/Bring the coax/]);
  await page.getByLabel("Search").fill("");
  await page.getByLabel("Show").selectOption("With warnings");
  await expect(rows(page)).toHaveText([/WIDE7-7/]);
});

test("the inspector explains a field and lights its bytes", async ({ page }) => {
  await importLog(page, TRAFFIC);
  await rows(page).last().click();
  const inspector = page.getByRole("region", { name: "Inspector" });
  await expect(inspector).toContainText("WIDE7-7 floods the network");
  await expect(inspector).toContainText("using Dire Wolf");
  await inspector.getByRole("row", { name: "Latitude" }).hover();
  await expect(inspector.locator(".bytes .lit b")).toHaveText(["34", "39", "30", "33", "2e", "35", "30", "4e"]);
  await pick(page, "More actions", "Edit in Send");
  await expect(page.getByLabel("Comment")).toHaveValue("Driving");
});

test("two tabs share one log, which survives a reload and is cleared only on consent", async ({ page, context }) => {
  const other = await context.newPage();
  await other.goto(".");
  await importLog(page, TRAFFIC.slice(0, 1));
  await expect(rows(other)).toHaveCount(1);
  await Promise.all([importLog(page, TRAFFIC.slice(1, 2)), importLog(other, TRAFFIC.slice(2))]);
  for (const tab of [page, other]) await expect(rows(tab)).toHaveCount(3);
  await page.reload();
  await expect(rows(page)).toHaveCount(3);
  await pick(other, "Tidy the log", "Clear the log");
  await expect(rows(other)).toHaveCount(3);
  other.once("dialog", (dialog) => dialog.accept());
  await pick(other, "Tidy the log", "Clear the log");
  await expect(rows(page)).toHaveCount(0);
});

test("the demo's packets can be taken out of the log, for good and in every tab", async ({ page, context }) => {
  const other = await context.newPage();
  await other.goto(".");
  await importLog(page, TRAFFIC);
  await click(page, "Play a demo");
  await expect(rows(other).filter({ hasText: "demo" }).first()).toBeVisible();
  await click(page, "Stop the demo");
  await pick(page, "Tidy the log", "Remove the demo's packets");
  for (const tab of [page, other]) await expect(rows(tab)).toHaveCount(3);
  await page.reload();
  await expect(rows(page)).toContainText(TRAFFIC.toReversed());
  await expect(rows(page)).toHaveCount(3);
});

test("full storage is reported, listening goes on, and nothing is lost once there is room", async ({ page }) => {
  await page.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    window.makeRoom = () => (IDBObjectStore.prototype.add = add);
    IDBObjectStore.prototype.add = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await click(page, "Play a demo");
  await expect(page.getByText("not being saved")).toBeVisible();
  await expect(rows(page).nth(1)).toBeVisible();
  await click(page, "Stop the demo");
  await importLog(page, ["N0CALL>APRS:>undone while unsaved"]);
  await click(page, "Undo");
  await importLog(page, TRAFFIC);
  await expect(rows(page).first()).toContainText("Bring the coax");
  const lines = await rows(page).locator("code").allTextContents();
  await page.evaluate(() => window.makeRoom());
  await expect(page.getByText("not being saved")).toBeHidden();
  await page.reload();
  await expect(rows(page).locator("code")).toHaveText(lines);
});

test("imports are undone one by one, in every tab and after a reload", async ({ page, context }) => {
  const other = await context.newPage();
  await other.goto(".");
  for (const line of TRAFFIC) await importLog(page, [line]);
  await expect(rows(other)).toHaveCount(3);
  await click(page, "Undo");
  await expect(rows(other)).toHaveCount(2);
  await page.reload();
  page.once("dialog", (dialog) => dialog.accept());
  await pick(page, "Tidy the log", "Undo the last import");
  await expect(rows(other)).toHaveText([/Driving/]);
  await other.reload();
  await expect(rows(other)).toHaveText([/Driving/]);
});

test("a pasted line with a typo stays in the box, and its correction adds only itself", async ({ page }) => {
  await importLog(page, [TRAFFIC[0], "N0CALL<APRS:>typo", TRAFFIC[1]]);
  await expect(page.getByText("Line 2:")).toBeVisible();
  await click(page, "Import");
  await expect(page.getByLabel("Paste a log")).toHaveValue("N0CALL<APRS:>typo");
  await page.getByLabel("Paste a log").fill("N0CALL>APRS:>typo");
  await click(page, "Import the text");
  await expect(rows(page)).toHaveCount(3);
});

test("a UTF-16 log loads, and its bad line is named", async ({ page, scratch }) => {
  const text = `\ufeff${TRAFFIC[0]}\r\n\r\nnonsense\r\n${TRAFFIC[1]}\r\n`;
  await importFile(page, scratch.write("log.txt", Buffer.from(text, "utf16le")));
  await expect(page.getByText("Line 3: there is no ':'")).toBeVisible();
  await expect(rows(page)).toHaveCount(2);
});

test("a full log keeps the list small, and the oldest packet can be reached", async ({ page, scratch }) => {
  const log = Array.from({ length: 500_000 }, (_, i) => `N0CALL>APRS:>number ${i}.`).join("\n");
  await importFile(page, scratch.write("big.txt", log));
  await expect(rows(page).first()).toContainText("number 499999.", { timeout: 60_000 });
  const list = page.locator(".scroller");
  await list.evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(page.getByText("“number 0.”")).toBeInViewport();
  expect(await rows(page).count()).toBeLessThanOrEqual(40);
  expect(await list.evaluate((list) => list.scrollHeight), "Firefox's limit").toBeLessThan(17_000_000);
  await list.evaluate((list) => list.scrollTo(0, 0));
  await expect(page.getByText("“number 499999.”")).toBeInViewport();
});

test("a log or a recording that is opened twice is listed once", async ({ page, scratch }) => {
  const recording = scratch.record([TRAFFIC[0], TRAFFIC[0]]);
  for (const said of ["Imported 3 packets.", "Already in the log: 3."]) {
    await importFile(page, scratch.write("log.txt", TRAFFIC.join("\n")));
    await expect(page.getByText(said)).toBeVisible();
    await page.getByLabel("Open a recording").setInputFiles(recording);
    await expect(page.getByText("2 packets in")).toBeVisible();
    await expect(rows(page)).toHaveCount(5);
  }
});

test.describe("in another time zone", () => {
  test.use({ timezoneId: "Europe/Zurich" });

  test("a log's time with no zone is local, and a log that cannot be read is named", async ({ page }) => {
    await importLog(page, [`2024-07-01 14:00:00\tRX\t${TRAFFIC[0]}`]);
    await expect(page.getByText("taken as this device's local time")).toBeVisible();
    expect(String(await saved(page, () => pick(page, "Export", "Export JSON")))).toContain("2024-07-01T12:00:00");
    await importLog(page, ["chan,utime,isotime,source"]);
    await expect(page.getByText("Dire Wolf's CSV log")).toBeVisible();
  });

  test("each export adds nothing to its own log, and restores it whole in an empty one", async ({ page, scratch }) => {
    await click(page, "Play a demo");
    await expect(rows(page).nth(1)).toBeVisible();
    await page.getByLabel("Open a recording").setInputFiles(scratch.record([TRAFFIC[0]]));
    await expect(page.getByText("1 packet in")).toBeVisible();
    await importLog(page, TRAFFIC.slice(1));
    await expect(page.getByText("Imported 2")).toBeVisible();
    const count = await rows(page).count();
    const exported = async (name) => String(await saved(page, () => pick(page, "Export", `Export ${name}`)));
    const files = { CSV: await exported("CSV"), JSON: await exported("JSON"), TNC2: await exported("TNC2") };
    page.on("dialog", (dialog) => dialog.accept());
    for (const [name, file] of Object.entries(files)) {
      await importFile(page, scratch.write("export", file));
      await expect(page.getByText(`Imported 0 packets. Already in the log: ${count}.`)).toBeVisible();
      await pick(page, "Tidy the log", "Clear the log");
      await importFile(page, scratch.path("export"));
      await expect(rows(page)).toHaveCount(count);
      expect(await exported(name)).toBe(file);
    }
  });
});

for (const isGranted of [true, false]) {
  test(`storage is asked to persist once there is a packet, and ${isGranted ? "agrees" : "declines"}`, async ({ page }) => {
    await page.evaluate((isGranted) => {
      window.asked = 0;
      navigator.storage.persist = async () => (window.asked++, isGranted);
    }, isGranted);
    await importLog(page, TRAFFIC);
    await expect.poll(() => page.evaluate(() => window.asked)).toBe(1);
    await click(page, "Export");
    await expect(page.getByText("For a spreadsheet")).toBeVisible();
    await expect(page.getByText("Your browser may delete this log")).toHaveCount(isGranted ? 0 : 1);
  });
}

test("a scrolled list holds its place while packets arrive", async ({ page }) => {
  await importLog(page, Array.from({ length: 100 }, (_, i) => `N0CALL>APRS:>number ${i}.`));
  await page.locator(".scroller").evaluate((list) => list.scrollTo(0, 50 * 48));
  await expect(page.getByText("“number 47.”")).toBeInViewport();
  await importLog(page, Array(30).fill("N0CALL>APRS:>later"));
  await expect(page.getByRole("heading", { name: "Packets 130" })).toBeVisible();
  await expect(page.getByText("“number 47.”")).toBeInViewport();
});

/** Adds records to the stored log behind the page's back, and returns how many it then holds. */
const addRecords = (page, records) =>
  page.evaluate(async (records) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const store = (await done(indexedDB.open("aprs-studio"))).transaction("log", "readwrite").objectStore("log");
    records.forEach((record) => store.add(record));
    return done(store.count());
  }, records);
const numbered = (count) => Array.from({ length: count }, (_, i) => `N0CALL>APRS:>${i}`);
const asRecord = (line) => JSON.stringify([{ line, origin: "microphone" }]);

test("a log of many small records is merged on opening, whole and in order", async ({ page }) => {
  await expect(page.getByText("APRS is how radio amateurs")).toBeVisible();
  await addRecords(page, numbered(2500).map(asRecord));
  await page.reload();
  await expect.poll(() => addRecords(page, [])).toBe(2);
  await page.reload();
  await expect(rows(page).first()).toContainText("2499");
  expect(String(await saved(page, () => pick(page, "Export", "Export TNC2"))).trim().split("\n")).toEqual(numbered(2500));
});

test("records are merged as they are added, around a damaged one", async ({ page }) => {
  await expect(page.getByText("APRS is how radio amateurs")).toBeVisible();
  await addRecords(page, numbered(248).map(asRecord).toSpliced(100, 0, "[{"));
  await importLog(page, TRAFFIC);
  await expect.poll(() => addRecords(page, [])).toBe(3);
  await page.reload();
  await expect(page.getByRole("heading", { name: "Packets 251" })).toBeVisible();
  await expect(page.getByText("1 of its entries are damaged")).toBeVisible();
});

test("hostile text stays text in the list, the map and every export", async ({ page }) => {
  const markup = "<img src=x onerror=window.hacked=1>";
  await importLog(page, [
    `N0CALL>APRS:!4903.50N/07201.75W-${markup}<0x1b>[2J`,
    "N0CALL>APRS:;<img src>*111111z4912.50N/07201.75W-=cmd()",
    `N0CALL>APRS::N0CALL-1 :${markup}`,
  ]);
  await rows(page).last().click();
  await expect(page.getByRole("region", { name: "Inspector" })).toContainText(`${markup}<0x1b>[2J`);

  const files = {};
  for (const name of ["TNC2", "CSV", "JSON", "GPX", "KML"]) {
    files[name] = String(await saved(page, () => pick(page, "Export", `Export ${name}`)));
    expect(files[name]).not.toContain("\x1b");
  }
  expect(files.CSV).toContain(`"'=cmd()"`);
  expect(files.CSV).not.toMatch(/(^|,)"?=/m);
  expect(JSON.parse(files.JSON)[0].comment).toBe(`${markup}\x1b[2J`);
  const read = (xml, selector) =>
    page.evaluate(([xml, selector]) => {
      const file = new DOMParser().parseFromString(xml, "text/xml");
      return [...file.querySelectorAll(`${selector}, parsererror, img`)].map((node) => node.textContent);
    }, [xml, selector]);
  expect(await read(files.GPX, "desc")).toEqual(["=cmd()", `${markup}<0x1b>[2J`]);
  expect((await read(files.KML, "name, description")).join()).toMatch(/^[^<]*onerror[^<]*$/);

  await visit(page, "Map");
  await expect(page.locator(".map b", { hasText: "<img src>" })).toBeVisible();
  await page.locator(".map").getByTitle("N0CALL").click();
  await expect(page.locator(".thread")).toContainText(markup);
  await expect(page.locator("main img")).toHaveCount(0);
  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
});

test("an overlong frame loads, and a damaged entry costs only itself", async ({ page }) => {
  await expect(page.getByText("APRS is how radio amateurs")).toBeVisible();
  const entry = (line) => ({ line, origin: "tnc" });
  await addRecords(page, [JSON.stringify([entry(`N0CALL>APRS:>${"x".repeat(2059)}`), { line: 7 }, entry(TRAFFIC[0])])]);
  await page.reload();
  await expect(rows(page)).toHaveCount(2);
  await expect(page.getByText("1 of its entries are damaged")).toBeVisible();
});
