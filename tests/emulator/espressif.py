"""Other people's tools, as the tests need them.

espressif.py application CHIP LENGTH OUT   an image of random bytes, made by esptool
espressif.py dump NVS                      a partition's entries as JSON, read by idftool
"""

import json
import random
import sys
from pathlib import Path

from esptool import bin_image
from esptool.targets import CHIP_DEFS
from idftool.nvs.parser import parse


def application(chip, length, out):
    image = {"esp32": bin_image.ESP32FirmwareImage, "esp32c3": bin_image.ESP32C3FirmwareImage}[chip]()
    image.chip_id, image.flash_mode, image.flash_size_freq = CHIP_DEFS[chip].IMAGE_CHIP_ID, 2, 0x20
    code = random.Random(length).randbytes(int(length))
    image.segments = [bin_image.ELFSection(b".text", CHIP_DEFS[chip].IROM_MAP_START + 0x20, code, 0)]
    image.save(out)


def dump(path):
    entries = parse(Path(path).read_bytes(), strict=True).entries
    shown = {e.qualified: f"{e.type} {e.value.hex() if isinstance(e.value, bytes) else e.value}" for e in entries}
    assert len(shown) == len(entries), "a key is there twice"
    print(json.dumps(shown))


{"application": application, "dump": dump}[sys.argv[1]](*sys.argv[2:])
