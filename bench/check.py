"""Holds the frame counts: on a small seeded set, and on real recordings and measured rooms if they are given."""

import argparse
import sys
import tempfile
from pathlib import Path

import channels
import peers
import room_sets
from degrade import degrade

SEED, FRAMES = 7, 40
FLOORS = {
    "white": 36,
    "fm-flat": 30,
    "fm-matched": 20,
    "fm-deemphasis": 21,
    "fm-preemphasis": 22,
    "cheap-tracker": 33,
    "speaker": 36,
}
REAL_FLOOR = 284
# On seed 1. A room's ten frames come or go together, so these leave room for one.
ROOM_FLOORS = {
    "radio": 265,
    "radio, first packet only": 20,
    "radio, squelch open": 245,
    "real transmitters": 305,
    "laptop, training": 29,
    "laptop, training, 10 dB": 27,
}


def holds(name: str, score: peers.Score, floor: int) -> bool:
    good = score.right >= floor and score.false == 0
    print(f"{'ok  ' if good else 'FAIL'} {name}: {score.right} right (at least {floor}), {score.false} false")
    return good


def simulated(scratch: Path) -> list[bool]:
    files = {name: channels.worsening(scratch, name, SEED, FRAMES) for name in FLOORS}
    return [holds(name, peers.ours(files[name]), floor) for name, floor in FLOORS.items()]


def whole(folder: Path) -> list[bool]:
    return [holds(file.name, peers.ours(file), len(peers.sent(file))) for file in peers.recordings(folder)]


def degraded(scratch: Path, folder: Path) -> bool:
    scratch.mkdir()
    degrade(folder, scratch, SEED)
    return holds("real, with noise added", room_sets.total(peers.ours, peers.recordings(scratch)), REAL_FLOOR)


def in_rooms(scratch: Path, responses: Path, transmitters: Path) -> list[bool]:
    makers = room_sets.sets(scratch, transmitters)
    return [
        holds(name, room_sets.total(peers.ours, room_sets.make(makers[name], responses, 1, scratch / "rooms")), floor)
        for name, floor in ROOM_FLOORS.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="a folder that holds recordings/ and rooms/")
    data = parser.parse_args().data
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if not data:
            sys.exit(not all(simulated(scratch)))
        recordings = data / "recordings"
        results = whole(recordings / "1200") + whole(recordings / "missed")
        results.append(degraded(scratch / "real", recordings / "1200"))
        results += in_rooms(scratch, data / "rooms", recordings / "montage/transmitters.wav")
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
