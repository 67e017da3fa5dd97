"""Runs our decoder and Dire Wolf on a recording, and scores what they print."""

import json
import os
import re
import resource
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
APRS = Path(os.environ.get("APRS", ROOT / "target/release/aprs"))
DIRE_WOLF_SETTINGS: list[list[str]] = [[], ["-F", "1"], ["-P", "+"], ["-P", "+", "-F", "1"]]


@dataclass
class Score:
    right: int
    false: int


def run(*command: str | Path) -> tuple[str, float]:
    """A command's output, and the CPU seconds that it took."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(command, check=False, capture_output=True)
    if done.returncode:
        raise SystemExit(f"{command[0]} failed: {done.stderr.decode('latin-1')}")
    return done.stdout.decode("latin-1"), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def recordings(folder: Path) -> list[Path]:
    """The recordings that have their frames listed beside them."""
    found = sorted(f for f in folder.iterdir() if f.suffix != ".hex" and f.with_suffix(".hex").exists())
    if not found:
        raise SystemExit(f"{folder} has no recording with a NAME.hex beside it")
    return found


def sent(recording: Path) -> list[str]:
    return recording.with_suffix(".hex").read_text().split()


def judge(found: list[str], recording: Path) -> Score:
    """A frame reported more often than it was sent counts as false."""
    right = (Counter(found) & Counter(sent(recording))).total()
    return Score(right, len(found) - right)


def ours(recording: Path, *options: str) -> Score:
    return judge(run(APRS, "decode", "--format", "hex", *options, recording)[0].split(), recording)


def equalised(recording: Path) -> Score:
    """Only the frames that needed the equaliser."""
    frames = [json.loads(line) for line in run(APRS, "decode", "--format", "json", recording)[0].splitlines()]
    return judge([frame["hex"] for frame in frames if frame["echo_removed"]], recording)


def dire_wolf(recording: Path, baud: int = 1200) -> Score:
    """Its best of four settings."""
    with tempfile.NamedTemporaryFile(suffix=".wav") as plain:
        run("sox", "-V1", "-R", recording, "-b", "16", plain.name, "remix", "1")
        outputs = [run("atest", "-h", "-B", str(baud), *options, plain.name)[0] for options in DIRE_WOLF_SETTINGS]
    return max((judge(hex_dumps(output), recording) for output in outputs), key=lambda s: (s.right, -s.false))


def hex_dumps(output: str) -> list[str]:
    frames: list[str] = []
    for offset, row in re.findall(r"^ +([0-9a-f]{3}):  ((?:[0-9a-f]{2} ){1,16})", output, re.MULTILINE):
        if offset == "000":
            frames.append("")
        frames[-1] += row.replace(" ", "")
    return frames
