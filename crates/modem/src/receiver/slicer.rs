//! Decides 9600 baud bits, while learning to undo what the radios' filters did to them.

use super::Decision;
use super::pulses::Reading;
use crate::Tone;
use crate::scrambler::{Scrambler, TAPS};

/// Readings on each side of a bit that may have smeared into it.
const REACH: usize = 2;
const SPAN: usize = 2 * REACH + 1;
/// Bounds each neighbour's weight, so that a spell of noise cannot teach anything that is hard to unlearn.
const MAX_WEIGHT: f32 = 0.4;
/// How far one bit pulls the running height and noise.
const LEVEL_AGILITY: f32 = 1.0 / 64.0;
/// A level with better log odds than these is never worth a repair.
const CLOSE_CALL: f32 = 8.0;
/// One wrong level spoils three unscrambled tones. These are their ages when the last comes out.
const SPOILED: u32 = 1 | 1 << (TAPS[1] - TAPS[0]) | 1 << TAPS[1];

/// How far one bit's error moves what a slicer has learned. Faster follows more, and adds noise.
#[derive(Clone, Copy)]
pub(super) struct Agility {
    pub equaliser: f32,
    pub offset: f32,
}

pub(super) struct Slicer {
    agility: Agility,
    /// Oldest first.
    readings: [Reading; SPAN],
    weights: [f32; SPAN],
    offset: f32,
    height: f32,
    noise: f32,
    scrambler: Scrambler,
    /// The log odds of the levels that are still in the unscrambler, oldest first.
    odds: [f32; TAPS[1] as usize + 1],
}

impl Slicer {
    pub fn new(agility: Agility) -> Self {
        let (readings, weights, scrambler, odds) = Default::default();
        Self { agility, readings, weights, offset: 0.0, height: 1.0, noise: 1.0, scrambler, odds }
    }

    /// Takes a reading, and decides the bit `REACH` before it.
    pub fn decide(&mut self, reading: Reading) -> Decision {
        self.readings.copy_within(1.., 0);
        self.readings[SPAN - 1] = reading;
        let smear: f32 =
            self.readings.iter().zip(self.weights).map(|(reading, weight)| reading.scaled * weight).sum();
        let value = self.readings[REACH].scaled - smear - self.offset;
        self.learn(value);

        self.odds.copy_within(1.., 0);
        self.odds[TAPS[1] as usize] = 2.0 * self.height * value.abs() / self.noise;
        Decision {
            end: self.readings[REACH].end,
            tone: self.scrambler.unscramble(Tone::BOTH[usize::from(value < 0.0)]),
            log_odds: self.odds[0],
            rival: if self.odds[0] < CLOSE_CALL { SPOILED } else { 0 },
        }
    }

    /// Least mean squares, on the assumption that the decision is right.
    fn learn(&mut self, value: f32) {
        const FLOOR: f32 = 1e-4;
        let error = (value - self.height.copysign(value)).clamp(-1.0, 1.0);
        self.height += (value.abs().clamp(FLOOR, 2.0) - self.height) * LEVEL_AGILITY;
        self.noise += (error * error + FLOOR - self.noise) * LEVEL_AGILITY;
        self.offset = (self.offset + error * self.agility.offset).clamp(-0.6, 0.6);
        for (weight, reading) in self.weights.iter_mut().zip(self.readings) {
            *weight =
                (*weight + error * reading.scaled * self.agility.equaliser).clamp(-MAX_WEIGHT, MAX_WEIGHT);
        }
        self.weights[REACH] = 0.0;
    }
}
