// A transmitter with faults to order. It shares no code with the page.

const RATE = 48_000;
const FLAG = [0, 1, 1, 1, 1, 1, 1, 0];

function frameBits(fcsError) {
  const address = (call, last) => [...[...call.padEnd(6)].map((c) => c.charCodeAt(0) << 1), 0x60 | last];
  const bytes = [...address("APRS", 0), ...address("N0CALL", 1), 0x03, 0xf0, ...Buffer.from(">Testing 1234567890")];
  const lowFirst = (value, count) => Array.from({ length: count }, (_, i) => (value >> i) & 1);
  const data = bytes.flatMap((byte) => lowFirst(byte, 8));
  const fcs = data.reduce((crc, bit) => (crc >> 1) ^ ((crc ^ bit) & 1 ? 0x8408 : 0), 0xffff) ^ 0xffff ^ fcsError;
  return [...[...data, ...lowFirst(fcs, 16)].join("").replaceAll("11111", "111110")].map(Number);
}

/** A WAV file. `noise` and `hum` are amplitudes beside a stronger tone of 0.5, and `gain` comes last. */
export function afsk({
  tones = [1200, 2200], baud = 1200, twistDb = 0, flags = 30, fcsError = 0, noise = 0.01, hum = 0, gain = 0.25, copies = 1,
}) {
  const bits = [...Array(flags).fill(FLAG).flat(), ...frameBits(fcsError), ...FLAG, ...FLAG, ...FLAG];
  const levels = [-twistDb, twistDb].map((db) => 0.5 * 10 ** (Math.min(db, 0) / 20));
  const clean = Array(RATE / 4).fill(0);
  let [tone, phase, samples] = [0, 0, 0];
  bits.forEach((bit, index) => {
    tone ^= 1 - bit;
    for (; samples < ((index + 1) * RATE) / baud; samples++) {
      clean.push(levels[tone] * Math.sin((phase += (2 * Math.PI * tones[tone]) / RATE)));
    }
  });
  let seed = 1;
  const uniform = () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
  const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const audio = Float32Array.from([...Array(copies).fill(clean).flat(), ...Array(RATE / 4).fill(0)], (sample, n) =>
    Math.max(-1, Math.min(1, gain * (sample + noise * gaussian() + hum * Math.sin((2 * Math.PI * 50 * n) / RATE)))),
  );
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const format = words(16, 3 | (1 << 16), RATE, 4 * RATE, 4 | (32 << 16));
  const chunks = ["RIFF", words(36 + audio.byteLength), "WAVEfmt ", format, "data", words(audio.byteLength), audio.buffer];
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)));
}
