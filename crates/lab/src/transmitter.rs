//! How small trackers make their tones. Each model is the output of the DAC, before any filter.

use std::f64::consts::TAU;

use aprs_modem::{BAUD, Tone, hdlc, resample};
use serde::{Deserialize, Serialize};

use crate::RATE;

/// Fine enough that the steps' high harmonics do not fold back into the audio.
const FINE_RATE: u32 = 384_000;
/// The peak of every model's audio.
pub(crate) const LEVEL: f64 = 0.5;

/// A way of making the tones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "`name` and `design` say it all")]
pub enum Transmitter {
    Ideal,
    Esp32,
    Pic,
    Rev0Trac,
    Stm32,
}

impl Transmitter {
    /// Every model.
    pub const ALL: [Self; 5] = [Self::Ideal, Self::Esp32, Self::Pic, Self::Rev0Trac, Self::Stm32];

    /// The flags before each frame: a tenth of a second.
    pub const OPENING_FLAGS: usize = 15;

    /// What it is called.
    pub const fn name(self) -> &'static str {
        ["Ideal", "ESP32 tracker", "PIC beacon", "rev0Trac", "STM32 messenger"][self as usize]
    }

    /// How it works, with what the model assumes where the builder does not say.
    pub fn design(self) -> &'static str {
        match self {
            Self::Ideal => "A pure sine whose frequency switches exactly on the bit clock.",
            Self::Esp32 => {
                "105,600 samples a second. A 4096-step phase accumulator indexes a 512-entry table, into an \
                 8-bit DAC."
            }
            Self::Pic => {
                "A timer steps through a 16-entry table, faster for space. Four pins drive a ladder of 1, 2, \
                 3.9 and 8.2 kΩ (the last two are our guess at the nearest standard values)."
            }
            Self::Rev0Trac => {
                "33 samples a bit into a 6-bit R-2R ladder. Each tone has its own table, and a change of tone \
                 jumps to the nearest phase in the other."
            }
            Self::Stm32 => {
                "38,400 samples a second into a 12-bit DAC. We assume that it keeps the phase exactly."
            }
        }
    }

    /// What the DAC puts out for some tones, one bit time each.
    pub fn staircase(self, tones: &[Tone]) -> Staircase {
        let exact = |rate, dac_bits| Synthesiser { rate, accumulator_bits: 30, table_bits: 30, dac_bits };
        match self {
            Self::Ideal => exact(FINE_RATE, 24).staircase(tones),
            Self::Esp32 => Synthesiser::ESP32.staircase(tones),
            Self::Pic => pic(tones),
            Self::Rev0Trac => rev0trac(tones),
            Self::Stm32 => exact(38_400, 12).staircase(tones),
        }
    }

    /// The audio of a frame, which comes without its FCS.
    pub fn send(self, frame: &[u8]) -> Vec<f32> {
        self.staircase(&Self::tones(frame)).audio()
    }

    /// The tones of a frame, with a tenth of a second of preamble.
    pub fn tones(frame: &[u8]) -> Vec<Tone> {
        hdlc::nrzi(hdlc::encode(frame, Self::OPENING_FLAGS, 3)).collect()
    }
}

/// The audio of a poor transmitter, which starts each bit's tone from zero.
pub fn restarting_phase(tones: &[Tone]) -> Vec<f32> {
    let bit = |tone: &Tone| {
        let radians_per_sample = TAU * f64::from(tone.hz()) / f64::from(RATE.hz());
        (0..RATE.hz() / BAUD).map(move |n| (LEVEL * (radians_per_sample * f64::from(n)).sin()) as f32)
    };
    tones.iter().flat_map(bit).collect()
}

/// A voltage that holds still between steps: when each step ends, and its level from -1 to 1.
pub struct Staircase(pub Vec<(f64, f64)>);

impl Staircase {
    fn at_rate(rate: u32, levels: impl Iterator<Item = f64>) -> Self {
        Self(levels.enumerate().map(|(i, level)| ((i + 1) as f64 / f64::from(rate), level)).collect())
    }

