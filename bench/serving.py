"""Fifty clients of `aprs serve` through an hour of busy audio, with one more that never reads."""

import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scipy.io import wavfile

import peers
from channels import RATE

CLIENTS = 50
FEND = b"\xc0"


def count_frames(client: socket.socket) -> int:
    with client, client.makefile("rb") as stream:
        return stream.read().count(FEND) // 2


def crowd(file: Path) -> None:
    samples = wavfile.read(file)[1]
    command: list[str | Path] = [peers.APRS, "serve", "--kiss", "127.0.0.1:0", "--raw", "--rate", str(RATE), "-"]
    log, kilobytes, pipe = file.with_suffix(".served"), [], subprocess.PIPE
    with (
        log.open("wb") as out,
        subprocess.Popen(command, stdin=pipe, stdout=out, stderr=pipe) as server,
        ThreadPoolExecutor(CLIENTS) as pool,
    ):
        assert server.stdin and server.stderr
        port = int(server.stderr.readline().split(b":")[-1])
        stalled, *clients = (socket.create_connection(("127.0.0.1", port)) for _ in range(CLIENTS + 1))
        for _ in range(CLIENTS + 1):
            server.stderr.readline()
        counts = pool.map(count_frames, clients)
        for _ in range(-(-3600 * RATE // len(samples))):
            server.stdin.write(samples.tobytes())
            kilobytes.append(int(peers.run("ps", "-o", "rss=", "-p", str(server.pid))[0]))
        server.stdin.close()
        received = set(counts)
        stalled.close()
    printed = len(log.read_bytes().splitlines())
    print(f"\nOf {printed} frames, {CLIENTS} clients each got {min(received)} to {max(received)}.")
    print(
        f"Memory was {kilobytes[len(kilobytes) // 4]} kB after a quarter of the hour, and {kilobytes[-1]} kB at its end."
    )
