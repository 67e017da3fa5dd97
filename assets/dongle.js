// All that the page asks of @jtarrio/webrtlsdr, which loads on first use.

/** Samples in one read, and the reads that are kept waiting, so that the dongle always has somewhere to put them. */
const READ_LEN = 1 << 16;
const READS = 4;

/** @typedef {import("@jtarrio/webrtlsdr/rtlsdr.js").RtlDevice} RtlDevice */

/** It remembers the user's choice. @type {import("@jtarrio/webrtlsdr/rtlsdr.js").RtlDeviceProvider | undefined} */
let provider;
/** The dongle takes one command at a time. @type {Promise<unknown>} */
let commands = Promise.resolve();

/** @template T @param {() => Promise<T>} command */
function inTurn(command) {
  const done = commands.then(command);
  commands = done.catch(() => {});
  return done;
}

/** Forgets the device, which may be gone for good. @param {string} name @param {unknown} cause */
function fault(name, cause) {
  provider = undefined;
  return Object.assign(new Error(String(cause)), { name });
}

/** @param {any} error */
function nameOf(error) {
  if (error.name === "RadioError.NoUsbSupport") return "NoUsb";
  // The driver takes any other tuner for an R828D, and then finds nothing at that chip's I2C address.
  if (error.name === "RadioError.UnsupportedDevice" || /value=0x74 .*stall/.test(error.cause?.message)) return "Unsupported";
  if (error.name === "NotFoundError") return "NotChosen";
  // Opening is denied on Windows and without permission on Linux. Claiming fails under Linux's own driver.
  return error.name === "SecurityError" || error.cause?.name === "NetworkError" ? "Held" : "Lost";
}

/**
 * @param {number} rate @param {number} centreHz @param {number} gainDb
 * @param {(samples: Uint8Array | Error) => void} onSamples
 */
export async function openDongle(rate, centreHz, gainDb, onSamples) {
  const library = await import(new URL("vendor/webrtlsdr/rtlsdr.js", document.baseURI).href);
  /** @type {RtlDevice | undefined} */
  let opened;
  const device = await inTurn(async () => {
    opened = await /** @type {NonNullable<typeof provider>} */ (provider ??= new library.RTL2832U_Provider()).get();
    await opened.setSampleRate(rate);
    await opened.setCenterFrequency(centreHz);
    await opened.setGain(gainDb);
    await opened.resetBuffer();
    return opened;
  }).catch((error) => {
    opened?.close().catch(() => {});
    throw fault(nameOf(error), error);
  });

  let isOpen = true;
  async function read() {
    while (isOpen) {
      const { data } = await device.readSamples(READ_LEN);
      if (isOpen) onSamples(new Uint8Array(data).slice());
    }
  }
  Promise.all(Array.from({ length: READS }, read)).catch((error) => isOpen && onSamples(fault("Lost", error)));
  return {
    /** @param {number} db */
    setGain: (db) => void inTurn(() => device.setGain(db)).catch(() => {}),
    close() {
      isOpen = false;
      inTurn(() => device.close()).catch(() => {});
    },
  };
}
