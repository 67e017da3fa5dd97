// Every route, and the states of each that look different, for the tests that go through them all.
import { readdirSync, readFileSync } from "node:fs";
import { click, expect, importLog, rows } from "./index.js";

const LOG = [
  "2024-01-01 12:00:00 UTC: N0CALL-11>APRS,WIDE7-7:!5000.00N/01000.00EO/A=001000",
  "2024-01-01 12:09:00 UTC: N0CALL-11>APRS:!5100.00N/01000.00EO/A=002000",
  "2024-01-01 12:10:00 UTC: Q1ABCD-15>APRS,WIDE1*::N0CALL-11:A message of the full length, to see how far it gets in a narrow ro{4",
  "2024-01-01 12:11:00 UTC: N0CALL-11>APRS::Q1ABCD-15:Coming down{7",
  "2024-01-01 12:12:00 UTC: Q3WX-13>APZ001,WIDE2-1:!4919.80N/01009.60E_220/008g014t054r001p012h82b10164",
];

const LINKS = readFileSync("tests/stored/links-1.txt", "utf8").trim().split("\n");
const LESSONS = ["hello", "fm", "echo"].map((slug) => `#/learn/${slug}`);
const steps = (...actions) => async (page) => {
  for (const action of actions) await (typeof action === "function" ? action(page) : page.getByRole("button", { name: action }).first().click());
};
const text = (words) => (page) => page.getByText(words).first().click();

/** Each is a link, and what to do there before looking. They follow on from each other. */
export const VIEWS = [
  ["#/"],
  ["#/", steps("Settings", (page) => page.getByLabel("Metric").waitFor())],
  ["#/", steps("Import", (page) => page.getByLabel("Paste a log").waitFor())],
  ["#/", steps("Export", (page) => page.getByText("GPX").waitFor())],
  ["#/", steps("Filter", (page) => page.getByLabel("When").selectOption("Between two times"))],
  ["#/", steps("Dongle or TNC", (page) => page.getByLabel("Region").waitFor())],
  ["#/", steps("Dongle or TNC", (page) => rows(page).last().click())],
  ["#/signal"],
  ["#/check", (page) => page.getByLabel("Callsign").fill("N0CALL")],
  ["#/map"],
  ["#/map", steps("Layers")],
  ["#/reception", steps("Clear the filter", (page) => page.getByLabel("My position").fill("50.2, 10.1"))],
  ["#/reception", steps(text("Compare two periods"), text("as direct"))],
  ["#/map", (page) => page.getByRole("region", { name: "Stations" }).getByRole("button", { name: /^N0CALL-11/ }).click()],
  ["#/send"],
  ["#/send", steps(/^Q1ABCD-15/)],
  ["#/compose"],
  ["#/compose", steps(text("Sound settings"), (page) => page.getByText("More", { exact: true }).click(), (page) => page.locator(".chosen-symbol").click())],
  ["#/beacons", steps("Add to the list")],
  ["#/station", (page) => page.getByLabel("Send through").selectOption("Radio, keyed by RTS (Digirig)")],
  ["#/tracker"],
  ["#/tracker", text("XIAO ESP32C3")],
  ["#/tracker", steps("Set-up", text("Walker"), text("More settings"))],
  ["#/tracker", steps("On air")],
  ["#/tracker", steps("Other firmware")],
  ["#/tracker", steps("Backups")],
  ["#/tracker", steps("Rehearse a flight", "Fly a made-up balloon")],
  ["#/lora"],
  ["#/learn"],
  ["#/assign", steps(text("4. NRZI"), text("8. Riding"))],
  ["#/assignment?v=1&title=Homework&lessons=hello.tones.sine.bits.frame.fcs.aprs.fm.slicing.clock.noise.echo&id=7K3"],
  ["#/assignment", steps((page) => page.getByLabel("Your name").fill("Ada Lovelace"), "Start", /^Check$/)],
  ["#/marks", (page) => page.getByRole("textbox").fill(`${readFileSync("crates/course/tests/codes-1.txt", "utf8")} AFSK1-Slip.7K3`)],
  ["#/manual"],
  ["#/manual/teaching:the-first-class"],
  ["#/manual/teaching:the-second-class"],
  ...[...LESSONS, ...LINKS].map((link) => [link]),
];

export const manualPages = () => readdirSync("dist/manual").filter((name) => /(?<!contents)\.html$/.test(name)).map((name) => [`#/manual/${name.slice(0, -5)}`]);

/** Calls `look` on the first visit, and then on each view with a log and a callsign. */
export async function tour(page, views, look) {
  page.setDefaultTimeout(20_000);
  await page.goto(".");
  await expect(page.getByRole("figure", { name: "from sound to meaning" })).toBeVisible();
  await look("the first visit");
  await page.goto("#/send");
  await page.getByLabel("Your callsign").waitFor();
  await look("Send with no callsign");
  await page.getByLabel("Your callsign").fill("N0CALL-11");
  await page.goto("#/");
  await importLog(page, [...LOG, "Q2CAR-9>491TXP:`3\\Zn!!>/Stuck on the pass", "Q5HAM-7>APRS::N0CALL-11:Are you there?{1"]);
  await look("alerts");
  await page.getByRole("complementary", { name: "Alerts" }).getByRole("button", { name: "Dismiss" }).click();
  await click(page, "Mark as read");
  await click(page, "Dismiss");
  for (const [index, [link, prepare]] of views.entries()) {
    await page.goto(link);
    await expect(page.locator("main h1")).not.toHaveCount(0);
    await prepare?.(page);
    await look(`${index} ${link.split("?")[0]}`);
    await page.keyboard.press("Escape");
  }
}
