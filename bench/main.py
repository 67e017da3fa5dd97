"""Measures the receiver beside Dire Wolf, and prints Markdown tables."""

import argparse
import tempfile
from pathlib import Path

import channels
import honesty
import modes
import peers
import room_sets
import sensitivity
import serving
import speed
from degrade import degrade

PARTS = [
    "sensitivity",
    "rooms",
    "modes",
    "speed",
    "curve",
    "threshold",
    "noise",
    "soak",
    "serve",
    "page",
    "map",
    "endurance",
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--recordings", type=Path, help="a folder of real recordings, each with a NAME.hex")
    parser.add_argument("--rooms", type=Path, help="a folder of measured room responses; see rooms.py")
    parser.add_argument("--transmitters", type=Path, help="a recording with a NAME.hex, to play in those rooms")
    args = parser.parse_args()
    parts = args.parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        needs_models = {"sensitivity", "speed", "soak", "serve"} & set(parts)
        models = [channels.worsening(folder, name, args.seed, 200) for name in channels.MODELS if needs_models]
        if "sensitivity" in parts:
            sensitivity.compare(f"Simulated, seed {args.seed}", models)
        if "rooms" in parts and args.rooms:
            room_sets.compare(folder, args.rooms, args.transmitters, args.seed)
        if "modes" in parts:
            modes.compare(folder)
        if "sensitivity" in parts and args.recordings:
            (folder / "real").mkdir()
            degrade(args.recordings, folder / "real", args.seed)
            sensitivity.compare("Real", peers.recordings(args.recordings))
            sensitivity.compare("Real, with noise added", peers.recordings(folder / "real"))
        if "speed" in parts:
            speed.compare(models)
            speed.everyday(channels.everyday(folder, args.seed))
            speed.radio(folder, args.seed)
        if "curve" in parts:
            sensitivity.curve(folder, args.seed, peers.ROOT / "docs/decode-rate.svg")
        if "threshold" in parts:
            honesty.at_threshold(folder, args.seed, 20_000)
        if "threshold" in parts and args.rooms:
            room_sets.false_frames(folder, args.rooms, args.seed, 10_000)
        if "noise" in parts:
            honesty.in_noise(folder, args.seed, hours=10)
        if "soak" in parts:
            speed.soak(models[0], hours=24)
        if "serve" in parts:
            serving.crowd(models[0])
        for part in {"page", "map", "endurance"} & set(parts):
            print(peers.run("node", peers.ROOT / f"bench/{part}.js")[0])


if __name__ == "__main__":
    main()
