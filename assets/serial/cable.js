// The serial cable that keys a radio or reaches a TNC.
import { fault, follow, open, setLines } from "./port.js";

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
    await setLines(port, { rts: isOn && line === "RTS", dtr: isOn && line === "DTR" }, line === "DTR");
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
