"""Runs the application in a flash dump on the emulated ESP32-C3, with a GPS and a radio wired to it.

    firmware.py ROM_ELF FLASH_FILE NMEA_FILE SECONDS OUT.wav [GPS_BAUD]

Prints JSON: the console, the radio's commands, and when PTT and the sound started and stopped.
The second-stage boot loader is not run; the application's segments are loaded as it would load them.
Time is not counted in instructions: it moves on a little whenever the firmware reads the timer.
"""

import json
import struct
import sys
import wave
from pathlib import Path

import numpy as np
from esp32c3 import ISR_RETURN, Chip, Rom
from unicorn import UC_HOOK_INTR
from unicorn import riscv_const as rv

APPLICATION = 0x1_0000
MAPPED = [(0x3C00_0000, 0x20_0000), (0x4200_0000, 0x20_0000), (0x5000_0000, 0x2000)]
TICKS_PER_SECOND = 16_000_000
PTT, SQUELCH, RADIO_POWER, FROM_GPS, FROM_RADIO = 2, 3, 8, 7, 10

# Offsets from the peripherals' base.
UART_FIFO, UART_CLKDIV, UART_STATUS, UART_CLK_CONF, UART_UPDATE = 0x1_0000, 0x1_0014, 0x1_001C, 0x1_0078, 0x1_0080
GPIO_SET, GPIO_CLEAR, GPIO_IN, UART_RX_SOURCE = 0x4008, 0x400C, 0x403C, 0x4154 + 4 * 9
WATCHDOG_CONFIG, WATCHDOG_FEED = 0x8090, 0x80A4
PWM_DUTY = 0x1_9008
TIMER_LATCH, TIMER_HIGH, TIMER_LOW = 0x2_3004, 0x2_3040, 0x2_3044
FIXED = {
    0x1C: 0,  # the console's buffer is empty
    0x1_006C: 0,  # the UART is idle
    UART_UPDATE: 0,
    0x1_F068: 1 << 15,  # clock calibration is done
    0x1_F06C: 300_000 << 7,
    TIMER_LATCH: 1 << 29,
    0x1_3020: 1 << 10,  # nothing answers on I2C
    0x4_0044: 3 << 30,  # the ADC is done
    0x4_002C: 2000,  # and reads this, whatever it is switched to
}


