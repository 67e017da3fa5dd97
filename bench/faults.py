"""Writes transmissions that each have one known fault, and checks that `aprs check` names it first.

    faults.py [--seed N] [--data FOLDER]

Every copy has its own packet, level, twist and noise. With other people's data, it checks instead that real recordings
and measured rooms are not wrongly accused.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.io import wavfile

import peers
import rooms
from channels import BAUD, FLAG, RATE, Audio, butter, random_frame

COPIES = 8
LEAST_OF_A_KIND = 6
LEAST_SHARE = 0.95
# What may be found in a real recording that decodes: no fault of framing, no gap and no collision.
OF_THE_SOUND = {
    "baud",
    "tones",
    "twist",
    "clipping",
    "quiet",
    "loud",
    "noise",
    "echo",
    "short_preamble",
    "long_preamble",
}
OF_A_ROOM = {"echo", "noise", "unknown"}

Maker = Callable[[Generator], Audio]


def fcs(frame: bytes) -> int:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x8408 if crc & 1 else 0)
    return crc ^ 0xFFFF


def bits(frame: bytes, check: bytes | None = None, flags: int = 36, stuff: bool = True, msb: bool = False) -> list[int]:
    out, ones = FLAG * flags, 0
    for byte in frame + (check or fcs(frame).to_bytes(2, "little")):
        for i in range(8):
            out.append(byte >> (7 - i if msb else i) & 1)
            ones = ones + 1 if out[-1] else 0
            if ones == 5 and stuff:
                out.append(0)
                ones = 0
    return out + FLAG * 4


def sound(data: list[int], tones: tuple[float, float] = (1200, 2200), baud: float = BAUD, twist_db: float = 0,
          change_on: int | None = 0, continuous: bool = True) -> Audio:  # fmt: skip
    """The tone changes on each bit that equals `change_on`; with None, the bit is the tone."""
    levels = 1 - np.array(data) if change_on is None else np.cumsum(np.array(data) == change_on) % 2
    bit = (np.arange(int(len(levels) * RATE / baud)) * baud / RATE).astype(int)
    hertz = np.array(tones)[levels[bit]]
    turns = np.cumsum(hertz) / RATE if continuous else hertz * (np.arange(len(bit)) / RATE - bit / baud)
    return 10 ** (twist_db * (levels[bit] - 0.5) / 20) * np.sin(2 * np.pi * turns)


def good(rng: Generator) -> Audio:
    return sound(bits(random_frame(rng)), twist_db=rng.uniform(-3, 3))


def either(rng: Generator, low: float, high: float) -> float:
    return float(rng.choice([-1, 1]) * rng.uniform(low, high))


def inside(x: Audio, rng: Generator) -> int:
    """A sample within the frame, clear of the flags."""
    return int(rng.integers(int(0.3 * RATE), len(x) - int(0.1 * RATE)))


def dropout(rng: Generator) -> Audio:
    x = good(rng)
    x[(at := inside(x, rng)) : at + int(rng.uniform(0.01, 0.04) * RATE)] = 0
    return x


def lost_samples(rng: Generator) -> Audio:
    x = good(rng)
    return np.delete(x, slice(at := inside(x, rng), at + 40 * int(rng.integers(1, 12)) + int(rng.integers(12, 29))))


def collision(rng: Generator) -> Audio:
    x, other = good(rng), sound(bits(random_frame(rng)), (1204, 2207), 1201)
    other = np.pad(other, (int(rng.uniform(0.1, 0.3) * RATE), 0))
    length = max(len(x), len(other))
    return np.pad(x, (0, length - len(x))) + np.pad(other, (0, length - len(other))) * rng.uniform(0.9, 1.1)


def with_check(wrong: Callable[[int], bytes]) -> Maker:
    return lambda rng: sound(bits(frame := random_frame(rng), wrong(fcs(frame))))


def with_addresses(wrong: Callable[[bytes], bytes]) -> Maker:
    return lambda rng: sound(bits(wrong((frame := random_frame(rng))[:21]) + frame[21:]))


def unshifted(header: bytes) -> bytes:
    return bytes(byte if i % 7 == 6 else byte >> 1 for i, byte in enumerate(header))


KINDS: dict[str, tuple[str | None, Maker]] = {
    "healthy": (None, good),
    "healthy-iq": (None, good),
    "deviation-low": ("deviation_low", good),
    "deviation-high": ("deviation_high", good),
    "noise": ("noise", good),
    "clipping": ("clipping", lambda rng: butter(np.clip(good(rng) * rng.uniform(3, 6), -1, 1), 2, 8000, "lowpass")),
    "twist": ("twist", lambda rng: sound(bits(random_frame(rng)), twist_db=either(rng, 8, 14))),
    "tones": ("tones", lambda rng: sound(bits(random_frame(rng)), (1200 + (hz := either(rng, 150, 400)), 2200 + hz))),
    "baud-near": ("baud", lambda rng: sound(bits(random_frame(rng)), baud=BAUD * (1 + either(rng, 0.03, 0.08)))),
    "baud-far": ("baud", lambda rng: sound(bits(random_frame(rng)), baud=BAUD * (1 + either(rng, 0.12, 0.2)))),
    "other-mode": ("other_mode", lambda rng: sound(bits(random_frame(rng), flags=12), (1600, 1800), 300)),
    "phase-jumps": ("phase_jumps", lambda rng: sound(bits(random_frame(rng)), continuous=False)),
    "short-preamble": ("short_preamble", lambda rng: sound(bits(random_frame(rng), flags=int(rng.integers(2, 10))))),
    "cut-short": ("cut_short", lambda rng: good(rng)[: -int(rng.uniform(0.05, 0.12) * RATE)]),
    "dropout": ("gap", dropout),
    "lost-samples": ("gap", lost_samples),
    "collision": ("collision", collision),
    "no-nrzi": ("no_nrzi", lambda rng: sound(bits(random_frame(rng)), change_on=None)),
    "nrzi-inverted": ("nrzi_inverted", lambda rng: sound(bits(random_frame(rng)), change_on=1)),
    "no-stuffing": ("no_stuffing", lambda rng: sound(bits(random_frame(rng), stuff=False))),
    "msb-first": ("msb_first", lambda rng: sound(bits(random_frame(rng), msb=True))),
    "fcs-swapped": ("fcs_swapped", with_check(lambda crc: crc.to_bytes(2, "big"))),
    "fcs-not-inverted": ("fcs_not_inverted", with_check(lambda crc: (crc ^ 0xFFFF).to_bytes(2, "little"))),
    "address-not-shifted": ("address_not_shifted", with_addresses(unshifted)),
    "address-not-ended": ("address_not_ended", with_addresses(lambda header: header[:20] + bytes([header[20] & 0xFE]))),
}
DEVIATION_HZ = {"healthy-iq": (2500, 3500), "deviation-low": (600, 1200), "deviation-high": (5800, 7000)}


def write(folder: Path, kind: str, copy: int, seed: int) -> Path:
    rng = np.random.default_rng([seed, list(KINDS).index(kind), copy])
    x = KINDS[kind][1](rng)
    x, silence = x / np.max(np.abs(x)), (RATE // 2, RATE // 2)
    if kind in DEVIATION_HZ:
        hertz = x * rng.uniform(*DEVIATION_HZ[kind]) + rng.uniform(-2000, 2000)
        iq = np.pad(0.3 * np.exp(2j * np.pi * np.cumsum(hertz) / RATE), silence)
        path = folder / f"{kind}-{copy}.cf32"
        (iq + rng.normal(0, 0.01, (len(iq), 2)) @ [1, 1j]).astype(np.complex64).tofile(path)
        return path
    ebn0_db = rng.uniform(4.5, 5.5) if kind == "noise" else rng.uniform(26, 36)
    x = np.pad(x, silence) + rng.normal(0, np.std(x) * np.sqrt(20 / 10 ** (ebn0_db / 10)), len(x) + sum(silence))
    path = folder / f"{kind}-{copy}.wav"
    wavfile.write(path, RATE, (x / np.max(np.abs(x)) * rng.uniform(4000, 16000)).astype(np.int16))
    return path


def check(path: Path) -> list[dict[str, Any]]:
    iq = ["--iq", "cf32", "--rate", str(RATE)] if path.suffix == ".cf32" else []
    command = [str(peers.APRS), "check", "--format", "json", *iq, str(path)]
    return [json.loads(line) for line in subprocess.run(command, capture_output=True, check=True).stdout.splitlines()]


def codes(path: Path) -> list[list[str]]:
    return [[finding["code"] for finding in checked["findings"]] for checked in check(path)]


def is_named(path: Path, finding: str | None) -> bool:
    """One transmission is listed, or two for a collision, and the finding comes first."""
    firsts = [next(iter(found), None) for found in codes(path)]
    return firsts == [finding] or finding == "collision" and firsts == [finding] * 2


def made_up_failures(folder: Path, seed: int) -> list[str]:
    counts = {
        kind: sum(is_named(write(folder, kind, copy, seed), finding) for copy in range(COPIES))
        for kind, (finding, _) in KINDS.items()
    }
    total = sum(counts.values())
    print(f"{total} of {COPIES * len(KINDS)} faults named rightly")
    failures = [f"{kind}: {count} of {COPIES}" for kind, count in counts.items() if count < LEAST_OF_A_KIND]
    return failures + ["too few in all"] * (total < LEAST_SHARE * COPIES * len(KINDS))


def real_failures(data: Path, folder: Path, seed: int) -> list[str]:
    def wrongly_found(path: Path, allowed: set[str]) -> list[str]:
        return [f"{path.name}: {code}" for found in codes(path) for code in found if code not in allowed]

    recordings = [path for kind in ("1200", "fx25", "montage") for path in (data / "recordings" / kind).iterdir()]
    failures = [text for path in recordings if path.suffix != ".hex" for text in wrongly_found(path, OF_THE_SOUND)]
    if (found := codes(data / "recordings/gaps/lost-samples.wav")) != [["gap"]] * 3:
        failures.append(f"lost-samples.wav: {found}")
    played = [rooms.radio(room, folder, 3) for room in rooms.measured(data / "rooms", seed)]
    return failures + [text for path in played for text in wrongly_found(path, OF_A_ROOM)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--data", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        failures = real_failures(args.data, folder, args.seed) if args.data else made_up_failures(folder, args.seed)
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
