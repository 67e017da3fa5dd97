import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { DRIVERS } from "./emulator/port.js";
import { afsk, click, expect, importLog, panic, pick, rows, test, visit, visitSend } from "./support/index.js";
import { letters, plugCable, setUp, start, stationStatus, stationTicks, TICKS_PER_SECOND, transmit } from "./support/station.js";

const LINE = "Q1ABC-7>APZSTU:>On the air";
const SAMPLE_RATE = 48_000;

/** These take the pieces that `air.record` collects. */
const samplesOf = (pieces) => new Int16Array(Uint8Array.from(Buffer.concat(pieces)).buffer);
const secondsOfSound = (pieces) => samplesOf(pieces).filter(Boolean).length / SAMPLE_RATE;

function secondsOfFinalSilence(pieces) {
  const samples = samplesOf(pieces);
  return (samples.length - 1 - samples.findLastIndex(Boolean)) / SAMPLE_RATE;
}

function direWolfHears(scratch, pieces) {
  scratch.write("sent.s16", Buffer.concat(pieces));
  return scratch.run("sox -r 48000 sent.s16 sent.wav pad 0 0.1 && atest sent.wav");
}

test("a radio is keyed only under a real callsign of one's own, after the note on licensing", async ({ onAir }) => {
  const page = await onAir();
  const [button, status] = [page.getByRole("button", { name: "Start the station" }), stationStatus(page)];
  await setUp(page, "N0CALL");
  await expect(button).toBeEnabled();
  await page.getByLabel("Send through").selectOption("Radio, keyed by VOX");
  await expect(status).toContainText("N0CALL is not an amateur callsign");
  await page.getByLabel("Your callsign").fill("q1abc");
  await expect(status).toContainText("licensed");
  await expect(button).toBeDisabled();
  await page.getByLabel("I am licensed").check();
  await start(page);
  await transmit(page, "Q2XYZ>APRS:>not mine");
  await expect(page.getByRole("alert")).toContainText("only under your own callsign");
  await click(page, "Play");
  await expect(page.getByText("That sound could go on the air")).toBeVisible();
  await page.getByText("Sound settings").click();
  await page.getByLabel("Mode").selectOption("300 baud, HF");
  await transmit(page, `Q1ABC>APRS:>${"x".repeat(800)}`);
  await expect(page.getByText("the limit is 20 s")).toBeVisible();
});

const WAYS = [["RTS", "Radio, keyed by RTS (Digirig)"], ["DTR", "Radio, keyed by DTR (AIOC)"]];
for (const [driver, line, way] of DRIVERS.flatMap((driver) => WAYS.map((way) => [driver, ...way]))) {
  test(`all of a packet leaves the chosen output while ${line} is up (${driver})`, async ({ air, onAir, scratch }) => {
    const [page, pieces, edges] = [await onAir(), air.record("cable"), []];
    const cable = await plugCable(page, { driver, onChange: () => edges.push(pieces.length) });
    await setUp(page, "Q1ABC", way);
    await page.getByLabel("Output").selectOption("cable");
    await start(page);
    expect([cable.log, cable.all.includes(line)]).toEqual([[""], false]);
    await transmit(page, LINE);
    await expect.poll(() => cable.log).toEqual(["", line, ""]);
    expect(direWolfHears(scratch, pieces.slice(edges[1], edges[2]))).toContain(LINE);
    await visit(page, "Listen");
    await expect(rows(page)).toHaveText([/sent.*On the air/]);
  });
}

test("VOX gets its lead-in, once another station has finished", async ({ air, onAir, scratch }) => {
  const page = await onAir();
  const pieces = air.record("cable");
  const channel = air.record("air");
  const inputLevelDbfs = async () => Number(await page.getByRole("meter").getAttribute("aria-valuenow"));
  await setUp(page, "Q1ABC", "Radio, keyed by VOX");
  await page.getByLabel("Output").selectOption("cable");
  await page.getByLabel("VOX lead-in").fill("1000");
  await start(page);
  const other = air.play(scratch.write("long.wav", afsk({ flags: 1500 })));
  // The other station peaks at -18 dBFS. Let it be well under way, and reach the page.
  await expect.poll(() => secondsOfSound(channel), { intervals: [100] }).toBeGreaterThan(1);
  await expect.poll(inputLevelDbfs, { intervals: [100] }).toBeGreaterThan(-30);
  await transmit(page, LINE);
  await visitSend(page, "Radio");
  await expect(page.getByText("Waiting for a clear channel")).toBeVisible();
  await stationTicks(page, 2 * TICKS_PER_SECOND);
  expect(secondsOfSound(pieces)).toBe(0);
  await other;
  await expect.poll(() => direWolfHears(scratch, pieces)).toContain(LINE);
  expect(secondsOfSound(pieces)).toBeGreaterThan(1.5);
});

