import { click, expect, rows, test, visit, watchSpeaker } from "./support/index.js";
import { backRow, desk } from "./support/room.js";

const LINES = [1, 2, 3].map((n) => `N0CALL-${n}>APRS,WIDE1-1:!4903.50N/07201.75W>Heard across the desk, for the time number ${n}`);

/** Dire Wolf's packets, a second apart, through some effects. */
function recording(scratch, effects, trim = "trim 0.5 -0.5") {
  LINES.forEach((line, i) => scratch.run(`sox ${scratch.record([line], trim)} ${i}.wav`));
  scratch.run(`sox 0.wav 1.wav 2.wav room.wav ${effects}`);
  return scratch.path("room.wav");
}

async function sentToTheRoom(page, scratch, name) {
  const played = await watchSpeaker(page);
  await click(page, "Send");
  await click(page, "Stop");
  scratch.write("played.f32", await played((samples) => samples));
  scratch.run(`sox -r 48000 played.f32 -b 16 ${name} ${backRow(scratch)}`);
  return scratch.path(name);
}

test("a room is heard through the microphone, and Signal shows it before and after", async ({ scratch, air, onAir }) => {
  const wav = recording(scratch, desk(scratch));
  expect(scratch.run("atest room.wav")).toContain("0 packets decoded");
  const page = await onAir();
  await page.goto(".");
  await click(page, "Start microphone");
  await expect(page.getByRole("meter")).toBeVisible();
  await air.play(wav);
  await expect(rows(page)).toHaveCount(LINES.length);
  await expect(page.getByText("did not decode")).toBeHidden();

  await rows(page).filter({ hasText: LINES[2] }).click();
  await expect(page.getByText("after the room's echo was removed")).toBeVisible();
  await expect(page.getByText("Other receivers may lose this packet. Echo")).toBeVisible();
  await click(page, "See the signal");
  const [before, room, after] = [0, 1, 2].map((n) => page.getByRole("region", { name: "Echo" }).getByRole("figure").nth(n));
  await expect(room).toContainText(/[3-7]\d % of the sound is echo/);
  const doubtful = async (eye) => Number((await eye.innerText()).match(/closing: (\d+)/)?.[1] ?? 0);
  expect(await doubtful(before)).toBeGreaterThan(50 + 3 * (await doubtful(after)));
  await page.getByLabel("Echo taken out", { exact: true }).uncheck();
  await expect(page.getByText("As it was heard.")).toBeVisible();
  await expect(page.getByRole("main")).not.toContainText("antenna");
});

test("a recording of the room gives the same packets", async ({ page, scratch }) => {
  await page.goto(".");
  await page.locator("input[type=file]").first().setInputFiles(recording(scratch, desk(scratch)));
  await expect(page.getByText("3 packets in room.wav")).toBeVisible();
  await expect(page.getByText("did not decode")).toBeHidden();
});

test("what echo drowns is listed with its cause, and the channel is not called quiet", async ({ scratch, air, onAir }) => {
  const page = await onAir();
  await page.goto(".");
  await click(page, "Start microphone");
  await expect(page.getByText("On a quiet channel")).toBeVisible();
  // Once in 25 tries the equaliser decodes even the back row, so each packet also loses its last tenth of a second.
  await air.play(recording(scratch, backRow(scratch), "trim 0.5 -1.1 pad 0 0.6"));
  await page.getByText("3 signals did not decode. Echo").click();
  await expect(page.getByText("On a quiet channel")).toBeHidden();
  await expect(page.getByRole("list", { name: "Not decoded" }).getByRole("listitem")).toContainText(Array(3).fill("or join them with a cable"));
  await page.getByRole("button", { name: "Inspect" }).first().click();
  await expect(page.getByRole("region", { name: "Echo" })).toContainText("Room echo, rough estimate");
  await expect(page.getByRole("main")).not.toContainText("antenna");
});

