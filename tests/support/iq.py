"""Writes a 48 kHz recording as each program would save it from the air: iq.py SOUND.wav FOLDER

It is on 144.800 MHz and 3 kHz off, and the centre is 144.750 MHz.
"""

import struct
import sys
from pathlib import Path

import numpy as np
from scipy import signal
from scipy.io import wavfile
from sigmf import SigMFFile

RATE, CENTRE = 240_000, 144_750_000
folder, audio = Path(sys.argv[2]), wavfile.read(sys.argv[1])[1].astype(float)
hz = 53_000 + signal.resample_poly(3000 * audio / np.abs(audio).max(), 5, 1)
iq = 0.4 * np.exp(2j * np.pi * np.cumsum(hz) / RATE)
parts = np.stack([iq.real, iq.imag], 1) + np.random.default_rng(1).normal(0.02, 0.02, (len(iq), 2))
cu8, cs16, cf32 = np.round(127.5 + 127.5 * parts).astype("u1"), (32767 * parts).astype("<i2"), parts.astype("<f4")

cu8.tofile(folder / "rtl.cu8")
cs16.tofile(folder / "plain.cs16")
cf32.tofile(folder / f"gqrx_20240102_030405_{CENTRE}_{RATE}_fc.raw")
for second, samples in enumerate([cs16, cu8, cs16.astype("<i4") << 16, cf32]):
    wavfile.write(folder / f"baseband_{CENTRE}Hz_03-04-0{second}_02-01-2024.wav", RATE, samples)
layout = struct.pack("<4sIHHIIHH", b"fmt ", 16, 1, 2, RATE, 4 * RATE, 4, 16)
rf64 = b"RF64\xff\xff\xff\xffWAVEds64" + struct.pack("<I28x", 28) + layout + b"data\xff\xff\xff\xff"
(folder / f"SDRSharp_20240102_030405Z_{CENTRE // 1000}kHz_IQ.wav").write_bytes(rf64 + cs16.tobytes())

for datatype, samples in [("cu8", cu8), ("ci16_le", cs16), ("cf32_le", cf32)]:
    samples.tofile(data := folder / f"{datatype}.sigmf-data")
    meta = SigMFFile(data_file=data, global_info={"core:datatype": datatype, "core:sample_rate": RATE})
    meta.add_capture(0, metadata={"core:frequency": CENTRE})
    meta.tofile(data.with_suffix(".sigmf-meta"))

# Slow enough to pass for sound, under a name that says nothing.
centred = signal.resample_poly(iq * np.exp(-2j * np.pi * 50_000 / RATE * np.arange(len(iq))), 1, 5)
wavfile.write(folder / "renamed.wav", 48_000, np.stack([centred.real, centred.imag], 1).astype("<f4"))
