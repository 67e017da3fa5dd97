"""300 baud, 9600 baud and FX.25 beside Dire Wolf: its own noise test, and real recordings if a folder is given."""

import sys
import tempfile
from pathlib import Path

import peers

# Each test's baud rate, gen_packets' other options, and how many frames we need for each of Dire Wolf's.
NOISE_TESTS: dict[str, tuple[int, list[str], float]] = {
    "1200 baud": (1200, [], 1.2),
    "300 baud": (300, [], 1.2),
    "9600 baud": (9600, [], 1.0),
    "9600 baud at 48 kHz": (9600, ["-r", "48000"], 1.0),
    "FX.25, 16 check bytes": (1200, ["-X", "16"], 1.0),
    "FX.25, 32 check bytes": (1200, ["-X", "32"], 1.0),
    "FX.25, 64 check bytes": (1200, ["-X", "64"], 1.0),
}
FOLDERS = {"300": 300, "9600": 9600, "fx25": 1200}


def noise_test(file: Path, baud: int, options: list[str]) -> None:
    """Writes 100 frames under rising noise, and beside them what they are."""
    peers.run("gen_packets", "-n", "100", "-B", str(baud), *options, "-o", file)
    header = bytes.fromhex("a88aa6a84040e0ae84649ea6b4ff03f0")
    text = ",The quick brown fox jumps over the lazy dog!  {:04} of 0100"
    file.with_suffix(".hex").write_text("\n".join((header + text.format(n).encode()).hex() for n in range(1, 101)))


def compare(folder: Path) -> bool:
    """Prints the table, and says whether we hold our lead in every row."""
    print("\n| `gen_packets -n 100` | Ours | Dire Wolf | False: ours |\n" + "|---" * 4 + "|")
    holds = True
    for name, (baud, options, lead) in NOISE_TESTS.items():
        file = folder / "gen_packets.wav"
        noise_test(file, baud, options)
        ours, peer = peers.ours(file, "--baud", str(baud)), peers.dire_wolf(file, baud)
        print(f"| {name} | {ours.right} | {peer.right} | {ours.false} |", flush=True)
        holds &= ours.right >= lead * peer.right > 0 and ours.false == 0
    return holds


def hears_all(recordings: Path) -> bool:
    """We may hear more than is listed, since the lists are Dire Wolf's."""
    holds = True
    for name, baud in FOLDERS.items():
        for file in peers.recordings(recordings / name):
            score, listed = peers.ours(file, "--baud", str(baud)), len(peers.sent(file))
            print(f"{name}/{file.name}: {score.right} of {listed}, and {score.false} more")
            holds &= score.right == listed
    return holds


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not (hears_all(Path(sys.argv[1])) if sys.argv[1:] else compare(Path(scratch))))
