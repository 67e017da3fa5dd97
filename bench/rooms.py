"""Recordings as a microphone hears them in rooms that were measured.

A folder of rooms holds their impulse responses, and those of small loudspeakers under speakers/.
The room and the loudspeaker stay the same through a recording. The transmitters, the noise and the
movement are simulated: a twentieth of the echo's energy is new for each transmission.
"""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import signal
from scipy.io import wavfile

import channels
from channels import RATE, Audio, butter

RESTLESS = 0.05
DIRECT_SECONDS = 0.005
BEFORE, AFTER = RATE // 5, RATE // 2
VOICE_BAND = [300.0, 3200.0]


def read(path: Path) -> Audio:
    rate, samples = wavfile.read(path)
    return signal.resample_poly(samples.astype(float), RATE, rate)


def response(path: Path) -> Audio:
    taps = read(path)[:RATE]
    return taps / np.linalg.norm(taps)


def disturbed(room: Audio, rng: Generator) -> Audio:
    """The same room with a little of its echo replaced by echo of the same envelope."""
    late = room * (np.arange(len(room)) > DIRECT_SECONDS * RATE)
    envelope = np.sqrt(np.abs(signal.fftconvolve(late**2, np.ones(240) / 240, "same"))) * (late != 0)
    fresh = butter(rng.normal(size=len(room)), 2, [500, 3000], "bandpass") * envelope
    fresh *= np.linalg.norm(butter(late, 2, [500, 3000], "bandpass")) / np.linalg.norm(fresh)
    return room + (np.sqrt(1 - RESTLESS) - 1) * late + np.sqrt(RESTLESS) * fresh


def squelched(frame: bytes, rng: Generator) -> Audio:
    """What a handheld feeds its loudspeaker: some twist, a voice band and a little distortion."""
    x = channels.transmit(frame, rng)
    twist = rng.integers(4)
    if twist == 0:
        x = butter(x, 1, 1000, "lowpass")
    elif twist == 1:
        x = butter(x, 1, 2500, "highpass")
    x = butter(x, 2, VOICE_BAND, "bandpass")
    return np.tanh(x / np.max(np.abs(x))) * rng.uniform(0.6, 1)


def unsquelched(frame: bytes, rng: Generator) -> Audio:
    """A strong station through an FM receiver that hisses before and after it."""
    x = channels.transmit(frame, rng)
    if rng.integers(2):
        x = butter(x, 1, 4000, "highpass")
    x = channels.fm_link(np.pad(x, (BEFORE, AFTER)), 25, (False, True), rng)
    return np.tanh(x / np.max(np.abs(x)))


@dataclass
class Room:
    """One measured position, with its own random numbers."""

    path: Path
    rng: Generator

    def hear(self, sounds: list[Audio], noise_db: float, *, pauses: bool = True) -> Audio:
        """`noise_db` is the signal over the room's noise, from 550 to 2950 Hz."""
        speakers = sorted((self.path.parent / "speakers").glob("*.wav"))
        speaker, room = response(speakers[self.rng.integers(len(speakers))]), response(self.path)
        before, after = (BEFORE, AFTER) if pauses else (0, 0)
        played = [signal.fftconvolve(sound, speaker) for sound in sounds]
        lengths = [before + len(part if pauses else sound) + after for part, sound in zip(played, sounds, strict=True)]
        audio, powers = np.zeros(sum(lengths) + 3 * RATE), []
        for part, start, length in zip(played, np.cumsum([0, *lengths]), lengths, strict=False):
            heard = signal.fftconvolve(part, disturbed(room, self.rng))
            powers.append(np.mean(heard[: len(part)] ** 2))
            heard = heard[: length - before] if pauses else heard
            audio[start + before : start + before + len(heard)] += heard
        audio = audio[: sum(lengths)]
        noise = butter(self.rng.normal(size=len(audio)), 1, 500, "lowpass")
        in_band = np.mean(butter(noise, 4, [550, 2950], "bandpass") ** 2)
        return audio + noise * np.sqrt(np.mean(powers) / in_band / 10 ** (noise_db / 10))

    def write(self, folder: Path, frames: list[bytes], audio: Audio) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / self.path.name
        path.with_suffix(".hex").write_text("".join(frame.hex() + "\n" for frame in frames))
        wavfile.write(path, RATE, (audio / np.max(np.abs(audio)) * 26000).astype(np.int16))
        return path


def measured(folder: Path, seed: int) -> list[Room]:
    paths = sorted(folder.glob("*.wav"))
    if not paths:
        raise SystemExit(f"{folder} has no room responses")
    return [Room(path, np.random.default_rng([seed, zlib.crc32(path.stem.encode())])) for path in paths]


def radio(
    room: Room, out: Path, count: int = 10, *, noise_db: float = 22, open_squelch: bool = False, long_too: bool = False
) -> Path:
    """A radio on the desk. Every frame has its own transmitter; with `long_too`, every fifth may be long."""
    frames = [channels.random_frame(room.rng, 236 if long_too and i % 5 == 0 else 45) for i in range(count)]
    sounds = [(unsquelched if open_squelch else squelched)(frame, room.rng) for frame in frames]
    return room.write(out, frames, room.hear(sounds, noise_db, pauses=not open_squelch))


def laptop(room: Room, out: Path, recording: Path, noise_db: float = 22) -> Path:
    """A recording with a NAME.hex, played by a sound card that is up to 50 ppm off."""
    sound = read(recording)
    times = np.arange(len(sound))
    sound = np.interp(times * (1 + room.rng.uniform(-50e-6, 50e-6)), times, sound / np.max(np.abs(sound)))
    frames = [bytes.fromhex(line) for line in recording.with_suffix(".hex").read_text().split()]
    return room.write(out, frames, room.hear([np.tanh(sound)], noise_db))
