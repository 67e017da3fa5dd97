//! One keying of the transmitter, as packets and as sound.

use alloc::vec::Vec;
use core::f32::consts::TAU;

use aprs_modem::{BAUD, hdlc};
use aprs_packet::tnc2::Packet;

use crate::{Parameter, Reason, Settings};

/// A table of this many entries holds whole cycles of both tones, so neither is off pitch.
const TABLE_LEN: usize = 132;
const SAMPLES_PER_BIT: usize = 22;
/// Entries stepped for each sample of mark and of space.
const STEPS: [usize; 2] = [6, 11];
const FLAGS_BETWEEN_FRAMES: usize = 4;
/// A test tone lasts this long,
const TEST_TONE_MS: u64 = 5000;
/// or less, so that the radio is keyed for no longer than this. The firmware's watchdog allows 8 s.
const MAX_TEST_KEYED_MS: u64 = 7000;

/// Packets that go out under one preamble.
#[derive(Clone, Debug, PartialEq)]
pub struct Transmission {
    /// The position, and then any telemetry definitions. A test has a status instead.
    pub packets: Vec<Packet>,
    /// Why it is sent. A test follows no other, so it counts as a first.
    pub reason: Reason,
    key_up_ms: u32,
    tones: Vec<aprs_modem::Tone>,
}

impl Transmission {
    /// Samples a second.
    pub const RATE: u32 = BAUD * SAMPLES_PER_BIT as u32;
    /// The level of silence.
    pub const MIDDLE: u8 = 128;

    pub(crate) fn new(settings: &Settings, packets: Vec<Packet>, reason: Reason) -> Self {
        let flags = |key| hdlc::flags((settings.whole(key) * BAUD).div_ceil(8000) as usize);
        let frames = packets.iter().filter_map(|packet| packet.to_frame().ok()).enumerate();
        let bodies = frames.flat_map(|(index, frame)| {
            hdlc::encode(&frame.emit(), if index == 0 { 0 } else { FLAGS_BETWEEN_FRAMES }, 1)
        });
        let tones =
            hdlc::nrzi(flags(Parameter::Preamble).chain(bodies).chain(flags(Parameter::Tail))).collect();
        Self { packets, reason, key_up_ms: settings.whole(Parameter::KeyUp), tones }
    }

    /// Adds a steady tone at its end.
    pub(crate) fn with_test_tone(mut self, tone: aprs_modem::Tone) -> Self {
        let ms = TEST_TONE_MS.min(MAX_TEST_KEYED_MS.saturating_sub(self.keyed_ms()));
        self.tones.extend(core::iter::repeat_n(tone, (ms * u64::from(BAUD) / 1000) as usize));
        self
    }

    /// How long the radio is keyed before the sound starts.
    pub fn key_up_ms(&self) -> u32 {
        self.key_up_ms
    }

    pub(crate) fn keyed_ms(&self) -> u64 {
        u64::from(self.key_up_ms) + self.airtime_ms()
    }

    /// How long its sound lasts.
    pub fn airtime_ms(&self) -> u64 {
        self.tones.len() as u64 * 1000 / u64::from(BAUD)
    }

    /// Its sound, for an 8-bit DAC or PWM. Each sample takes a few whole-number steps, which suits a chip with no FPU.
    pub fn levels(&self) -> impl Iterator<Item = u8> {
        let table: [u8; TABLE_LEN] =
            core::array::from_fn(|i| (128.5 + 120.0 * libm::sinf(TAU * i as f32 / TABLE_LEN as f32)) as u8);
        let steps = self.tones.iter().flat_map(|&tone| [STEPS[tone as usize]; SAMPLES_PER_BIT]);
        steps.scan(0, move |phase, step| Some(table[core::mem::replace(phase, (*phase + step) % TABLE_LEN)]))
    }

    /// The same sound, where 1 is full scale.
    pub fn audio(&self) -> impl Iterator<Item = f32> {
        self.levels().map(|level| (f32::from(level) - f32::from(Self::MIDDLE)) / 256.0)
    }
}
