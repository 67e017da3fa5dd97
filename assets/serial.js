// Web Serial for the page. esptool-js stands behind four calls, and loads on first use.
// Every failure leaves as an Error whose name is one of those that src/serial.rs knows.

const SLOW_BAUD = 115_200;
const FAST_BAUD = 460_800;
/** The default of 255 bytes overruns whenever the page is busy for a moment. */
const BUFFER_SIZE = 1 << 16;
/** Faults on the line, after which a port has a fresh stream to read. */
const RECOVERABLE = ["BufferOverrunError", "FramingError", "ParityError", "BreakError"];

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
/** @param {string} name @param {unknown} cause */
const fault = (name, cause) => Object.assign(new Error(cause instanceof Error ? cause.message : String(cause)), { name });

export const hasSerial = () => "serial" in navigator;

export const choosePort = () => navigator.serial.requestPort().catch((cause) => Promise.reject(fault("NoPort", cause)));

/** A board with USB of its own leaves during a reset, and comes back as another port. @param {SerialPort} port */
export async function findAgain(port) {
  const identity = JSON.stringify(port.getInfo());
  for (let tries = 0; tries < 12; tries++) {
    await sleep(250);
    const twins = (await navigator.serial.getPorts()).filter((other) => JSON.stringify(other.getInfo()) === identity);
    // With two alike, the wrong one could be flashed.
    if (twins.length === 1) return twins[0];
  }
  throw fault("Lost", "it did not come back");
}

/** @param {SerialPort} port */
async function open(port, baudRate = SLOW_BAUD) {
  await port.open({ baudRate, bufferSize: BUFFER_SIZE }).catch((cause) => {
    throw fault(port.connected === false ? "Lost" : "Busy", cause);
  });
}

