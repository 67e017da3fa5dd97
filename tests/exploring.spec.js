// A recording as one thing to explore: the strip, the list, the inspector and Signal.
import { readFileSync } from "node:fs";
import { afsk, click, expect, importFile, rows, saved, test, visit, watchSpeaker } from "./support/index.js";

const LINE = "N0CALL>APRS:>from a file";
const open = (page, paths) => page.getByLabel("Open a recording").setInputFiles(paths);
const inspector = (page) => page.getByRole("region", { name: "Inspector" });
const selectedRow = (page) => rows(page).locator("[aria-current]");

/** Numbered packets with a failure after the first, at a tenth of the level that a rebuilt sound has. */
function session(scratch, name, count) {
  const lines = Array.from({ length: count }, (_, i) => `${LINE} ${i + 1}.`);
  scratch.run(`gen_packets -r 48000 -o first.wav ${scratch.write("first.txt", lines[0])}`);
  scratch.run(`gen_packets -r 48000 -o rest.wav ${scratch.write("rest.txt", lines.slice(1).join("\n"))}`);
  scratch.write("bad.wav", afsk({ baud: 1310 }));
  scratch.run("sox bad.wav -r 48000 failure.wav pad 0.5 0.5 && sox first.wav failure.wav rest.wav all.wav vol 0.2 pad 1 1");
  scratch.run(`ffmpeg -y -i all.wav ${name}`);
  return scratch.path(name);
}

async function drop(page, scratch, names) {
  const files = names.map((name) => [name, readFileSync(scratch.path(name), "base64")]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const dropped = new DataTransfer();
    for (const [name, text] of files) dropped.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    return dropped;
  }, files);
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
}

test.beforeEach(({ page }) => page.goto("."));

for (const name of ["many.wav", "many.webm"]) {
  test(`the first and the last of 300 packets in ${name} are shown with their own sound`, async ({ page, scratch }) => {
    await open(page, session(scratch, name, 300));
    await expect(page.getByText(`300 packets in ${name}`)).toBeVisible({ timeout: 40_000 });
    for (const number of [1, 300]) {
      await page.getByLabel("Search").fill(`file ${number}.`);
      await rows(page).last().click();
      await expect(inspector(page)).toContainText(/baud\. Level −2[56]\./);
      await click(page, "See the signal");
      await expect(page.getByText("As it was heard.")).toBeVisible();
      await expect(page.getByRole("region", { name: "Measurements" })).toContainText(/Measured.*Level−2[56]\./);
      scratch.write("saved.wav", await saved(page, () => click(page, "Save as WAV")));
      expect(scratch.run("atest saved.wav")).toContain(`${LINE} ${number}.`);
      await page.goBack();
    }
  });
}

test("after a reload nothing is called measured, until the recording is opened again", async ({ page, scratch }) => {
  const file = session(scratch, "a.wav", 3);
  await open(page, file);
  await expect(page.getByText("3 packets in")).toBeVisible();
  await rows(page).last().click();
  await click(page, "See the signal");
  await expect(page.getByText("As it was heard.")).toBeVisible();
  await page.reload();
  await expect(page.getByText("Rebuilt from its bytes. Open its recording again")).toBeVisible();
  await expect(page.getByRole("main")).not.toContainText(/Measured|dBFS/);
  await visit(page, "Listen");
  await expect(inspector(page)).toContainText("Open its recording again");
  await open(page, file);
  await expect(inspector(page)).toContainText("baud. Level");
  await visit(page, "Signal");
  await expect(page.getByText("As it was heard.")).toBeVisible();
  await expect(page.getByText(`${LINE} 1.`).first()).toBeVisible();

  await page.goto("#/");
  await page.reload();
  await expect(inspector(page)).toBeVisible();
  await open(page, scratch.record(["N0CALL>APRS:>another recording"]));
  await expect(inspector(page)).toBeHidden();
});

test("the strip, the list, the inspector and Signal share one selection", async ({ page, scratch }) => {
  await open(page, session(scratch, "a.flac", 60));
  await expect(page.getByText("60 packets in")).toBeVisible();
  await click(page, "Next");
  await expect(inspector(page)).toContainText(/Not decoded.*Baud rate off/);
  await click(page, "Next");
  await expect(inspector(page)).toContainText(`${LINE} 2.`);
  await expect(selectedRow(page)).toContainText(`${LINE} 2.`);
  await expect(selectedRow(page)).toBeInViewport();

  await visit(page, "Signal");
  await expect(page.locator(".line")).toContainText(`${LINE} 2.`);
  await click(page, "Previous");
  await expect(page.getByRole("alert")).toContainText("Baud rate off");
  await click(page, "Previous");
  await expect(page.locator(".line")).toContainText(`${LINE} 1.`);
  await visit(page, "Listen");
  await expect(selectedRow(page)).toContainText(`${LINE} 1.`);

  await page.getByLabel("Search").fill("file 60.");
  await rows(page).click();
  await expect(page.getByRole("button", { name: "Next" })).toBeDisabled();
  await expect(page.locator(".times")).toContainText("0:3");
  await visit(page, "Signal");
  await expect(page.locator(".line")).toContainText(`${LINE} 60.`);
});

test("on a phone, stepping along the strip does not cover it", async ({ page, scratch }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await open(page, session(scratch, "a.wav", 3));
  await click(page, "Next");
  await click(page, "Next");
  await expect(selectedRow(page)).toContainText("file 2.");
  await expect(inspector(page)).toBeHidden();
  await selectedRow(page).click();
  await expect(inspector(page)).toContainText(`${LINE} 2.`);
});

