"""Puts audio on an FM carrier, as a dongle would give it, and counts the frames that come back.

    iq.py [RECORDINGS]    with a folder of real recordings, or else with simulated ones

It fails unless every frame of a strong signal is heard, and a fading one gives 1.5 times Dire Wolf's frames.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal
from scipy.io import wavfile

import channels
import peers
from channels import RATE, Audio

IQ_RATE, OFFSET, NEIGHBOUR = 960_000, -200_000, 25_000
STEP = IQ_RATE // RATE
Iq = NDArray[np.complex64]


def carrier(audio: Audio, hz: float) -> Iq:
    """With a deviation of 3 kHz at all but the rarest peaks."""
    deviation = signal.resample_poly(3000 * np.clip(audio / np.quantile(np.abs(audio), 0.995), -1.5, 1.5), STEP, 1)
    return np.exp(2j * np.pi * np.cumsum(hz + deviation) / IQ_RATE).astype(np.complex64)


def levelled(audio: Audio) -> Audio:
    """Each transmitter has its own deviation, however faintly it was recorded."""
    power = signal.fftconvolve(audio**2, np.ones(RATE // 10), "same")
    return audio / np.sqrt(np.maximum(power, 1e-7 * power.max()))


def noise(count: int, cnr_db: float, rng: Generator) -> Iq:
    """So far under a carrier of 1, in 12 kHz."""
    sigma = np.sqrt(IQ_RATE / 12_000 / 2 / 10 ** (cnr_db / 10))
    return (sigma * rng.standard_normal(2 * count, np.float32)).astype(np.float32).view(np.complex64)


def cu8(iq: Iq, level: float) -> bytes:
    """With a dongle's spike at the centre."""
    parts = (level * iq + (0.03 - 0.02j)).astype(np.complex64).view(np.float32)
    return np.clip(np.round(127.5 + 127.5 * parts), 0, 255).astype(np.uint8).tobytes()


def decode(path: Path) -> peers.Score:
    return peers.ours(path, "--iq", "cu8", "--rate", str(IQ_RATE), "--offset", str(OFFSET))


def beside_a_neighbour(recording: Path, mistuning: float, folder: Path, rng: Generator) -> bool:
    plain, path = folder / "plain.wav", folder / "air.cu8"
    peers.run("sox", "-V1", "-R", recording, "-r", str(RATE), "-b", "16", plain, "remix", "1", "gain", "-3")
    audio = wavfile.read(plain)[1].astype(float)
    audio = np.pad(levelled(audio - audio.mean()), RATE // 5)
    voice = channels.butter(rng.normal(size=len(audio)), 4, [300, 2500], "bandpass")
    neighbour = 10 ** (30 / 20) * carrier(voice, OFFSET + NEIGHBOUR * rng.choice([-1, 1]))
    path.write_bytes(cu8(carrier(audio, OFFSET + mistuning) + neighbour + noise(STEP * len(audio), 30, rng), 0.025))
    path.with_suffix(".hex").write_text("\n".join(peers.sent(recording)))
    score, sent = decode(path), len(peers.sent(recording))
    print(f"{recording.stem}, {mistuning:+.0f} Hz off: {score.right} of {sent}, {score.false} false")
    return score.right == sent and not score.false


def textbook(iq: Iq) -> Audio:
    """Tuned exactly, filtered to 12 kHz, and then the phase from each sample to the next."""
    centred = iq * np.exp(-2j * np.pi * OFFSET / IQ_RATE * np.arange(len(iq)))
    narrow = signal.lfilter(signal.firwin(65, 6000, fs=RATE), 1, signal.resample_poly(centred, 1, STEP))
    return np.angle(narrow[1:] * narrow[:-1].conj()) / np.pi


def fading(folder: Path, rng: Generator, count: int) -> bool:
    """From 10 dB over the noise down to 0. Our copy is also up to 8 kHz off."""
    frames, path, heard = [channels.random_frame(rng) for _ in range(count)], folder / "fading.cu8", []
    with path.open("wb") as out:
        for index, frame in enumerate(frames):
            sent = np.pad(carrier(channels.transmit(frame, rng), OFFSET), IQ_RATE // 10)
            hiss = noise(len(sent), 10 - 10 * index / count, rng)
            heard.append(textbook(sent + hiss))
            turn = np.exp(2j * np.pi * rng.uniform(-8000, 8000) / IQ_RATE * np.arange(len(sent)))
            out.write(cu8(sent * turn + hiss, 0.03))
    wavfile.write(path.with_suffix(".wav"), RATE, (32000 * np.concatenate(heard)).astype(np.int16))
    path.with_suffix(".hex").write_text("\n".join(frame.hex() for frame in frames))
    ours, peer = decode(path), peers.dire_wolf(path.with_suffix(".wav"))
    print(f"Fading, of {count}: ours {ours.right} ({ours.false} false), Dire Wolf behind a discriminator {peer.right}")
    return ours.right >= 1.5 * peer.right > 0


def main() -> None:
    rng = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if len(sys.argv) > 1:
            recordings = peers.recordings(Path(sys.argv[1]) / "1200")
        else:
            frames = [channels.random_frame(rng) for _ in range(3)]
            parts = [channels.pad(channels.transmit(frame, rng), rng) for frame in frames]
            recordings = 2 * [channels.write(folder / "simulated.wav", frames, parts, rng)]
        mistunings = np.linspace(-8000, 8000, len(recordings))
        passed = [
            beside_a_neighbour(file, mistuning, folder, rng)
            for file, mistuning in zip(recordings, mistunings, strict=True)
        ]
        if not all([*passed, fading(folder, rng, 100 if len(sys.argv) > 1 else 30)]):
            raise SystemExit("the FM receiver falls short")


if __name__ == "__main__":
    main()