test("no radio is keyed while the channel cannot be heard", async ({ onAir }) => {
  const page = await onAir();
  const cable = await plugCable(page);
  await setUp(page, "Q1ABC", "Radio, keyed by RTS (Digirig)");
  await start(page);
  await visit(page, "Listen");
  await click(page, "Stop microphone");
  await transmit(page, LINE);
  await visitSend(page, "Radio");
  await expect(page.getByText("Waiting for the microphone")).toBeVisible();
  expect(cable.log).toEqual([""]);
  await click(page, "Start microphone");
  await expect.poll(() => cable.log).toEqual(["", "RTS", ""]);
});

const MISHAPS = {
  "the user says so": (page) => click(page, "Stop all sending"),
  "the station is stopped": (page) => click(page, "Stop the station"),
  "the page closes": (page) => page.evaluate(() => dispatchEvent(new Event("pagehide"))),
  "the output is suspended": (page) => page.evaluate(() => window.output.suspend()),
  "the output's clock stalls": (page) => page.evaluate(() => Object.defineProperty(window.output, "currentTime", { value: 0 })),
  "a dialog stops the page": async (page) => {
    page.on("dialog", () => {});
    await visit(page, "Listen");
    await importLog(page, [LINE]);
    pick(page, "Tidy the log", "Clear the log").catch(() => {});
  },
  "the page panics": panic,
};

for (const [name, mishap] of Object.entries(MISHAPS)) {
  test(`the radio is let go when ${name}`, async ({ onAir, faults }) => {
    const page = await onAir();
    // The harder driver: it takes a second call to let go.
    const cable = await plugCable(page, { driver: "usbser" });
    await setUp(page, "Q1ABC", "Radio, keyed by RTS (Digirig)");
    await start(page);
    await page.evaluate(() => {
      const { start } = AudioBufferSourceNode.prototype;
      AudioBufferSourceNode.prototype.start = function () {
        // The tone would otherwise end by itself.
        window.output = Object.defineProperty(this.context, "outputLatency", { value: 60 });
        start.call(this);
      };
    });
    await click(page, "Send mark");
    await expect.poll(() => cable.keyed).toBe("RTS");
    await mishap(page);
    // Its time limit comes seven seconds after the start.
    await expect.poll(() => cable.keyed, { timeout: name.includes("stalls") ? 15_000 : 4000 }).toBe("");
    if (name.includes("output")) await expect(page.getByRole("alert")).toContainText("stalled");
    if (mishap === panic) expect(faults.splice(0)).toContain("unreachable");
  });
}

test("two pages exchange a message and its acknowledgement, with the first try lost", async ({ air, onAir }) => {
  const [here, there] = [await onAir(), await onAir()];
  for (const [page, callsign] of [[here, "ALPHA"], [there, "BRAVO"]]) {
    await setUp(page, callsign);
    await start(page);
    await visitSend(page, "Messages");
  }
  await there.getByLabel("Acknowledge messages").check();
  await air.deafen(true);
  await here.getByLabel("To", { exact: true }).fill("bravo");
  await here.getByLabel("Message", { exact: true }).fill("<b>Lunch?</b>");
  await click(here, "Send");
  await expect(letters(here)).toContainText("try 1 of 6");
  await expect(stationStatus(here)).toContainText("No audio from the microphone");
  // The first try has to have left the sound system's buffers before anyone can hear again.
  const channel = air.record("air");
  await expect.poll(() => secondsOfFinalSilence(channel), { intervals: [100] }).toBeGreaterThan(1);
  await air.deafen(false);
  await expect(there.getByRole("list", { name: "Conversations" })).toHaveCount(0);
  await expect(letters(here)).toContainText("delivered", { timeout: 60_000 });
  await expect(stationStatus(here)).toHaveText("Ready.");
  await there.getByRole("button", { name: /^ALPHA/ }).click();
  await expect(letters(there)).toHaveText([/^<b>Lunch\?<\/b>.*acknowledged/]);
});

test("a beacon keeps time without the page's timers, and nothing resumes after a reload", async ({ page }) => {
  const sent = [];
  const cable = await plugCable(page, { onWrite: (bytes) => sent.push(bytes) });
  await setUp(page, "Q1ABC", "KISS TNC or LoRa board");
  await click(page, "Start the station");
  await visitSend(page, "Packet");
  await click(page, "Transmit");
  await expect(page.getByRole("alert")).toContainText("only the form's example");
  await page.getByLabel("TNC2 text").fill(LINE);
  await visitSend(page, "Messages");
  await page.getByLabel("Acknowledge messages").check();
  await visitSend(page, "Beacons");
  await page.getByRole("button", { name: "Start the beacon" }).waitFor();
  // As in a hidden tab, but worse.
  await page.evaluate(() => (window.setTimeout = window.setInterval = window.requestAnimationFrame = () => 0));
  await page.getByRole("button", { name: "Start the beacon" }).dispatchEvent("click");
  await expect.poll(() => sent.length).toBe(1);
  await page.evaluate((now) => (Date.now = () => new Date().getTime() + now), 600_000);
  await expect.poll(() => sent.length).toBe(2);
  expect([sent[1], cable.log]).toEqual([sent[0], [""]]);

  await page.reload();
  await click(page, "Start the station");
  await expect(page.getByText("Ready.", { exact: true })).toBeVisible();
  await expect(page.getByRole("list", { name: "Beacons" })).toContainText("not running");
  await visitSend(page, "Messages");
  await expect(page.getByLabel("Acknowledge messages")).not.toBeChecked();
  await page.evaluate(() => window.fromBoard.unplug());
  await expect(page.getByRole("alert")).toContainText("unplugged");
  expect(sent.length).toBe(2);
});

