// Stands in for navigator.bluetooth, with a KISS TNC behind it. It is as strict as Chrome is known to be.

/** Runs in the page. Writes go to `toTnc`, and `window.tnc` is the way back. */
export function installBluetooth() {
  const uuid = (number) => `0000000${number}-ba2a-46c9-ae49-01b0961f68bb`;
  const fail = (name, message) => Promise.reject(new DOMException(message, name));
  const device = new EventTarget();
  /** What a connection gave is dead once it has ended. */
  let link;

  /** Rejects a connection that is pending. */
  let abandon;

  function drop() {
    abandon?.();
    if (!link) return;
    link = undefined;
    device.dispatchEvent(new Event("gattserverdisconnected"));
  }

  async function connect() {
    if (!window.tnc.isInRange) return fail("NetworkError", "Connection attempt failed.");
    if (window.tnc.hangs) {
      await new Promise((resolve) => (abandon = resolve));
      abandon = undefined;
      window.tnc.abandonedCount++;
      return fail("AbortError", "Connection attempt aborted.");
    }
    const own = (link = { input: new EventTarget(), isSubscribed: false, isBusy: false });
    own.input.startNotifications = async () => (own.isSubscribed = true);
    async function write(bytes) {
      if (own !== link) return fail("NetworkError", "GATT Server is disconnected.");
      if (own.isBusy) return fail("NetworkError", "GATT operation already in progress.");
      if (bytes.length > 20) return fail("NotSupportedError", "GATT Error: invalid attribute length.");
      own.isBusy = true;
      await window.toTnc([...bytes]);
      own.isBusy = false;
      if (--window.tnc.writesLeft === 0) window.tnc.leave();
    }
    const { hasResponses } = window.tnc;
    const refuse = () => fail("NotSupportedError", "GATT operation not permitted.");
    const output = {
      properties: { write: hasResponses, writeWithoutResponse: !hasResponses },
      writeValueWithResponse: hasResponses ? write : refuse,
      writeValueWithoutResponse: hasResponses ? refuse : write,
    };
    const characteristics = { [uuid(2)]: output, [uuid(3)]: own.input };
    const service = { getCharacteristic: async (id) => characteristics[id] ?? fail("NotFoundError", id) };
    return { getPrimaryService: async (id) => (id === uuid(1) ? service : fail("NotFoundError", id)) };
  }

  window.tnc = {
    isInRange: true,
    /** Whether it offers the write with a response, or only the one without. */
    hasResponses: true,
    /** Whether connecting never ends until it is abandoned. */
    hangs: false,
    abandonedCount: 0,
    /** It goes out of range after this many more writes. */
    writesLeft: Infinity,
    leave() {
      this.isInRange = false;
      drop();
    },
    /** In notifications of 1 to 7 bytes, each a view into the middle of a buffer. */
    send(bytes) {
      const { buffer } = new Uint8Array(bytes);
      for (let at = 0, length = 1; at < bytes.length && link?.isSubscribed; at += length, length = (length % 7) + 1) {
        link.input.value = new DataView(buffer, at, Math.min(length, bytes.length - at));
        link.input.dispatchEvent(new Event("characteristicvaluechanged"));
      }
    },
  };
  device.gatt = { connect, disconnect: drop };
  const requestDevice = async ({ filters }) => (filters[0].services[0] === uuid(1) ? device : fail("NotFoundError", "User cancelled"));
  Object.defineProperty(navigator, "bluetooth", { value: { requestDevice } });
}
