// Choosing, opening and reading a serial port.
// Every failure leaves as an Error whose name is one of those that src/serial/mod.rs knows.

export const SLOW_BAUD = 115_200;
/** The default of 255 bytes overruns whenever the page is busy for a moment. */
export const BUFFER_SIZE = 1 << 16;
/** Faults on the line, after which a port has a fresh stream to read. */
const RECOVERABLE = ["BufferOverrunError", "FramingError", "ParityError", "BreakError"];

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
/** @param {string} name @param {unknown} cause */
export const fault = (name, cause) => Object.assign(new Error(cause instanceof Error ? cause.message : String(cause)), { name });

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
export async function open(port, baudRate = SLOW_BAUD) {
  await port.open({ baudRate, bufferSize: BUFFER_SIZE }).catch((cause) => {
    throw fault(port.connected === false ? "Lost" : "Busy", cause);
  });
}

/**
 * Passes on what arrives at an open port. Returns what closes it.
 * @param {SerialPort} port @param {(bytes: Uint8Array | null) => void} onBytes Gets null if the port goes.
 */
export function follow(port, onBytes) {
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
