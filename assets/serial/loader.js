// An ESP32's boot loader. esptool-js stands behind four calls, and loads on first use.
import { BUFFER_SIZE, SLOW_BAUD, fault, open, setLines } from "./port.js";

const FAST_BAUD = 460_800;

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
    const transport = new Transport(port);
    // Its own sets both lines in one call, which leaves RTS behind on Windows.
    transport.setSignals = (dtr, rts) => setLines(transport.device, { dtr: Boolean(dtr), rts: Boolean(rts) });
    this.#esp = new ESPLoader({
      transport,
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
