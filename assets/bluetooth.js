// A KISS TNC over Bluetooth Low Energy.

const [SERVICE, TO_TNC, FROM_TNC] = [1, 2, 3].map((number) => `0000000${number}-ba2a-46c9-ae49-01b0961f68bb`);
/** Web Bluetooth does not tell how much a write may hold, and this much always fits. */
const PIECE_LEN = 20;
/** The wait before each try at reconnecting. The last is repeated. */
const WAITS_MS = [500, 1000, 2000, 5000];

export const hasBluetooth = () => "bluetooth" in navigator;

/**
 * Resolves to null if the user chooses none.
 * @param {AbortSignal} cancellation Ends a first connection that hangs.
 * @param {(bytes: Uint8Array) => void} onBytes @param {(isUp: boolean) => void} onLink
 */
export async function openTnc(cancellation, onBytes, onLink) {
  const device = await navigator.bluetooth.requestDevice({ filters: [{ services: [SERVICE] }] }).catch((error) => {
    if (error.name !== "NotFoundError" || /adapter/i.test(error.message)) throw error;
  });
  const gatt = device?.gatt;
  if (!device || !gatt || cancellation.aborted) return null;
  // Disconnecting is how Web Bluetooth abandons a pending connection.
  cancellation.addEventListener("abort", () => gatt.disconnect());
  const closed = new AbortController();
  /** Of the connection that is up. Each has its own. @type {BluetoothRemoteGATTCharacteristic | undefined} */
  let output;

  /** @param {Event} event */
  function hear({ target }) {
    const { value } = /** @type {BluetoothRemoteGATTCharacteristic} */ (target);
    if (value && !closed.signal.aborted) onBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  }

  const connect = async () => {
    const service = await (await gatt.connect()).getPrimaryService(SERVICE);
    const [input, ready] = [await service.getCharacteristic(FROM_TNC), await service.getCharacteristic(TO_TNC)];
    input.addEventListener("characteristicvaluechanged", hear);
    await input.startNotifications();
    output = ready;
  };

  const reconnect = async () => {
    // A try that fails is reported as another loss.
    if (!output) return;
    output = undefined;
    onLink(false);
    for (let tries = 0; !output && !closed.signal.aborted; tries++) {
      await new Promise((resolve) => setTimeout(resolve, WAITS_MS[tries] ?? WAITS_MS.at(-1)));
      if (!closed.signal.aborted) await connect().catch(() => gatt.disconnect());
    }
    if (closed.signal.aborted) gatt.disconnect();
    else onLink(true);
  };

  await connect().catch((error) => (gatt.disconnect(), Promise.reject(error)));
  device.addEventListener("gattserverdisconnected", reconnect, { signal: closed.signal });
  return {
    /** Resolves to false when out of range, and rejects if only a part may have gone. @param {Uint8Array} bytes */
    async write(bytes) {
      const own = output;
      if (!own) return false;
      for (let at = 0; at < bytes.length; at += PIECE_LEN) {
        const piece = bytes.slice(at, at + PIECE_LEN);
        // A response confirms each piece, but some TNCs offer only the write without one.
        await (own.properties.write ? own.writeValueWithResponse(piece) : own.writeValueWithoutResponse(piece));
      }
      return true;
    },
    close() {
      closed.abort();
      output = undefined;
      gatt.disconnect();
    },
  };
}
