// Moves samples into the Rust receiver, and its frames, bursts, carrier detect and samples out to the page.

/** Samples of each side in one message to the page, for its meter and spectrogram. */
const BATCH = 1024;

/**
 * @typedef {object} Modem The exports of crates/worklet.
 * @property {WebAssembly.Memory} memory
 * @property {(rate: number, repair: boolean, baud: number) => number} start
 * @property {(side: number) => number} input
 * @property {(length: number) => number} splice
 * @property {(side: number) => number} spliced
 * @property {(length: number) => number} process
 * @property {() => number} burst
 * @property {() => number} report
 * @property {() => number} carrier
 */

class Receiver extends AudioWorkletProcessor {
  batch = new Float32Array(2 * BATCH);
  filled = 0;
  /** Batches until the receiver has had time to find a carrier. */
  warming = sampleRate / BATCH;
  samples = new Float32Array();

  /** @param {{processorOptions: [ArrayBuffer, boolean, number]}} options The module's bytes, whether to repair, and the baud rate. */
  constructor({ processorOptions: [bytes, repair, baud] }) {
    super();
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    this.modem = /** @type {Modem} */ (/** @type {unknown} */ (exports));
    if (!this.modem.start(sampleRate, repair, baud)) throw new RangeError(`cannot work at ${sampleRate} Hz`);
    this.inputs = [0, 1].map((side) => this.modem.input(side) / Float32Array.BYTES_PER_ELEMENT);
    this.spliced = [0, 1].map((side) => this.modem.spliced(side) / Float32Array.BYTES_PER_ELEMENT);
  }

  /** @param {Float32Array[][]} inputs */
  process([[left, right = left]]) {
    if (!left) return true;
    // A view goes empty when the module's memory grows.
    if (!this.samples.length) this.samples = new Float32Array(this.modem.memory.buffer);
    this.samples.set(left, this.inputs[0]);
    this.samples.set(right, this.inputs[1]);
    const count = this.modem.splice(left.length);
    for (let i = 0; i < count; i++) {
      this.batch[this.filled] = this.samples[this.spliced[0] + i];
      this.batch[BATCH + this.filled] = this.samples[this.spliced[1] + i];
      if (++this.filled === BATCH) this.postBatch();
    }
    const length = this.modem.process(count);
    if (length) this.port.postMessage(this.report(length));
    const burstLength = this.modem.burst();
    if (burstLength) this.port.postMessage(this.report(burstLength).buffer);
    return true;
  }

  /** @param {number} length */
  report(length) {
    return new Uint8Array(this.modem.memory.buffer, this.modem.report(), length).slice();
  }

  postBatch() {
    this.filled = 0;
    this.port.postMessage(this.batch);
    if (--this.warming < 0) this.port.postMessage(Boolean(this.modem.carrier()));
  }
}

registerProcessor("receiver", Receiver);