class Bench(Chip):
    def __init__(self, rom, flash, nmea, gps_baud):
        super().__init__(rom, flash, link=None)
        self.nmea, self.gps_baud, self.next_fix = nmea, gps_baud, 0
        self.ticks, self.pins, self.command = 0, 1 << PTT, b""
        self.duty, self.keyings, self.feeds, self.commands = [], [], [], []
        for start, size in MAPPED:
            self.cpu.mem_map(start, size)
        for name in self.symbols:
            if "i2c_" in name and 0x4000_0000 <= self.symbols[name] < ISR_RETURN:
                self.replace(name, lambda: 0)
        # The ROM prints only once its own start-up has chosen a port.
        self.replace("uart_tx_one_char", lambda: self.tx.append(self.cpu.reg_read(rv.UC_RISCV_REG_A0) & 0xFF) or 0)
        self.cpu.hook_add(UC_HOOK_INTR, self.skip_debug_register)
        count, self.entry = struct.unpack_from("<xBxxI", flash, APPLICATION)
        at = APPLICATION + 24
        for _ in range(count):
            address, length = struct.unpack_from("<II", flash, at)
            if address:
                self.cpu.mem_write(address, bytes(flash[at + 8 : at + 8 + length]))
            at += 8 + length

    def skip_debug_register(self, cpu, cause, _data):
        """Unicorn lacks the debug registers, with which the firmware guards its stack. Any other fault is real."""
        pc = cpu.reg_read(rv.UC_RISCV_REG_PC) - 4
        (instruction,) = struct.unpack("<I", cpu.mem_read(pc, 4))
        assert instruction & 0x7F == 0x73 and instruction >> 24 == 0x7A, f"exception {cause} at {pc:#x}"

    @property
    def seconds(self):
        return self.ticks / TICKS_PER_SECOND

    def is_low(self, pin):
        return not self.pins >> pin & 1

    def arrive(self, pin, baud, data):
        """Bytes from a peer, which the UART gets whole only if it listens to that pin at that rate."""
        divisor, clock = self.registers.get(UART_CLKDIV, 1), self.registers.get(UART_CLK_CONF, 0)
        source = {1: 80e6, 2: 17.5e6, 3: 40e6}.get(clock >> 20 & 3, 0) / ((clock >> 12 & 0xFF) + 1)
        rate = source / ((divisor & 0xFFF) + (divisor >> 20) / 16)
        if self.registers.get(UART_RX_SOURCE, 0) & 0x1F == pin:
            self.rx += data if abs(rate / baud - 1) < 0.02 else bytes(byte ^ 0x55 for byte in data)
            del self.rx[:-512]

    def read(self, cpu, offset, size, data):
        if offset == UART_FIFO:
            return self.rx.pop(0) if self.rx else 0
        if offset == UART_STATUS:
            if self.seconds >= self.next_fix:
                self.next_fix = int(self.seconds) + 1
                self.arrive(FROM_GPS, self.gps_baud, self.nmea)
            return min(len(self.rx), 128)
        if offset == GPIO_IN:
            return 1 << SQUELCH
        if offset in (TIMER_LOW, TIMER_HIGH):
            return self.ticks >> 32 if offset == TIMER_HIGH else self.ticks & 0xFFFF_FFFF
        return FIXED[offset] if offset in FIXED else super().read(cpu, offset, size, data) if offset > 0xFF else 0

    def write(self, cpu, offset, size, value, data):
        super().write(cpu, offset, size, value, data)
        if offset == TIMER_LATCH:
            # Fine steps only while they matter, since each costs a call into Python.
            self.ticks += 97 if self.is_low(PTT) else 80_000
        elif offset == PWM_DUTY:
            self.duty.append((self.seconds, value >> 4))
        elif offset == WATCHDOG_FEED:
            self.feeds.append(self.seconds)
        elif offset in (GPIO_SET, GPIO_CLEAR):
            was_keyed = self.is_low(PTT)
            self.pins = self.pins | value if offset == GPIO_SET else self.pins & ~value
            if self.is_low(PTT) != was_keyed:
                self.keyings.append((self.seconds, not self.is_low(RADIO_POWER)))
        elif offset == UART_FIFO and not self.is_low(RADIO_POWER):
            self.command += bytes([value & 0xFF])
            if self.command.endswith(b"\r\n"):
                command, self.command = self.command.decode().strip(), b""
                self.commands.append(command)
                name = command.removeprefix("AT+").removeprefix("DMO").split("=")[0]
                self.arrive(FROM_RADIO, 9600, f"+DMO{name}:0\r\n".encode())

    def run_for(self, seconds):
        self.cpu.reg_write(rv.UC_RISCV_REG_SP, self.symbols["__stack"])
        pc = self.entry
        for _ in range(3000):
            self.cpu.emu_start(pc, ISR_RETURN, count=100_000)
            pc = self.cpu.reg_read(rv.UC_RISCV_REG_PC)
            if self.seconds >= seconds:
                return
        sys.exit(f"stuck at {pc:#x} after {self.seconds} s: {self.tx.decode(errors='replace')}")

    def save_audio(self, path):
        """What the RC filter makes of the PWM: each duty holds until the next."""
        times, levels = np.array(self.duty).T
        moments = np.arange(times[1 if len(times) > 1 else 0] - 0.1, times[-1] + 0.1, 1 / 48_000)
        held = levels[np.maximum(np.searchsorted(times, moments) - 1, 0)]
        with wave.open(path, "wb") as file:
            file.setparams((1, 2, 48_000, 0, "NONE", ""))
            file.writeframes(((held - 128) * 128).astype("<i2").tobytes())


def main(rom, flash, nmea, seconds, out, gps_baud=9600):
    bench = Bench(Rom(Path(rom)), bytearray(Path(flash).read_bytes()), Path(nmea).read_bytes(), int(gps_baud))
    bench.run_for(float(seconds))
    bench.save_audio(out)
    sound = [time for time, _ in bench.duty[1:]]
    report = {
        "console": bench.tx.decode(errors="replace"),
        "commands": bench.commands,
        "ptt": [time for time, _ in bench.keyings],
        "keyedOnlyWhileOn": all(is_on for _, is_on in bench.keyings),
        "radioEndsOff": bench.is_low(RADIO_POWER),
        "sound": sound[:1] + sound[-1:],
        "watchdogOn": bool(bench.registers[WATCHDOG_CONFIG] >> 31),
        "feedsWhileKeyed": sum(bench.keyings[0][0] < t < bench.keyings[1][0] for t in bench.feeds if bench.keyings),
    }
    print(json.dumps(report))


main(*sys.argv[1:])
