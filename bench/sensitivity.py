"""How many frames each decoder hears."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from matplotlib import pyplot

import channels
import peers


def compare(title: str, files: list[Path]) -> None:
    print(f"\n| {title} | Sent | Ours | Without repair | Dire Wolf | False: ours | False: Dire Wolf |")
    print("|---" * 7 + "|")

    def counts(file: Path) -> list[int]:
        ours, whole, peer = peers.ours(file), peers.ours(file, "--no-repair"), peers.dire_wolf(file)
        return [len(peers.sent(file)), ours.right, whole.right, peer.right, ours.false, peer.false]

    with ThreadPoolExecutor() as pool:
        rows = list(pool.map(counts, files))
    for name, row in [*zip((f.stem for f in files), rows, strict=True), ("total", np.sum(rows, axis=0))]:
        print(f"| {name} | {' | '.join(map(str, row))} |", flush=True)


def curve(folder: Path, seed: int, plot: Path) -> None:
    """Decode rate against Eb/N0 in white noise, 100 frames a point."""
    rng, levels = np.random.default_rng(seed), range(3, 15)
    files = []
    for level in levels:
        frames = [channels.random_frame(rng) for _ in range(100)]
        parts = [channels.add_noise(channels.transmit(frame, rng), level, rng) for frame in frames]
        files.append(channels.write(folder / f"{level}-dB.wav", frames, parts, rng))
    with pyplot.rc_context({"svg.fonttype": "none", "svg.hashsalt": "aprs"}):
        figure, axes = pyplot.subplots(figsize=(7, 3.8), layout="constrained")
        axes.plot(levels, [peers.ours(f).right for f in files], "o-", label="APRS Studio")
        axes.plot(levels, [peers.dire_wolf(f).right for f in files], "s--", label="Dire Wolf, best setting")
        axes.set(xlabel="Eb/N0 (dB)", ylabel="Frames decoded (%)", title="Simulated white noise")
        axes.grid(alpha=0.3)
        axes.legend()
        figure.savefig(plot, metadata={"Date": None})
    print(f"\nWrote {plot}")
