// A room for sox to play sound through.
import { execFileSync } from "node:child_process";

const RATE = 48_000;

/** A dying echo, this many times as strong as the direct sound. */
function madeUp(strength) {
  let state = 1;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5;
  const tail = Array.from({ length: RATE / 5 }, (_, n) => (n < 100 ? 0 : random() * Math.exp((-14 * n) / RATE)));
  const scale = strength / Math.hypot(...tail);
  return tail.map((tap, n) => (n ? tap * scale : 1));
}

function measured(wav) {
  const bytes = execFileSync("sox", ["-V1", wav, "-t", "f32", "-r", String(RATE), "-", "trim", "0", "0.5"]);
  return [...new Float32Array(new Uint8Array(bytes).buffer)];
}

/** The sox effects that put a sound through some taps. */
function effects(scratch, taps) {
  const size = Math.hypot(...taps);
  return `gain -18 pad 0.5 0.5 fir ${scratch.write("room.txt", taps.map((tap) => tap / size).join("\n"))} norm -6`;
}

/** A radio across the desk: the measured response that ROOM_RESPONSE names, or else a made-up one. */
export const desk = (scratch) => effects(scratch, process.env.ROOM_RESPONSE ? measured(process.env.ROOM_RESPONSE) : madeUp(1));

/** Too far away to be heard without the training. */
export const backRow = (scratch) => effects(scratch, madeUp(8));