test("KISS carries its own special bytes to Dire Wolf and back", async ({ page, scratch }) => {
  const [PORT, SPECIAL] = [8439, "<0xc0><0xdb><0xdc><0xdd><0xc0>"];
  scratch.write("direwolf.conf", `ADEVICE stdin file:FILE=sent.s16,FORMAT=raw\nARATE 48000\nAGWPORT 0\nKISSPORT ${PORT}\n`);
  const direwolf = spawn("direwolf", ["-t", "0"], { cwd: scratch.path(""), stdio: ["pipe", "ignore", "ignore"] });
  let socket;
  try {
    await expect(() => once((socket = connect(PORT, "127.0.0.1")), "connect")).toPass();
    await plugCable(page, { onWrite: (bytes) => socket.write(bytes) });
    await setUp(page, "Q1ABC", "KISS TNC or LoRa board");
    await click(page, "Start the station");
    await expect(page.getByText("Ready.", { exact: true })).toBeVisible();
    socket.on("data", (bytes) => page.evaluate((text) => window.fromBoard.bytes(text), bytes.toString("base64")));

    await transmit(page, `Q1ABC>APZSTU:>out${SPECIAL}`);
    const hex = () => scratch.run("sox -r 48000 sent.s16 sent.wav pad 0 1 && atest -h sent.wav").match(/(?<= )[0-9a-f]{2}(?= )/g).join(" ");
    await expect(() => expect(hex()).toContain("6f 75 74 c0 db dc dd c0")).toPass({ timeout: 20_000 });

    direwolf.stdin.write(readFileSync(scratch.record([`Q2XYZ>APRS:>in${SPECIAL}`])));
    await visit(page, "Listen");
    await expect(rows(page).first()).toContainText(/TNC.*Q2XYZ>APRS:>in/);
    await rows(page).first().click();
    await expect(page.locator(".bytes")).toContainText(/6en?c0·db·dc·dd·c0/);
  } finally {
    socket?.destroy();
    direwolf.kill("SIGKILL");
  }
});

test("a radio on VOX bars other sounds, in every tab and after a reload, until it is said to be off", async ({ page, context }) => {
  await setUp(page, "Q1ABC", "Radio, keyed by VOX");
  await page.reload();
  const other = await context.newPage();
  await other.goto(".");
  await click(other, "Play a demo");
  await expect(other.getByText("That sound could go on the air")).toBeVisible();
  await visitSend(page, "Packet");
  await click(page, "Play");
  await click(page, "The radio is off");
  await expect(other.getByText("That sound could go on the air")).toBeHidden();
  await click(other, "Play a demo");
  await expect(other.getByRole("button", { name: "Stop the demo" })).toBeVisible();
});

for (const [fault, cause] of [
  ["is muted", () => Object.defineProperty(MediaStreamTrack.prototype, "muted", { get: () => true })],
  ["has stopped giving samples", () => window.source.disconnect()],
]) {
  test(`no radio is keyed while the microphone ${fault}`, async ({ air, onAir, scratch }) => {
    const page = await onAir();
    const cable = await plugCable(page);
    await setUp(page, "Q1ABC", "Radio, keyed by RTS (Digirig)");
    await page.evaluate(() => {
      const { createMediaStreamSource } = AudioContext.prototype;
      AudioContext.prototype.createMediaStreamSource = function (stream) {
        return (window.source = createMediaStreamSource.call(this, stream));
      };
    });
    await start(page);
    // A decoded packet proves that the microphone worked until the fault.
    const packet = scratch.write("packet.wav", afsk({}));
    await visit(page, "Listen");
    await expect(async () => {
      await air.play(packet);
      await expect(rows(page).first()).toBeVisible({ timeout: 2000 });
    }).toPass();
    await page.evaluate(cause);
    // The guard trusts the last report of a clear channel for one second.
    await stationTicks(page, 1.5 * TICKS_PER_SECOND);
    await transmit(page, LINE);
    await visitSend(page, "Radio");
    await expect(page.getByText("Waiting for the microphone")).toBeVisible();
    expect(cable.log).not.toContain("RTS");
  });
}

test("a callsign typed in the packet form is not the station's", async ({ page }) => {
  await setUp(page, "Q1ABC");
  await visitSend(page, "Packet");
  await expect(page.getByLabel("TNC2 text")).toHaveValue(/^Q1ABC>/);
  await page.getByLabel("Your callsign").fill("Q2XYZ");
  await visitSend(page, "Radio");
  await page.reload();
  await expect(page.getByLabel("Your callsign")).toHaveValue("Q1ABC");
});
