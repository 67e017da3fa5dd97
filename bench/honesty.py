"""How often the receiver reports a frame that nobody sent."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy.io import wavfile

import channels
import peers
from channels import RATE, Audio

# How far along each model's scale about half of the frames are lost.
THRESHOLDS = {
    "white": 0.92,
    "fm-flat": 0.70,
    "fm-matched": 0.54,
    "fm-deemphasis": 0.58,
    "fm-preemphasis": 0.59,
    "cheap-tracker": 0.93,
    "speaker": 0.69,
}
BATCH = 200
WORDS = [
    "this",
    "is",
    "net",
    "control",
    "calling",
    "any",
    "station",
    "with",
    "traffic",
    "please",
    "come",
    "now",
    "weather",
    "report",
    "over",
]


def at_threshold(folder: Path, seed: int, count: int) -> None:
    """Every fifth frame may be long, since long frames hold the most errors."""
    print("\n| At the threshold | Sent | Right | False |\n|---|---|---|---|")
    batches = -(-count // (BATCH * len(THRESHOLDS)))
    for index, (name, threshold) in enumerate(THRESHOLDS.items()):
        rng, right, false = np.random.default_rng([seed, index, 1]), 0, 0
        for _ in range(batches):
            frames = [channels.random_frame(rng, 45 if i % 5 else 236) for i in range(BATCH)]
            parts = [channels.MODELS[name](frame, threshold + rng.uniform(-0.08, 0.08), rng) for frame in frames]
            score = peers.ours(channels.write(folder / "threshold.wav", frames, parts, rng))
            right, false = right + score.right, false + score.false
        print(f"| {name} | {batches * BATCH} | {right} | {false} |", flush=True)


def without_packets(folder: Path, rng: Generator) -> Iterator[Audio]:
    """White noise, an open squelch and speech, a minute of each in turn."""
    minute = 60 * RATE
    while True:
        yield rng.normal(size=minute)
        yield channels.fm_link(np.ones(minute), -40, (False, bool(rng.integers(2))), rng)[:minute]
        voice = ["-p", str(rng.integers(99)), "-s", str(rng.integers(120, 220))]
        peers.run("espeak-ng", *voice, "-w", folder / "said.wav", " ".join(rng.choice(WORDS, 200)))
        peers.run("sox", "-V1", folder / "said.wav", "-r", str(RATE), folder / "speech.wav")
        yield np.resize(wavfile.read(folder / "speech.wav")[1], minute).astype(np.float64)


def in_noise(folder: Path, seed: int, hours: float) -> None:
    minutes = without_packets(folder, np.random.default_rng(seed))
    command: list[str | Path] = [peers.APRS, "decode", "--raw", "--rate", str(RATE), "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as decoder:
        assert decoder.stdin
        for _ in range(round(hours * 60)):
            audio = next(minutes)
            decoder.stdin.write((audio / np.abs(audio).max() * 30_000).astype("<i2").tobytes())
        found = decoder.communicate()[0].splitlines()
    print(f"\n{len(found)} frames in {hours:g} hours of white noise, FM hiss and speech", flush=True)
