// Playwright drives only its own build of Firefox, so Puppeteer drives the real one.
import puppeteer from "puppeteer-core";
import { expect, test } from "./support/index.js";

const LINE = "N0CALL-9>APRS,WIDE1-1:!4903.50N/07201.75W>Heard in Firefox";

test("Firefox hears the microphone, decodes a file, plays a packet and shows every screen", async ({ air, scratch, baseURL, faults }) => {
  test.slow();
  const extraPrefsFirefox = { "media.navigator.permission.disabled": true };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, env: air.env, extraPrefsFirefox });
  try {
    const page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    const click = (text) => page.locator(`::-p-xpath(//button[.="${text}"] | //nav/a[.="${text}"])`).click();
    const texts = (selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent));
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(baseURL);

    await (await page.waitForSelector("input[type=file]")).uploadFile(scratch.record([LINE]));
    await expect.poll(() => texts(".scroller code")).toEqual([LINE]);

    await click("Start microphone");
    await page.waitForSelector("[role=meter]");
    await air.play(scratch.path("radio.wav"));
    await expect.poll(() => texts(".scroller code")).toEqual([LINE, LINE]);
    await click("Stop microphone");

    const pieces = air.record("air");
    await click("Send");
    await click("Packet");
    await click("Play");
    const heard = () => (scratch.write("played.s16", Buffer.concat(pieces)), scratch.run("sox -r 48000 played.s16 played.wav pad 1 && atest played.wav"));
    await expect.poll(heard).toContain("N0CALL>APZSTU");

    await click("See the signal");
    await page.waitForSelector(".lanes canvas");
    for (const [screen, sign] of Object.entries({ Map: ".pin", Send: ".formats", Messages: ".writing", Learn: ".cards", Tracker: ".choice" })) {
      await click(screen);
      await page.waitForSelector(sign);
    }
    await page.goto(`${baseURL}#/lora`);
    await page.waitForSelector(".plot");
  } finally {
    await browser.close();
  }
});
