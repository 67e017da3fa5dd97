"""CPU time beside Dire Wolf's, and what a day of audio does to memory and sensitivity."""

import json
import subprocess
from pathlib import Path

import numpy as np
from scipy.io import wavfile

import iq
import peers
from channels import RATE, random_frame, transmit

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


def in_page(file: Path, rounds: int = ROUNDS) -> dict[str, float]:
    timing: dict[str, float] = json.loads(peers.run("node", peers.ROOT / "bench/open.js", file, str(rounds))[0])
    return timing


def everyday(file: Path) -> None:
    """What a user meets: the command's CPU time, and the page's time from choosing the file to its final count."""
    rounds = [(peers.run("atest", file)[1], peers.run(peers.APRS, "decode", file)[1]) for _ in range(ROUNDS)]
    (peer, cli), page = map(min, zip(*rounds, strict=True)), in_page(file)
    print(f"\nEveryday: atest {peer:.2f} s; the CLI {cli:.2f} s, {peer / cli:.1f} times as fast;")
    print(f"the page {peer / page['seconds']:.1f} times as fast: {page}")
    longer = file.with_stem("longer")
    peers.run("sox", *[file] * 10, longer)
    print(f"Ten times the length: {in_page(longer, 1)}", flush=True)


def radio(folder: Path, seed: int) -> None:
    """A dongle's stream, as a file. The page then demodulates it twice, in two workers side by side."""
    rng, path = np.random.default_rng(seed), folder / f"baseband_{144_800_000 - iq.OFFSET}Hz_dongle.wav"
    parts = [np.pad(iq.carrier(transmit(random_frame(rng), rng), iq.OFFSET), iq.IQ_RATE // 2) for _ in range(35)]
    samples = np.frombuffer(b"".join(iq.cu8(part + iq.noise(len(part), 15, rng), 0.1) for part in parts), np.uint8)
    wavfile.write(path, iq.IQ_RATE, samples.reshape(-1, 2))
    seconds, cli, page = len(samples) / 2 / iq.IQ_RATE, peers.run(peers.APRS, "decode", path)[1], in_page(path)
    print(f"\nIQ takes {cli / seconds:.1%} of a core in the CLI, and {page['seconds'] / seconds:.1%} in Wasm: {page}")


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
