"""The sets of recordings that are made from measured rooms, and how we and Dire Wolf do on them."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from scipy.io import wavfile

import peers
import rooms
from channels import RATE
from rooms import Room

MESSAGE = "CLASS>APZSTU:>Hello from the front of the room"
Maker = Callable[[Room, Path], Path]


def first_packet(room: Room, out: Path) -> Path:
    """The radio's recording, cut before its second packet, so that nothing is known of the room."""
    path = rooms.radio(room, out)
    samples = wavfile.read(path)[1]
    level = np.convolve(np.abs(samples.astype(float)), np.ones(RATE // 50), "same")
    loud = np.flatnonzero(level > 0.35 * level[:RATE].max())
    before_pause = loud[np.argmax(np.diff(loud) > 0.4 * RATE)]
    wavfile.write(path, RATE, samples[: before_pause + int(0.35 * RATE)])
    path.with_suffix(".hex").write_text(peers.sent(path)[0] + "\n")
    return path


def message(folder: Path, *options: str) -> Path:
    """One copy of what Send to the room plays."""
    text, path = folder / "message.txt", folder / f"message{''.join(options)}.wav"
    text.write_text(MESSAGE)
    peers.run(peers.APRS, "encode", *options, text, "-o", path)
    path.with_suffix(".hex").write_text(peers.run(peers.APRS, "decode", "--format", "hex", path)[0])
    return path


def sets(folder: Path, transmitters: Path | None) -> dict[str, Maker]:
    def played(sound: Path, noise_db: float = 22) -> Maker:
        return lambda room, out: rooms.laptop(room, out, sound, noise_db)

    trained = message(folder, "--training")
    return {
        "radio": rooms.radio,
        "radio, first packet only": first_packet,
        "radio, squelch open": lambda room, out: rooms.radio(room, out, open_squelch=True),
        **({"real transmitters": played(transmitters)} if transmitters else {}),
        "laptop": played(message(folder)),
        "laptop, training": played(trained),
        "laptop, training, 10 dB": played(trained, 10),
    }


def make(maker: Maker, responses: Path, seed: int, out: Path) -> list[Path]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda room: maker(room, out), rooms.measured(responses, seed)))


def total(score: Callable[[Path], peers.Score], files: list[Path]) -> peers.Score:
    with ThreadPoolExecutor() as pool:
        scores = list(pool.map(score, files))
    return peers.Score(sum(s.right for s in scores), sum(s.false for s in scores))


def compare(folder: Path, responses: Path, transmitters: Path | None, seed: int) -> None:
    print(f"\n| Measured rooms, seed {seed} | Sent | Ours | Dire Wolf | False: ours | CPU time over atest's |")
    print("|---" * 6 + "|")
    for name, maker in sets(folder, transmitters).items():
        files = make(maker, responses, seed, folder / "rooms")
        sent, ours, peer = (
            sum(len(peers.sent(f)) for f in files),
            total(peers.ours, files),
            total(peers.dire_wolf, files),
        )
        cpu = np.sum([(peers.run(peers.APRS, "decode", f)[1], peers.run("atest", f)[1]) for f in files], axis=0)
        print(f"| {name} | {sent} | {ours.right} | {peer.right} | {ours.false} | {cpu[0] / cpu[1]:.1f} |", flush=True)


def false_frames(folder: Path, responses: Path, seed: int, wanted: int) -> None:
    """Until so many frames have been equalised. Every other round is noisy, to put more of them in doubt."""
    right = false = 0
    while right + false < wanted:
        noise_db = 13 if seed % 2 else 22

        def maker(room: Room, out: Path, noise_db: float = noise_db) -> Path:
            return rooms.radio(room, out, 30, noise_db=noise_db, long_too=True)

        score = total(peers.equalised, make(maker, responses, seed, folder / "rooms"))
        right, false, seed = right + score.right, false + score.false, seed + 1
    print(f"\n{false} false among {right + false} equalised frames", flush=True)
