"""Checks `aprs lora` against the reference codec's vectors: lora.py vectors.json

The reference covers single fields, so each is wrapped in the smallest frame that holds it.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from peers import APRS

PATHS = ["", ",WIDE2-1", ",WIDE1-1,WIDE2-1", ",ARISS,WIDE2-1"]
PAYLOADS = ["!/5L!!<*e7>7PG", ">A", ")ABC!/5L!!<*e7>7PG", ":A        :A{0"]


def convert(direction: str, line: str) -> tuple[str, str]:
    done = subprocess.run([APRS, "lora", direction, "-"], input=line, capture_output=True, text=True, check=False)
    return done.stdout.rstrip("\n"), done.stderr


def wrap(field: str, value: Any) -> tuple[str, slice] | None:
    """A packet with the value in it, and where in the frame's hexadecimal it lands."""
    if field == "CCCC":
        return f"{value}>APZSTU:>A", slice(0, 8)
    if field == "D":
        ssid, path, kind = value
        return (f"A-{ssid}>APZSTU{PATHS[path]}:{PAYLOADS[kind]}", slice(8, 10)) if path < len(PATHS) else None
    if field == "F":
        return f"A>APZSTU::{f'A-{value[0]}':9}:A{{{value[1]}", slice(18, 20)
    return f"A>APZSTU::A        :{value}{{0", slice(20, None)


def holds(vector: dict[str, Any]) -> bool:
    wrapped = wrap(vector["field"], vector["input"])
    if wrapped is None:
        return vector["kind"] != "normal"
    frame, complaint = convert("encode", wrapped[0])
    if vector["kind"] != "normal":
        # What the reference mangles or chokes on is refused, or its loss is named. W3A-9 is a callsign and an SSID.
        return bool(complaint) or convert("decode", frame)[0] == wrapped[0].lstrip()
    return frame[wrapped[1]] == vector["hex"] and convert("encode", convert("decode", frame)[0])[0] == frame


def main() -> None:
    vectors = json.loads(Path(sys.argv[1]).read_text())["encode"]
    wrong = [vector for vector in vectors if not holds(vector)]
    print(f"{len(vectors) - len(wrong)} of {len(vectors)} APRS 434 vectors hold", *wrong, sep="\n")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
