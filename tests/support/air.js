// A sound system of the test's own, PulseAudio with no hardware, that real browsers play into and record from.
// What is played to "air", the default output, arrives at the microphone. What is played to "cable" does not.
import { execFile, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";

export async function openAir() {
  const home = mkdtempSync(`${tmpdir()}/air-`);
  const env = { ...process.env, PULSE_SERVER: `unix:${home}/socket` };
  const modules = [
    ...["air", "cable"].map((name) => `null-sink sink_name=${name} rate=48000 norewinds=1 sink_properties=device.description=${name}`),
    "remap-source master=air.monitor source_name=microphone",
    `native-protocol-unix socket=${home}/socket auth-anonymous=1`,
  ].map((module) => `--load=module-${module}`);
  const options = ["-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm", ...modules];
  const server = spawn("pulseaudio", options, { env: { ...process.env, HOME: home, XDG_RUNTIME_DIR: home }, stdio: "ignore" });
  /** @type {import("node:child_process").ChildProcess[]} */
  const children = [server];
  /** @param {string} command @param {string[]} args */
  const run = (command, ...args) => promisify(execFile)(command, args, { env });
  while (!existsSync(`${home}/socket`) && server.exitCode === null) await setTimeout(50);
  await run("pactl", "set-default-sink", "air");
  await run("pactl", "set-default-source", "microphone");
  return {
    env,
    /** Options with which Playwright's Chromium uses it. */
    chromium: { env, args: ["--use-fake-ui-for-media-stream"], ignoreDefaultArgs: ["--mute-audio"] },
    /** @param {string} wav */
    play: (wav) => run("paplay", "--latency-msec=500", wav),
    /** @param {boolean} isDeaf */
    deafen: (isDeaf) => run("pactl", "set-source-mute", "microphone", isDeaf ? "1" : "0"),
    /** Mono 16-bit samples at 48 kHz, in pieces as they leave an output. @param {string} output */
    record(output) {
      const format = ["--format=s16le", "--rate=48000", "--channels=1", "--latency-msec=10"];
      const recorder = spawn("parec", ["-d", `${output}.monitor`, ...format], { env });
      /** @type {Buffer[]} */
      const pieces = [];
      children.push(recorder);
      recorder.stdout.on("data", (piece) => pieces.push(piece));
      return pieces;
    },
    close() {
      children.forEach((child) => child.kill("SIGKILL"));
      rmSync(home, { recursive: true, force: true });
    },
  };
}
