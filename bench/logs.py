"""Checks `aprs` against other programs' logs and tracks.

    logs.py FOLDER

FOLDER/expected.jsonl has a row for each packet of each file, in order, or one for a whole track. Exits 1 on any miss.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import peers
from packets import holds

Row = dict[str, Any]
# Not UTC, so that a local time cannot pass for one in UTC.
ZONE, HOURS_EAST = "EET-2", 2


def aprs(*arguments: str | Path, text: str | None = None) -> subprocess.CompletedProcess[str]:
    command = [str(part) for part in (peers.APRS, *arguments)]
    environment = {**os.environ, "TZ": ZONE}
    return subprocess.run(command, input=text, capture_output=True, text=True, env=environment, check=False)


def misses(path: Path, rows: list[Row]) -> Iterator[str]:
    if "position_beacons" in rows[0]:
        sent = aprs("tracker", "replay", "--callsign", "N0CALL", path).stdout
        read = map(json.loads, aprs("parse", "--format", "json", "-", text=sent).stdout.splitlines())
        places = [packet["latitude"] for packet in read if "latitude" in packet]
        if len(places) != rows[0]["position_beacons"] or not holds("latitude", rows[0]["first_latitude"], places[0]):
            yield f"beacons from {places}"
        return
    ran = aprs("parse", "--format", "json", path)
    if ran.returncode == 1 and "Dire Wolf's CSV" in ran.stderr and "csv" in path.name:
        return
    results = [json.loads(line) for line in ran.stdout.splitlines()]
    if len(results) != len(rows):
        yield f"{len(results)} objects for {len(rows)} packets"
    for row, result in zip(rows, results, strict=False):
        if local := row.pop("local_time", None):
            row["time"] = f"{local[:10]}T{int(local[11:13]) - HOURS_EAST:02}{local[13:]}Z"
        wrong = (key for key, value in row.items() if key != "file" and not holds(key, value, result.get(key)))
        yield from (f"{key} is {result.get(key)}, not {row[key]}" for key in wrong)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    rows = map(json.loads, (folder / "expected.jsonl").read_text("utf-8").splitlines())
    files = {name: list(group) for name, group in groupby(rows, lambda row: row["file"])}
    faults = [f"{name}: {miss}" for name, rows in files.items() for miss in misses(folder / name, rows)]
    print(f"{len(files)} logs read, with {len(faults)} misses")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
