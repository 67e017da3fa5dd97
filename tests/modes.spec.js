import { click, expect, inSettings, pick, rows, saved, test, visit, visitSend } from "./support/index.js";

const LINE = "N0CALL-5>APZ001,WIDE1-1:>in another mode";

for (const [baud, name, advice] of [[300, "300 baud, HF", "sideband"], [9600, "9600 baud, data port", "needs a cable"]]) {
  test(`${baud} baud is heard live, taken apart, shared and sent`, async ({ air, onAir, scratch }) => {
    scratch.run(`gen_packets -r 48000 -B ${baud} -o bare.wav ${scratch.write("line.txt", LINE)} && sox bare.wav radio.wav pad 1 1`);
    const page = await onAir();
    await page.goto(".");
    await page.getByLabel("Open a recording").setInputFiles(scratch.path("radio.wav"));
    await expect(page.getByText("No 1200 baud packets")).toBeVisible();
    await inSettings(page, (settings) => settings.getByLabel("Mode").selectOption(name));
    await expect(page.getByText(advice)).toBeVisible();
    await page.getByLabel("Open a recording").setInputFiles(scratch.path("radio.wav"));
    await expect(rows(page)).toHaveCount(1);
    await click(page, "Start microphone");
    await expect(page.getByRole("meter")).toBeVisible();
    await air.play(scratch.path("radio.wav"));
    await expect(rows(page)).toContainText([LINE, LINE]);

    await rows(page).first().click();
    await click(page, "See the signal");
    await expect(page.getByText("As it was heard")).toBeVisible();
    await click(page, "Copy link");
    await page.goto(await page.getByLabel("Link").inputValue());
    await expect(page.getByText("Made from the packet in the link")).toBeVisible();
    expect(parseFloat(await page.getByRole("row", { name: "Baud rate" }).locator("td").first().innerText()) / baud).toBeCloseTo(1, 2);

    await visitSend(page, "Packet");
    await page.getByLabel("TNC2 text").fill(LINE);
    scratch.write("sent.wav", await saved(page, () => pick(page, "More actions", "Download WAV")));
    expect(scratch.run(`atest -B ${baud} sent.wav`)).toContain(LINE);
  });
}

test("FX.25 is sent, recognised by itself, and shows the bytes that it corrected", async ({ page, scratch }) => {
  await page.goto("#/compose");
  await page.getByLabel("TNC2 text").fill(LINE);
  await page.getByText("Sound settings").click();
  await page.getByLabel("FX.25").selectOption("32 check bytes");
  const wav = await saved(page, () => pick(page, "More actions", "Download WAV"));
  expect(scratch.run(`multimon-ng -q -A -t wav ${scratch.write("whole.wav", wav)}`)).toContain(LINE);

  // Twelve bits of the frame are overwritten with others, at 80 bytes of WAV to a bit.
  wav.copyWithin(80 * 800, 80 * 700, 80 * 712);
  await visit(page, "Listen");
  await page.getByLabel("Open a recording").setInputFiles({ name: "holed.wav", mimeType: "audio/wav", buffer: wav });
  await expect(rows(page)).toHaveText([/FX\.25.*in another mode/]);
  await rows(page).click();
  await expect(page.getByText(/32 check bytes, which corrected [1-4] byte/)).toBeVisible();
  await expect(page.locator(".bytes .repaired").first()).toBeVisible();
});
