import { readFileSync } from "node:fs";
import { click, expect, saved, test, visit } from "./support/index.js";

const problem = (page, title) => page.getByRole("region", { name: title, exact: true });
const check = (card) => card.getByRole("button", { name: "Check" }).click();
const code = (page) => page.locator(".hand-in").innerText();

async function start(page, link, name) {
  await page.goto(link);
  await page.getByLabel("Your name").fill(name);
  await click(page, "Start");
}

/** The bits of the letter on the page, as they are sent. */
async function bitsOfLetter(page) {
  const tones = await problem(page, "Read these tones").locator(".tone-row b").allInnerTexts();
  return tones.slice(1).map((tone, index) => Number(tone === tones[index]));
}

async function answer(card, text) {
  await card.getByRole("textbox").fill(String(text));
  await check(card);
}

test("a teacher sets lessons, two students work them on one laptop, and the teacher marks their codes", async ({ page, browser }) => {
  await page.goto("#/learn");
  await page.getByRole("link", { name: "Set an assignment" }).click();
  await page.getByLabel("Title").fill("Week <1> & more");
  for (const lesson of ["4. NRZI", "1. Hello"]) await page.getByLabel(lesson).check();
  const link = await page.getByRole("region", { name: "Link" }).locator("code").innerText();

  const laptop = await browser.newPage();
  await start(laptop, link, "Zoë O'Neill");
  await expect(laptop.getByRole("heading", { level: 1 })).toHaveText("Week <1> & more");
  const [tones, stuffing] = ["Read these tones", "Stuff these bits"].map((title) => problem(laptop, title));
  const data = await stuffing.getByRole("textbox").inputValue();
  const bits = await bitsOfLetter(laptop);
  await answer(tones, "a few");
  await expect(tones).toContainText("That did not count as a try.");
  await answer(tones, parseInt(bits.join(""), 2));
  await expect(tones).toContainText("The bits are right, but their order is not.");
  await tones.getByRole("link", { name: "Read" }).click();
  await laptop.goBack();
  await laptop.reload();
  await expect(tones).toContainText("their order is not");
  await answer(tones, parseInt(bits.toReversed().join(""), 2));
  await answer(stuffing, data.replaceAll("11111", "111110"));
  await expect(laptop.getByRole("heading", { name: "You have solved 2 of 3" })).toBeVisible();
  const first = await code(laptop);

  await click(laptop, "I am someone else");
  await start(laptop, link, "Sam");
  await expect(stuffing.getByRole("textbox")).not.toHaveValue(data);
  await answer(tones, parseInt((await bitsOfLetter(laptop)).join(""), 2));
  const second = await code(laptop);
  laptop.once("dialog", (dialog) => dialog.accept());
  await click(laptop, "Clear progress");
  await expect(laptop.getByLabel("Your name")).toHaveValue("");
  expect(await laptop.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toMatch(/Zoë|Sam/i);
  await laptop.close();

  await page.getByRole("link", { name: "Mark an assignment" }).click();
  await page.getByRole("textbox").fill(`Hi, mine is ${first}.\n> ${second.toLowerCase()}, thanks\n${first.replace("Zoë", "Zoe")}`);
  await page.reload();
  await expect(page.getByRole("alert")).toContainText(/Not counted: 1.*AFSK1-Zoe-O-Neill.*mistyped/);
  await expect(page.getByRole("table", { name: "By student" }).getByRole("row")).toHaveText([/^Student/, "sam0 of 3✗––", "Zoë O Neill2 of 32–1"]);
  await expect(page.getByRole("table", { name: "Mistakes" })).toContainText("2Put the highest bit first");
  await expect(page.getByText("no proof against cheating")).toBeVisible();
  expect(String(await saved(page, () => click(page, "Export CSV")))).toContain('"Zoë O Neill","2","3","second try","Put the highest bit first","not tried","","first try",""');
});

test("problems are solved by working the modem, going only by the hints", async ({ page }) => {
  await start(page, "#/assignment?v=1&lessons=fcs.clock&id=ABC", "Ada");
  const flip = problem(page, "Find the flipped bit");
  const agree = async () => new Set((await flip.locator(".given code").allInnerTexts()).slice(1)).size === 1;
  for (const bit of await flip.locator(".flippable button").all()) {
    await bit.click();
    if (await agree()) break;
  }
  await check(flip);
  await expect(flip).toContainText("the receiver accepts the frame");

  const clock = problem(page, "Set the clock");
  const setting = { baud: 1200, delay: 50 };
  for (let tries = 0; tries < 20; tries++) {
    await clock.getByLabel("Your clock", { exact: true }).fill(String(setting.baud));
    await clock.getByLabel("Delay").fill(String(setting.delay));
    await check(clock);
    const hint = await clock.getByRole("status").innerText();
    if (hint.startsWith("Right")) break;
    if (hint.includes("edges") || hint.includes("Change something")) setting.delay = (setting.delay + 25) % 100;
    else setting.baud += hint.includes("too fast") ? -4 : 4;
  }
  await expect(clock).toContainText(/The sender runs at 1\d\d\d baud. It says: Q\d/);
});

test("progress shows in the contents of every tab, and outlasts a reload", async ({ page, context }) => {
  const other = await context.newPage();
  await other.goto("#/learn");
  await expect(other.locator("ol.cards .picture :is(svg, code)")).toHaveCount(12);
  await page.goto("#/learn/hello");
  await page.getByRole("radio", { name: "150" }).check();
  await expect(other.getByRole("link", { name: "1. Hello" })).toContainText("1 of 2");
  await answer(problem(page, "Read these tones"), parseInt((await bitsOfLetter(page)).toReversed().join(""), 2));
  await click(page, "Try another");
  await expect(problem(page, "Read these tones").getByRole("textbox")).toHaveValue("");
  await other.reload();
  await expect(other.getByText("1 of 12 lessons done")).toBeVisible();
});

test("a link that is cut short, or is of a newer version, is refused", async ({ page }) => {
  for (const [query, cause] of [["v=1&lessons=hello.bi", "its id is missing"], ["v=2&lessons=hello&id=ABC", "newer version"]]) {
    await page.goto(`#/assignment?${query}`);
    await expect(page.getByRole("alert")).toContainText(cause);
    await expect(page.getByLabel("Your name")).toBeHidden();
  }
});

test("the progress, the assignment and the codes of version 1 open whole", async ({ page }) => {
  await page.goto(".");
  await page.evaluate((stored) => {
    for (const [key, value] of Object.entries(stored)) localStorage.setItem(key, JSON.stringify(value));
  }, JSON.parse(readFileSync("tests/stored/learn-1.json", "utf8")));
  await visit(page, "Learn");
  await expect(page.getByText("1 of 12 lessons done")).toBeVisible();
  await page.getByRole("link", { name: "Your assignment, 7K3" }).click();
  await expect(page).toHaveURL(/#\/assignment\?v=1&title=Week\+1&lessons=hello\.bits&id=7K3$/);
  await expect(problem(page, "Read these tones")).toContainText("115 is the letter s.");
  await expect(problem(page, "Stuff these bits").getByRole("textbox")).toHaveValue("1011");
  await page.goto("#/assign");
  await expect(page.getByRole("heading", { name: "Assignment 7K3: 3 problems from lessons 1 and 4" })).toBeVisible();
  await page.goto("#/marks");
  await expect(page.getByRole("rowheader", { name: "İpek 4" })).toBeVisible();
});

test("Back from a lesson returns to the problem that it was opened from", async ({ page }) => {
  await start(page, "#/assignment?v=1&lessons=hello.tones.sine.bits.frame.fcs.aprs.fm.slicing.clock.noise.echo&id=ABC", "Ada");
  const read = problem(page, "Cancel the echo").getByRole("link", { name: "Read" });
  await read.scrollIntoViewIfNeeded();
  await page.waitForTimeout(300);
  await read.click();
  await page.getByRole("heading", { name: "Subtracting the echo" }).waitFor();
  await page.goBack();
  await expect(read).toBeInViewport();
});
