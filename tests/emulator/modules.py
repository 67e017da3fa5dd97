"""A radio module and a GPS, with the habits that their data sheets and other trackers report."""

import re
import struct


class Radio:
    """An SA818S. It takes 750 ms to reach power, and refuses a command within 400 ms of the last."""

    RISE, PAUSE = 0.75, 0.4

    def __init__(self):
        self.heard, self.commands, self.refused, self.last = b"", [], [], -1.0

    def hear(self, byte, now):
        self.heard += bytes([byte])
        if not (found := re.search(rb"AT\+(?:DMO)?([A-Z]+).*(?=\r\n)", self.heard)):
            return b""
        is_hurried, self.heard, self.last = now < self.last + self.PAUSE, b"", now
        (self.refused if is_hurried else self.commands).append(found[0].decode())
        return b"+DMOERROR\r\n" if is_hurried else b"+DMO" + found[1] + b":0\r\n"


def ubx(kind, payload):
    body, a, b = kind + struct.pack("<H", len(payload)) + payload, 0, 0
    for byte in body:
        a = (a + byte) & 0xFF
        b = (b + a) & 0xFF
    return b"\xb5\x62" + body + bytes([a, b])


class Gps:
    """A u-blox M10, which takes no CFG-NAV5, and forgets its mode in standby."""

    VALSET, PMREQ = b"\x06\x8a", b"\x02\x41"

    def __init__(self):
        self.heard, self.is_airborne, self.asleep_until, self.naps = b"", False, 0.0, []

    def hear(self, byte, now):
        self.heard, self.asleep_until = self.heard[-63:] + bytes([byte]), 0.0
        if self.heard.endswith(ubx(self.VALSET, self.heard[-11:-2])):
            self.is_airborne = self.heard[-7:-2] == b"\x21\x00\x11\x20\x06"
            return ubx(b"\x05\x01", self.VALSET)
        if self.heard.endswith(ubx(self.PMREQ, self.heard[-18:-2])):
            self.is_airborne, self.asleep_until = False, now + struct.unpack("<I", self.heard[-14:-10])[0] / 1000
            self.naps.append([now, self.asleep_until])
        return b""
