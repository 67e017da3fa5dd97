// A board on a USB-serial adapter. Its chip is the emulator; its reset wiring and its faults are here.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { installPort, named } from "./port.js";

export const FLASH_SIZE = 4 << 20;
const READ_COMMAND = Buffer.from([0xc0, 0x00, 0xd2]);
const BAUD_COMMAND = Buffer.from([0xc0, 0x00, 0x0f]);

export class Board {
  /** Whether DTR and RTS are wired to the boot and reset pins. */
  autoReset = true;
  /** Whether another program holds the port. */
  busy = false;
  /** Whether bytes sent faster than 115,200 baud are lost. */
  slowOnly = false;
  /** What to do to each of the coming reads: "flip" a bit, or "drop" some bytes. */
  readFaults = [];
  /** The cable is pulled once the page has sent this many more bytes. */
  pullAfter = Infinity;
  /** What the firmware prints when it starts. The firmware itself is not run. */
  bootLog = "";
  /** The lines that were on, after each change. */
  signals = [];
  baud = 0;
  /** How often it has been reset, and how often its twin has been opened. */
  resets = 0;
  twinOpenings = 0;
  /** What was sent to the firmware. */
  typed = "";

  #lines = "";
  #isStarting = false;
  #chipBaud = 115_200;
  #fault = null;
  #received = 0;

  static async attach(page, file, flash, { driver, revision = "0.4" }) {
    const board = Object.assign(new Board(), { page, file });
    writeFileSync(file, flash);
    const rom = `${process.env.ESP_FILES}/roms/esp32c3_rev300_rom.elf`;
    board.emulator = spawn("python3", ["tests/emulator/esp32c3.py", rom, file, revision], { stdio: ["ignore", "pipe", "inherit"] });
    const [port] = await Promise.race([once(board.emulator.stdout, "data"), once(board.emulator, "exit").then(() => [])]);
    if (!port) throw new Error("the emulator did not start; scripts/test installs what it needs");
    board.port = Number(port);
    await page.exposeFunction("toBoard", (kind, value) => board.#fromPage(kind, value));
    await page.addInitScript(installPort, driver);
    return board;
  }

  get flash() {
    return readFileSync(this.file);
  }

  /** As the buttons do: restarts the chip, into its boot loader or its firmware. */
  reset(toBootLoader) {
    this.#powerOff();
    this.resets++;
    if (!toBootLoader) return this.print(this.bootLog);
    this.print("rst:0x1 (POWERON),boot:0x5 (DOWNLOAD(USB/UART0/1))\r\nwaiting for download\r\n");
    this.chip = connect({ host: "127.0.0.1", port: this.port, noDelay: true });
    this.chip.on("data", (bytes) => this.print(this.#spoil(bytes))).on("error", () => {});
  }

  print(bytes) {
    return this.tell("bytes", Buffer.from(bytes).toString("base64"));
  }

  tell(what, value) {
    return this.page.evaluate(([what, value]) => window.fromBoard[what](value), [what, value]).catch(() => {});
  }

  unplug() {
    this.#powerOff();
    this.pullAfter = Infinity;
    return this.tell("unplug");
  }

  stop() {
    this.#powerOff();
    this.emulator.kill();
  }

  #powerOff() {
    this.chip?.destroy();
    [this.chip, this.#chipBaud] = [null, 115_200];
  }

  #fromPage(kind, value) {
    if (kind === "open") {
      this.baud = value;
      return !this.busy;
    }
    if (kind === "lines") return this.#setLines(named(value));
    if (kind === "settled") return this.#start();
    if (kind === "twin opened") return this.twinOpenings++;
    const bytes = Buffer.from(value, "base64");
    if ((this.pullAfter -= bytes.length) < 0) return void this.unplug();
    if (this.baud !== this.#chipBaud || (this.slowOnly && this.baud > 115_200)) return;
    if (bytes.subarray(0, 3).equals(BAUD_COMMAND)) this.#chipBaud = 460_800;
    if (bytes.subarray(0, 3).equals(READ_COMMAND)) [this.#fault, this.#received] = [this.readFaults.shift(), 0];
    if (this.chip) this.chip.write(bytes);
    else this.typed += bytes;
  }

  /** The usual two transistors: RTS alone holds the chip in reset, and DTR alone holds its boot pin low. */
  #setLines(lines) {
    if (lines === this.#lines) return;
    this.#isStarting ||= this.#lines === "RTS";
    this.#lines = lines;
    this.signals.push(lines || "none");
  }

  /** A capacitor on its reset pin lets the other line follow before the chip reads its boot pin. */
  #start() {
    if (this.autoReset && this.#isStarting && this.#lines !== "RTS") this.reset(this.#lines === "DTR");
    this.#isStarting = false;
  }

  #spoil(bytes) {
    // Past the reply's header, on a byte that SLIP gives no meaning.
    const at = bytes.findIndex((byte, i) => this.#received + i > 40 && byte < 0xc0);
    this.#received += bytes.length;
    if (!this.#fault || at < 0) return bytes;
    const fault = this.#fault;
    this.#fault = null;
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(fault === "flip" ? [bytes[at] ^ 1] : []), bytes.subarray(at + 1)]);
  }
}
