import { readFileSync } from "node:fs";
import { afsk, click, expect, inSettings, rows, test, watchSpeaker } from "./support/index.js";

const LINE = "N0CALL>APRS:>from a file";
const open = (page, path) => page.getByLabel("Open a recording").setInputFiles(path);

test.beforeEach(({ page }) => page.goto("."));

test("each kind of recording decodes", async ({ page, scratch }) => {
  const names = ["a.wav", "a.flac", "a.mp3", "a.ogg", "a.m4a", "a.au", "a.opus"];
  for (const [i, name] of names.entries()) {
    scratch.record([`${LINE} ${name}`], "remix 0 1");
    scratch.run(`ffmpeg -i radio.wav ${name}`);
    await open(page, scratch.path(name));
    await expect(page.getByText(`1 packet in ${name}`)).toBeVisible();
    await expect(rows(page)).toContainText(Array(i + 1).fill(LINE));
  }
});

for (const name of ["long.wav", "long.mp3", "long.flac"]) {
  test(`a click on the strip of ${name} goes to that packet and plays it`, async ({ page, scratch }) => {
    scratch.record([LINE], "pad 99 20");
    scratch.write("bad.wav", afsk({ baud: 1310 }));
    scratch.run(`sox bad.wav -r 48000 failure.wav && sox failure.wav radio.wav both.wav && ffmpeg -i both.wav ${name}`);
    const played = await watchSpeaker(page);
    await open(page, scratch.path(name));
    const strip = page.getByRole("img", { name: "packets (1) and failures (1) marked" });
    await expect(rows(page)).toContainText([/at 1:4\d/]);
    await expect(page.locator(".times")).toContainText("0:02");
    await strip.locator(".decoded").click({ force: true });
    await expect(page.locator(".times")).toContainText("1:4");
    // The packet's first bit is played 0.7 s in, after the player's own quarter of a second.
    const loudAt = (samples) => [0.4, 1, 2].map((second) => samples.subarray(48_000 * second, 48_000 * second + 480).some((x) => x > 0.05));
    await expect.poll(() => played(loudAt)).toEqual([false, true, false]);
  });
}

test("a dropped recording decodes", async ({ page, scratch }) => {
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([new Uint8Array(bytes)], "dropped.wav"));
    return dropped;
  }, [...readFileSync(scratch.record([LINE], "rate 8000"))]);
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await expect(rows(page)).toContainText([LINE]);
});

test("a file that is not audio is refused by name and cause", async ({ page, scratch }) => {
  await open(page, scratch.write("notes.wav", "Remember the coax."));
  await expect(page.getByRole("alert")).toContainText("Cannot read notes.wav: it is not audio");
});

test("a file that becomes unreadable halfway is named, and the packets before the fault are kept", async ({ page, scratch }) => {
  const failAfterOneMegabyte = `
    const slice = Blob.prototype.slice;
    Blob.prototype.slice = function (start, end) {
      const piece = slice.call(this, start, end);
      // The small reads only tell what kind of file it is.
      if (start > 1e6 && piece.size > 1e6) throw new DOMException("", "NotReadableError");
      return piece;
    };`;
  const body = failAfterOneMegabyte + readFileSync("assets/worker.js", "utf8");
  await page.route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
  await open(page, scratch.record([`${LINE} 1`, `${LINE} 2`], "pad 0 60"));
  await expect(page.getByRole("alert")).toContainText("Cannot read radio.wav: the browser has lost access to it");
  await expect(rows(page)).toContainText([`${LINE} 2`, `${LINE} 1`]);
});

test("a recording that gives nothing is offered the other modes, without the faults of the one before", async ({ page, scratch }) => {
  await open(page, scratch.write("bad.wav", afsk({ baud: 1310 })));
  await expect(page.getByText("did not decode")).toBeVisible();
  scratch.run(`gen_packets -B 300 -o hf.wav ${scratch.write("line.txt", LINE)}`);
  await open(page, scratch.path("hf.wav"));
  await expect(page.getByText("No 1200 baud packets in hf.wav")).toBeVisible();
  await click(page, "Try 300 baud");
  await expect(rows(page)).toContainText([LINE]);
  await expect(page.getByText("did not decode")).toHaveCount(0);
});

test("the inspector names the fault of a signal that decoded in spite of it", async ({ page, scratch }) => {
  await open(page, scratch.record([LINE], "speed 1.028"));
  await rows(page).first().click();
  await expect(page.getByRole("region", { name: "Inspector" })).toContainText(/Baud rate off: 123\d/);
});

test("an hour of audio shows progress, can be cancelled, and is read to its end", async ({ page, scratch }) => {
  const hour = scratch.record([LINE], "rate 8000 pad 3600");
  await open(page, hour);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await click(page, "Cancel");
  await expect.poll(() => page.workers().length).toBe(0);
  await expect(rows(page)).toHaveCount(0);
  await open(page, hour);
  await expect(rows(page)).toContainText([LINE], { timeout: 70_000 });
});

test("a repaired frame is marked, and is not reported with repair off", async ({ page, scratch }) => {
  scratch.run("gen_packets -n 100 -o noisy.wav && sox -R noisy.wav hiss.wav synth whitenoise vol 0.3");
  scratch.run("sox -R -m noisy.wav hiss.wav worse.wav");
  const repaired = rows(page).filter({ hasText: "repaired" });
  await inSettings(page, (settings) => settings.getByLabel("Repair weak frames").uncheck());
  await open(page, scratch.path("worse.wav"));
  await expect(page.getByText("packets in worse.wav")).toBeVisible();
  await expect(repaired).toHaveCount(0);
  await inSettings(page, (settings) => settings.getByLabel("Repair weak frames").check());
  await open(page, scratch.path("worse.wav"));
  await expect(repaired.first()).toBeVisible();
});

test("the demo goes through the receiver", async ({ page }) => {
  await click(page, "Play a demo");
  await expect(rows(page)).toHaveCount(12, { timeout: 40_000 });
  await expect(page.getByRole("region", { name: "Inspector" })).toContainText(/Q1DIGI.*Point at a byte/);
});