test("every failure is counted, and the first still has its sound", async ({ page, scratch }) => {
  scratch.write("bad.wav", afsk({ baud: 1310 }));
  scratch.run("sox bad.wav -r 96000 many.wav pad 0.6 0.6 repeat 119");
  await open(page, scratch.path("many.wav"));
  await expect(page.getByText("No 1200 baud packets")).toBeVisible({ timeout: 60_000 });
  await page.getByText("120 signals did not decode").click();
  await page.getByRole("button", { name: "Inspect" }).last().click();
  await expect(page.getByText("As it was heard.")).toBeVisible();
  await expect(page.getByRole("alert")).toContainText("Baud rate off");
});

test("nothing of the last source lingers", async ({ page, scratch }) => {
  const picture = () => page.getByRole("img", { name: "Waterfall" }).evaluate((canvas) => canvas.toDataURL());
  await click(page, "Play a demo");
  await expect(inspector(page)).toBeVisible();
  await click(page, "Pause the waterfall");
  const paused = await picture();
  await open(page, session(scratch, "a.wav", 3));
  await expect(page.getByText("3 packets in a.wav")).toBeVisible();
  await expect(page.getByRole("button", { name: "Pause the waterfall" })).toBeHidden();
  expect((await picture()) === paused).toBe(false);
  await expect(inspector(page)).toBeHidden();

  await click(page, "Next");
  await open(page, scratch.write("notes.wav", "Remember the coax."));
  await expect(page.getByRole("alert")).toContainText("Cannot read notes.wav");
  await expect(page.getByText(/in a\.wav|did not decode|Not decoded/)).toHaveCount(0);
  await expect(page.getByRole("img", { name: "Waterfall" })).toBeHidden();
  await click(page, "Play a demo");
  await expect(page.getByText("notes.wav")).toBeHidden();
});

test("stereo in opposite phase is played", async ({ page, scratch }) => {
  const played = await watchSpeaker(page);
  await open(page, scratch.record([LINE], "remix 1 1i"));
  await page.locator(".overview .play").click();
  await expect.poll(() => played((samples) => samples.some((x) => x > 0.05))).toBe(true);
});

test("several recordings and logs can be dropped at once, and a bad one costs only itself", async ({ page, scratch }) => {
  session(scratch, "one.ogg", 2);
  scratch.run(`ffmpeg -i ${scratch.record(["N0CALL>APRS:>second file"], "pad 30")} two.opus`);
  scratch.write("broken.wav", "RIFF....WAVEfmt ");
  scratch.write("a.log", "N0CALL>APRS:>logged");
  scratch.write("b.txt", "N0CALL>APRS:>logged too\nnonsense");
  await drop(page, scratch, ["one.ogg", "a.log", "broken.wav", "b.txt", "two.opus"]);
  await expect(page.getByText("3 packets. Files read to their end: 2 of 3.")).toBeVisible();
  await expect(page.getByRole("alert")).toContainText("Cannot read broken.wav");
  await expect(page.getByText("b.txt, line 2")).toBeVisible();
  await expect(page.getByText("1 packet in two.opus")).toBeVisible();
  await expect(rows(page)).toHaveCount(5);
  await rows(page).filter({ hasText: "file 1." }).click();
  await expect(page.getByText("2 packets in one.ogg")).toBeVisible();
  await page.getByLabel("File", { exact: true }).selectOption("two.opus: 1 packet");
  await expect(page.locator(".times")).toContainText("0:31");
});

test("a recording given to Import is decoded", async ({ page, scratch }) => {
  await importFile(page, scratch.record([LINE]));
  await expect(page.getByText("1 packet in radio.wav")).toBeVisible();
});

test("Signal follows the chosen file, and another mode is tried on one file only", async ({ page, scratch }) => {
  scratch.run(`gen_packets -B 9600 -r 48000 -o fast.wav ${scratch.write("fast.txt", `${LINE} fast`)}`);
  await open(page, [session(scratch, "a.wav", 2), scratch.path("fast.wav")]);
  await click(page, "Try 9600 baud");
  await expect(page.getByText("3 packets in 2 files.")).toBeVisible();
  await page.getByLabel("File", { exact: true }).selectOption({ index: 0 });
  await visit(page, "Signal");
  await expect(page.getByText("As it was heard. From a.wav.")).toBeVisible();
  await expect(page.locator(".line")).toContainText(`${LINE} 2.`);

  await visit(page, "Listen");
  await open(page, scratch.record(["N0CALL>APRS:>slow again"]));
  await expect(rows(page).first()).toContainText("slow again");
  page.once("dialog", (dialog) => dialog.accept());
  await click(page, "Tidy the log");
  await click(page, "Clear the log");
  await expect(page.getByText("1 packet in")).toBeHidden();
});

test("after Cancel, the long file can be skipped", async ({ page, scratch }) => {
  const short = session(scratch, "short.wav", 2);
  scratch.run("sox -n -r 8000 -b 8 long.wav synth 7200 whitenoise vol 0.1");
  await open(page, [scratch.path("long.wav"), short]);
  await click(page, "Cancel");
  await page.getByLabel("File", { exact: true }).selectOption({ index: 1 });
  await expect(page.getByText("short.wav has not been read.")).toBeVisible();
  await click(page, "Read it now");
  await expect(page.getByText("2 packets. Files read to their end: 1 of 2.")).toBeVisible();
});
