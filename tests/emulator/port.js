// Runs in the page: a navigator.serial with one port, whose other end is the test's Board.
// Chromium lists only real serial devices, so a test cannot hand it a pseudo-terminal.

export function installPort() {
  let receiver = null;
  const lost = () => new DOMException("The device has been lost.", "NetworkError");
  const port = Object.assign(new EventTarget(), {
    connected: true,
    readable: null,
    writable: null,
    getInfo: () => ({ usbVendorId: 0x10c4, usbProductId: 0xea60 }),
    async open({ baudRate }) {
      if (this.readable) throw new DOMException("The port is already open.", "InvalidStateError");
      if (!this.connected || !(await window.toBoard("open", baudRate))) throw new DOMException("Failed to open serial port.", "NetworkError");
      freshStream();
      this.writable = new WritableStream({ write: (bytes) => window.toBoard("write", btoa(String.fromCharCode(...bytes))) });
    },
    async setSignals(signals) {
      if (!this.connected) throw lost();
      await window.toBoard("signals", signals);
    },
    async close() {
      if (this.readable?.locked || this.writable?.locked) throw new TypeError("Cannot cancel a locked stream");
      this.readable = this.writable = receiver = null;
    },
  });
  function freshStream() {
    port.readable = new ReadableStream({ start: (controller) => void (receiver = controller), cancel: () => void (receiver = null) });
  }
  window.fromBoard = {
    bytes: (base64) => receiver?.enqueue(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))),
    overrun() {
      receiver.error(new DOMException("", "BufferOverrunError"));
      freshStream();
    },
    unplug() {
      receiver?.error(lost());
      port.readable = port.writable = receiver = null;
      port.connected = false;
      port.dispatchEvent(new Event("disconnect"));
    },
    plug: () => void (port.connected = true),
  };
  navigator.serial.requestPort = async () => port;
  navigator.serial.getPorts = async () => (port.connected ? [port] : []);
}
