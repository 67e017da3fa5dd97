"""Holds the frame counts: on a small seeded set, and on real recordings if a folder is given."""

import sys
import tempfile
from pathlib import Path

import channels
import peers
from degrade import degrade

SEED, FRAMES = 7, 40
FLOORS = {
    "white": 36,
    "fm-flat": 30,
    "fm-matched": 20,
    "fm-deemphasis": 21,
    "fm-preemphasis": 22,
    "cheap-tracker": 33,
    "speaker": 27,
}
REAL_FLOOR = 284


def holds(name: str, score: peers.Score, floor: int) -> bool:
    good = score.right >= floor and score.false == 0
    print(f"{'ok  ' if good else 'FAIL'} {name}: {score.right} right (at least {floor}), {score.false} false")
    return good


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        simulated = {name: channels.worsening(Path(scratch), name, SEED, FRAMES) for name in FLOORS}
        results = [holds(name, peers.ours(simulated[name]), floor) for name, floor in FLOORS.items()]
    for real in map(Path, sys.argv[1:]):
        results += [holds(file.name, peers.ours(file), len(peers.sent(file))) for file in peers.recordings(real)]
        with tempfile.TemporaryDirectory() as scratch:
            degrade(real, Path(scratch), SEED)
            scores = [peers.ours(file) for file in peers.recordings(Path(scratch))]
        total = peers.Score(sum(s.right for s in scores), sum(s.false for s in scores))
        results.append(holds("real, with noise added", total, REAL_FLOOR))
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