test("Send to the room reaches the back row only with the training, which also recovers what was lost", async ({ page, scratch, air, onAir }) => {
  await page.goto("#/learn/room");
  await page.getByLabel("Message to send").fill("Break at 10:30 ☕");
  const trained = await sentToTheRoom(page, scratch, "trained.wav");
  await page.getByLabel("Message to send").fill("Can you hear me at the back?");
  await page.getByLabel("Training sound first").uncheck();
  const untrained = await sentToTheRoom(page, scratch, "untrained.wav");

  const student = await onAir();
  await student.goto("#/learn/room");
  await click(student, "Receive");
  await expect(student.getByRole("meter")).toBeVisible();
  await air.play(untrained);
  await expect(student.getByText("3 signals did not decode. Echo")).toBeVisible();
  await expect(student.locator(".received")).toHaveText(/^Something was heard at [\d:]+, and did not decode\.$/);
  await air.play(trained);
  await expect(student.locator(".received p")).toHaveText("Break at 10:30 ☕");
  await expect(student.locator(".received")).toContainText(/Message 1 came at [\d:]+: 3 of 3 copies/);
  await expect(student.getByRole("img", { name: "Your room's echo, measured from the training" })).toBeVisible();
  await expect(student.getByText("did not decode.")).toBeHidden();
  await click(student, "Forget the room");
  await expect(student.getByRole("img", { name: "Your room" })).toBeHidden();

  await visit(student, "Listen");
  await expect(rows(student).filter({ hasText: "at the back" })).toHaveCount(3);
  await expect(rows(student)).toHaveCount(6);
  const seconds = (await rows(student).allInnerTexts()).map((row) => row.match(/\d\d:\d\d:\d\d/)[0]);
  expect(new Set(seconds).size, "each is under the time at which it was sent").toBe(6);
});

test("one page's speaker reaches another's microphone, and the training is no failure", async ({ onAir }) => {
  const [teacher, student] = [await onAir(), await onAir()];
  for (const page of [teacher, student]) await page.goto("#/learn/room");
  await click(student, "Receive");
  await expect(student.getByRole("meter")).toBeVisible();
  await click(teacher, "Send");
  await expect(student.locator(".received p")).toHaveText("Hello from the front of the room");
  await expect(student.getByText("There is almost no echo")).toBeVisible();
  await expect(teacher.getByRole("button", { name: "Send", exact: true })).toBeVisible();
  await expect(student.getByText("did not decode.")).toBeHidden();
  await click(student, "See the signal");
  await student.goBack();
  await expect(student.locator(".received p")).toHaveText("Hello from the front of the room");
});

test("on a phone a message comes into view, and does not pass for a later one that was lost or never heard", async ({ page, scratch, air, onAir }) => {
  await page.goto("#/learn/room");
  await page.getByLabel("Training sound first").uncheck();
  const lost = await sentToTheRoom(page, scratch, "lost.wav");
  const [teacher, student] = [await onAir(), await onAir()];
  await student.setViewportSize({ width: 360, height: 640 });
  for (const each of [teacher, student]) await each.goto("#/learn/room");
  await click(student, "Receive");
  await expect(student.getByRole("meter")).toBeVisible();
  await student.getByRole("img", { name: "Waterfall" }).scrollIntoViewIfNeeded();
  await teacher.getByLabel("Training sound first").uncheck();
  const large = student.locator(".received p");
  const earlier = student.getByRole("list", { name: "Earlier messages" }).getByRole("listitem");
  await click(teacher, "Send");
  await expect(large).toBeInViewport({ ratio: 1 });
  await expect(large).toBeHidden({ timeout: 25_000 });
  await expect(earlier).toHaveText([/Hello from.*Message 1 came at .*3 of 3 copies, \d+ s ago/]);

  await click(teacher, "Send");
  await expect(student.locator(".received")).toContainText(/Message 2 .* 3 of 3/);
  await student.waitForTimeout(6000);
  await air.play(lost);
  await expect(student.locator(".received")).toContainText("did not decode");
  await expect(earlier).toHaveCount(2);
  await click(student, "Clear");
  await expect(student.locator(".received")).toHaveText("Listening. No new message.");
  await expect(earlier).toHaveCount(0);
});