class Loader {
  chip = "";
  description = "";
  mac = "";
  flashSize = 0;
  isLocked = false;
  isFast = false;
  #isLost = false;
  /** @type {(error: Error) => void} */
  #interrupt = () => {};
  #onDisconnect = () => {
    this.#isLost = true;
    // The call that was under way goes on by itself, and must not reach the port if that comes back.
    this.#esp.transport.device.removeEventListener("disconnect", this.#onDisconnect);
    this.#esp.transport.updateDevice(/** @type {SerialPort} */ (new EventTarget()));
    this.#interrupt(fault("Lost", "the port has gone"));
  };
  #esp;

  /** @param {typeof import("esptool-js")} esptool @param {SerialPort} port @param {boolean} fast */
  constructor({ ESPLoader, Transport }, port, fast) {
    this.#esp = new ESPLoader({
      transport: new Transport(port),
      baudrate: fast ? FAST_BAUD : SLOW_BAUD,
      serialOptions: { bufferSize: BUFFER_SIZE },
      terminal: { clean() {}, write() {}, writeLine() {} },
    });
    this.isFast = fast;
    this.#esp.FLASH_READ_TIMEOUT = this.#esp.DEFAULT_TIMEOUT;
    port.addEventListener("disconnect", this.#onDisconnect);
  }

  /** Gives up at once when the cable is pulled. @template T @param {string} name @param {() => Promise<T>} work */
  async #guard(name, work) {
    /** @type {Promise<never>} */
    const lost = new Promise((_, reject) => (this.#interrupt = reject));
    try {
      if (this.#isLost) this.#onDisconnect();
      return await Promise.race([lost, work()]);
    } catch (cause) {
      throw fault(this.#isLost || !this.#esp.transport.device.readable ? "Lost" : name, cause);
    }
  }

  /** Resets the board into its boot loader, if its wiring allows, and starts Espressif's faster loader there. */
  async start() {
    const esp = this.#esp;
    await this.#guard("Silent", () => esp.connect("default_reset", 2));
    if (esp.secureDownloadMode) throw fault("Locked", "secure download mode");
    await this.#guard("Garbled", async () => {
      [this.chip, this.description] = [esp.chip.CHIP_NAME, await esp.chip.getChipDescription(esp)];
      [this.mac, this.isLocked] = [await esp.chip.readMac(esp), await this.#readLocks()];
      await esp.chip.postConnect?.(esp);
      await esp.runStub();
    });
    // This falls back to the slow rate by itself, but only on a board that it can reset.
    if (this.isFast) await this.#guard("TooFast", () => esp.changeBaud());
    this.isFast = esp.transport.baudrate === FAST_BAUD;
    const size = await this.#guard("Garbled", () => esp.detectFlashSize());
    this.flashSize = size ? esp.flashSizeBytes(/** @type {import("esptool-js").FlashSizeValues} */ (size)) : 0;
  }

  /** Whether the flash is encrypted or only signed firmware boots. Plain firmware would then never start. */
  async #readLocks() {
    /** @param {number} bits */
    const isOdd = (bits) => bits.toString(2).replaceAll("0", "").length % 2 === 1;
    if (this.chip === "ESP8266") return false;
    if (this.chip !== "ESP32") {
      const { flashCryptCnt, parsedFlags } = await this.#esp.getSecurityInfo();
      return isOdd(flashCryptCnt) || parsedFlags.SECURE_BOOT_EN;
    }
    // The classic chip has no such command, so its fuses are read: FLASH_CRYPT_CNT, then ABS_DONE_0 and 1.
    const fuses = 0x3ff5a000;
    return isOdd(((await this.#esp.readReg(fuses)) >> 20) & 0x7f) || Boolean((await this.#esp.readReg(fuses + 0x18)) & 0x30);
  }

  /** @param {number} offset @param {number} length */
  read(offset, length) {
    const { transport } = this.#esp;
    return this.#guard("Garbled", async () => {
      try {
        const bytes = await this.#esp.readFlash(offset, length);
        // A digest follows the data, and would be taken for the next reply.
        await transport.read(this.#esp.DEFAULT_TIMEOUT);
        return bytes;
      } catch (cause) {
        // The chip waits until every byte is acknowledged, even those that were lost.
        await transport.write(new Uint8Array(Uint32Array.of(length).buffer));
        await transport.drainInput(300, 10_000);
        throw cause;
      }
    });
  }

  /** In hexadecimal. @param {number} offset @param {number} length */
  md5(offset, length) {
    return this.#guard("Garbled", () => this.#esp.flashMd5sum(offset, length));
  }

  /** @param {number} address @param {Uint8Array} data */
  write(address, data) {
    const asItIs = /** @type {const} */ ({ flashMode: "keep", flashFreq: "keep", flashSize: "keep", eraseAll: false });
    return this.#guard("Garbled", () => this.#esp.writeFlash({ fileArray: [{ address, data }], compress: true, ...asItIs }));
  }

  async close() {
    this.#esp.transport.device.removeEventListener("disconnect", this.#onDisconnect);
    await this.#esp.transport.disconnect().catch(() => {});
  }
}

/** One try at reaching a board's boot loader. @param {SerialPort} port @param {boolean} fast */
export async function openLoader(port, fast) {
  const esptool = await import(new URL("vendor/esptool/bundle.js", document.baseURI).href);
  // Opened here first, so that a port which is taken is not mistaken for a board that is silent.
  await open(port);
  await port.close();
  const loader = new Loader(esptool, port, fast);
  await loader.start().catch(async (cause) => {
    await loader.close();
    throw cause;
  });
  return loader;
}

/**
 * Passes on what arrives at an open port. Returns what closes it.
 * @param {SerialPort} port @param {(bytes: Uint8Array | null) => void} onBytes Gets null if the port goes.
 */
function follow(port, onBytes) {
  /** @type {ReadableStreamDefaultReader<Uint8Array> | undefined} */
  let reader;
  let isOpen = true;
  const reading = (async () => {
    while (isOpen && port.readable) {
      reader = port.readable.getReader();
      try {
        for (let piece; !(piece = await reader.read()).done; ) onBytes(piece.value);
      } catch (cause) {
        if (cause instanceof WebAssembly.RuntimeError) reportError(cause);
        if (!RECOVERABLE.includes(/** @type {Error} */ (cause).name)) break;
      } finally {
        reader.releaseLock();
      }
    }
    await port.close().catch(() => {});
    if (isOpen) onBytes(null);
  })();
  return async () => {
    isOpen = false;
    await reader?.cancel().catch(() => {});
    await reading;
  };
}

/**
 * Passes on what a board prints.
 * @param {SerialPort} port @param {boolean} restart Whether to pulse the reset line first.
 * @param {(bytes: Uint8Array | null) => void} onBytes
 */
export async function openMonitor(port, restart, onBytes) {
  await open(port);
  const close = follow(port, onBytes);
  // RTS alone holds the chip in reset. DTR stays off, or it would wake in its boot loader again.
  for (const requestToSend of restart ? [true, false] : [false]) {
    await port.setSignals({ dataTerminalReady: false, requestToSend }).catch(() => {});
    await sleep(100);
  }
  return { close };
}

/**
 * A cable to a radio or a TNC. It lets go of the radio by itself, even if the rest of the page cannot.
 * @param {SerialPort} port @param {number} baud
 * @param {"RTS" | "DTR" | undefined} line The one that keys the radio, if any does.
 * @param {boolean} isRaised Whether both lines stay up instead.
 * @param {number} longestMs How long it may be keyed. @param {(bytes: Uint8Array | null) => void} onBytes
 */
export async function openCable(port, baud, line, isRaised, longestMs, onBytes) {
  await open(port, baud);
  const stopFollowing = follow(port, onBytes);
  const closed = new AbortController();
  /** @type {WritableStreamDefaultWriter<Uint8Array> | undefined} */
  let writer;
  let limit = 0;

  /** The other line stays low, as an AIOC needs. @param {boolean} on */
  async function key(on) {
    window.clearTimeout(limit);
    if (isRaised) return;
    const isOn = on && !closed.signal.aborted;
    if (isOn) limit = window.setTimeout(() => key(false).catch(close), longestMs);
    await port.setSignals({ requestToSend: isOn && line === "RTS", dataTerminalReady: isOn && line === "DTR" });
  }

  /** @param {Uint8Array} bytes */
  async function write(bytes) {
    if (!port.writable) throw fault("Lost", "the port has gone");
    const own = (writer = port.writable.getWriter());
    await own.write(bytes).finally(() => own.releaseLock());
  }

  async function close() {
    if (closed.signal.aborted) return;
    closed.abort();
    await key(false).catch(() => {});
    writer?.abort().catch(() => {});
    writer?.releaseLock();
    await stopFollowing();
  }

  for (const ending of ["pagehide", "crash"]) addEventListener(ending, close, { signal: closed.signal });
  // A dialog stops every timer for as long as it is open.
  for (const pause of ["beforeprint", "beforeunload", "dialog"]) addEventListener(pause, () => key(false).catch(close), { signal: closed.signal });
  // The system raises both lines when it opens a port. A TNC on Bluetooth has none to lower.
  await key(false).catch(async (cause) => line && (await close(), Promise.reject(cause)));
  return { key, write, close };
}
