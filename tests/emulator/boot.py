"""An ESP32-C3 that starts from its flash: the second-stage boot loader runs beside the real ROM.

The cache, the clocks and the SHA unit are stand-ins. The ROM's own first stage is not run.
"""

import hashlib
import struct

from esp32c3 import ISR_RETURN, UART_STATUS, Chip
from unicorn import UC_HOOK_INTR
from unicorn import riscv_const as rv

MAPPED = {0x3C00_0000: 0x80_0000, 0x4200_0000: 0x80_0000}
RTC_MEMORY = (0x5000_0000, 0x2000)
PAGE = 0x1_0000
# Offsets from the peripherals' base.
MMU, MMU_ENTRIES, MMU_INVALID = 0xC_5000, 128, 0x100
RANDOM = (0x2_6090, 0x2_60B0)
CALIBRATION, CALIBRATION_RESULT, CALIBRATION_DONE = 0x1_F068, 0x1_F06C, 1 << 15
CRYSTAL_HZ, SLOW_CLOCK_HZ = 40e6, 136e3
IDLE = ("uart_tx_wait_idle", "uart_tx_flush", "ets_sha_enable", "ets_sha_disable", "ets_sha_starts")
CYCLE_COUNTER = 0x7E


class BootingChip(Chip):
    def __init__(self, rom, flash, revision):
        super().__init__(rom, flash, None, revision)
        self.counter, self.sha = 0, hashlib.sha256()
        for start, size in [*MAPPED.items(), RTC_MEMORY]:
            self.cpu.mem_map(start, size)
        for name, address in self.symbols.items():
            if 0x4000_2000 <= address < ISR_RETURN and ("i2c_" in name or name.startswith("Cache_") or name in IDLE):
                self.replace(name, lambda: 0)
        # The ROM prints only once its own start-up has chosen a port.
        for name in ("uart_tx_one_char", "ets_write_char_uart"):
            self.replace(name, lambda: self.tx.append(self.argument(0) & 0xFF) or 0)
        self.replace("ets_sha_init", lambda: setattr(self, "sha", hashlib.sha256()) or 0)
        self.replace("ets_sha_update", lambda: self.sha.update(self.cpu.mem_read(*map(self.argument, (1, 2)))) or 0)
        self.replace("ets_sha_finish", lambda: self.cpu.mem_write(self.argument(1), self.sha.digest()) or 0)
        self.cpu.hook_add(UC_HOOK_INTR, self.stand_in_for_register)

    def argument(self, place):
        return self.cpu.reg_read(rv.UC_RISCV_REG_A0 + place)

    def stand_in_for_register(self, cpu, cause, _data):
        """Unicorn lacks this chip's cycle counter and debug registers. Any other fault is real."""
        pc = cpu.reg_read(rv.UC_RISCV_REG_PC) - 4
        (instruction,) = struct.unpack("<I", cpu.mem_read(pc, 4))
        assert instruction & 0x7F == 0x73, f"exception {cause} at {pc:#x}: {self.tx.decode(errors='replace')}"
        self.counter += 2000
        if target := instruction >> 7 & 31:
            cpu.reg_write(rv.UC_RISCV_REG_X0 + target, self.counter if instruction >> 24 == CYCLE_COUNTER else 0)

    def read(self, cpu, offset, size, data):
        if offset == UART_STATUS:
            return 0
        if offset in RANDOM:
            self.counter += 1
            return self.counter * 2654435761 & 0xFFFF_FFFF
        if offset == CALIBRATION_RESULT:
            slow_cycles = self.registers.get(CALIBRATION, 0) >> 16 & 0x7FFF
            return int(slow_cycles * CRYSTAL_HZ / SLOW_CLOCK_HZ) << 7
        return super().read(cpu, offset, size, data) | (CALIBRATION_DONE if offset == CALIBRATION else 0)

    def write(self, cpu, offset, size, value, data):
        super().write(cpu, offset, size, value, data)
        if MMU <= offset < MMU + 4 * MMU_ENTRIES and not value & MMU_INVALID:
            for base in MAPPED:
                cpu.mem_write(base + (offset - MMU) // 4 * PAGE, bytes(self.flash[value * PAGE :][:PAGE]))

    def boot(self):
        """Returns the application's entry point, or None if the boot loader never goes there."""
        count, pc = struct.unpack_from("<xBxxI", self.flash)
        at = 24
        for _ in range(count):
            address, length = struct.unpack_from("<II", self.flash, at)
            self.cpu.mem_write(address, bytes(self.flash[at + 8 : at + 8 + length]))
            at += 8 + length
        (entry,) = struct.unpack_from("<I", self.flash, 0x1_0004)
        self.cpu.reg_write(rv.UC_RISCV_REG_SP, self.symbols["__stack"])
        for _ in range(300):
            self.cpu.emu_start(pc, entry, count=100_000)
            pc = self.cpu.reg_read(rv.UC_RISCV_REG_PC)
            if pc == entry:
                return entry
        return None