    /// What a sound card would record of it.
    pub fn audio(&self) -> Vec<f32> {
        let mut fine = Vec::new();
        let mut time = 0.0;
        let mut area = 0.0;
        for &(end, level) in &self.0 {
            // Each fine sample is the mean over its own time, so that a step may fall inside one.
            let end = end * f64::from(FINE_RATE);
            while (fine.len() + 1) as f64 <= end {
                let edge = (fine.len() + 1) as f64;
                fine.push((LEVEL * (area + level * (edge - time))) as f32);
                time = edge;
                area = 0.0;
            }
            area += level * (end - time);
            time = end;
        }
        resample(&fine, FINE_RATE, RATE.hz())
    }
}

/// Direct digital synthesis: a phase accumulator, a sine table and a DAC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Synthesiser {
    /// Samples a second.
    pub rate: u32,
    /// The width of the accumulator, at most 30.
    pub accumulator_bits: u32,
    /// How many of its top bits index the table.
    pub table_bits: u32,
    /// The width of the DAC.
    pub dac_bits: u32,
}

impl Synthesiser {
    const ESP32: Self = Self { rate: 105_600, accumulator_bits: 12, table_bits: 9, dac_bits: 8 };

    /// What is added to the accumulator for each sample.
    pub fn increment(&self, tone: Tone) -> u32 {
        (f64::from(tone.hz()) * self.steps() / f64::from(self.rate)).round() as u32
    }

    /// The frequency that the rounded increment gives.
    pub fn hz(&self, tone: Tone) -> f64 {
        f64::from(self.increment(tone)) * f64::from(self.rate) / self.steps()
    }

    /// What the DAC puts out for some tones, one bit time each.
    pub fn staircase(&self, tones: &[Tone]) -> Staircase {
        let increments = Tone::BOTH.map(|tone| self.increment(tone));
        let unused_bits = self.accumulator_bits.saturating_sub(self.table_bits);
        let mut accumulator = 0u32;
        let levels = each_sample(tones, self.rate).map(|tone| {
            let entry = accumulator >> unused_bits << unused_bits;
            accumulator = (accumulator + increments[tone as usize]) % (1 << self.accumulator_bits);
            dac(f64::from(entry) / self.steps(), self.dac_bits)
        });
        Staircase::at_rate(self.rate, levels)
    }

    fn steps(&self) -> f64 {
        f64::from(1u32 << self.accumulator_bits)
    }
}

fn each_sample(tones: &[Tone], rate: u32) -> impl Iterator<Item = Tone> {
    (0u64..).map_while(move |n| tones.get((n * u64::from(BAUD) / u64::from(rate)) as usize).copied())
}

/// The whole number, from 0 up, that stands for a sine at some part of its cycle.
fn code(cycles: f64, bits: u32) -> u32 {
    (f64::from((1u32 << bits) - 1) * (TAU * cycles).sin().midpoint(1.0)).round() as u32
}

fn dac(cycles: f64, bits: u32) -> f64 {
    2.0 * f64::from(code(cycles, bits)) / f64::from((1u32 << bits) - 1) - 1.0
}

fn pic(tones: &[Tone]) -> Staircase {
    const ENTRIES: usize = 16;
    const KILOHMS: [f64; 4] = [8.2, 3.9, 2.0, 1.0];
    let current = |code: u32| (0..4).map(|pin| f64::from(code >> pin & 1) / KILOHMS[pin]).sum::<f64>();
    let mut steps = Vec::new();
    let mut time = 0.0;
    while let Some(tone) = tones.get((time * f64::from(BAUD)) as usize) {
        time += 1.0 / (ENTRIES as f64 * f64::from(tone.hz()));
        steps.push((time, 2.0 * current(code(steps.len() as f64 / ENTRIES as f64, 4)) / current(15) - 1.0));
    }
    Staircase(steps)
}

fn rev0trac(tones: &[Tone]) -> Staircase {
    const RATE: u32 = 33 * BAUD;
    let mut cycles = 0.0;
    let levels = each_sample(tones, RATE).map(|tone| {
        let entries = f64::from(RATE) / f64::from(tone.hz());
        let entry = f64::round(cycles * entries);
        cycles = (entry + 1.0) / entries % 1.0;
        dac(entry / entries, 6)
    });
    Staircase::at_rate(RATE, levels)
}
