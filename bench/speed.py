"""CPU time beside Dire Wolf's, and what a day of audio does to memory and sensitivity."""

import json
import subprocess
from pathlib import Path

from scipy.io import wavfile

import peers
from channels import RATE

ROUNDS = 3


def compare(files: list[Path]) -> None:
    """The programs take turns and each keeps its best round, since other work only adds time."""
    print("\n| Speed | atest (s) | CLI (s) | Times faster | Wasm (s) | Times faster | Worst callback (ms) |")
    print("|---" * 7 + "|")
    totals = [0.0, 0.0, 0.0]
    worst = 0.0

    def show(name: str, peer: float, cli: float, wasm: float, callback: float) -> None:
        cells = f"{peer:.2f} | {cli:.2f} | {peer / cli:.1f} | {wasm:.2f} | {peer / wasm:.1f} | {callback:.2f}"
        print(f"| {name} | {cells} |", flush=True)

    for file in files:
        rounds = [(peers.run("atest", file)[1], peers.run(peers.APRS, "decode", file)[1]) for _ in range(ROUNDS)]
        module = peers.ROOT / "dist/modem.wasm"
        wasm = json.loads(peers.run("node", peers.ROOT / "bench/worklet.js", module, file)[0])
        if wasm["frames"] != peers.ours(file).right - peers.equalised(file).right:
            print(f"The worklet and the CLI disagree on {file.stem}")
        peer, cli = map(min, zip(*rounds, strict=True))
        show(file.stem, peer, cli, wasm["cpuSeconds"], wasm["worstCallbackMs"])
        totals = [totals[0] + peer, totals[1] + cli, totals[2] + wasm["cpuSeconds"]]
        worst = max(worst, wasm["worstCallbackMs"])
    show("total", totals[0], totals[1], totals[2], worst)


def soak(file: Path, hours: float) -> None:
    """Streams one recording over and over, and compares the first hour with the last."""
    samples = wavfile.read(file)[1]
    repeats, log = round(hours * 3600 * RATE / len(samples)), file.with_suffix(".jsonl")
    command: list[str | Path] = [peers.APRS, "decode", "--format", "json", "--raw", "--rate", str(RATE), "-"]
    kilobytes = []
    with log.open("wb") as out, subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out) as decoder:
        assert decoder.stdin
        for _ in range(repeats):
            decoder.stdin.write(samples.tobytes())
            kilobytes.append(int(peers.run("ps", "-o", "rss=", "-p", str(decoder.pid))[0]))
    passes = [json.loads(line)["start_sample"] // len(samples) for line in log.read_text().splitlines()]
    # Each pass meets the receiver's blocks at another offset, which tips a frame or two at the threshold.
    counts, hour = [passes.count(i) for i in range(repeats)], round(repeats / hours)
    print(f"\nOf {hours:g} hours, the first gave {sum(counts[:hour])} frames and the last {sum(counts[-hour:])};")
    print(f"each pass gave {min(counts)} to {max(counts)}.")
    print(f"Memory was {kilobytes[hour]} kB after the first hour and {kilobytes[-1]} kB at the end.", flush=True)
