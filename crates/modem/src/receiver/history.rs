//! The last few seconds of the filtered signal, and what they say about decided bits.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{BIT, BIT_LENGTHS, BLOCK, Block, Symbol, radians_per_sample};
use crate::Tone;
use crate::dsp::{Complex, decibels};

/// Samples kept: 3.4 s, which holds the longest APRS frame and some preamble.
pub(super) const LEN: usize = 1 << 15;
const LONGEST_BIT: usize = BIT_LENGTHS[BIT_LENGTHS.len() - 1];

/// A frame's signal, in decibels.
pub(super) struct Levels {
    pub level: f32,
    pub twist: f32,
    pub snr: f32,
}

pub(super) struct History {
    ring: Vec<Complex>,
    now: u64,
    /// Each tone from a phase of zero.
    tones: [[Complex; LONGEST_BIT + 1]; 2],
}

impl Default for History {
    fn default() -> Self {
        let tone =
            |tone: Tone| core::array::from_fn(|i| Complex::cis(radians_per_sample(tone.hz()) * i as f32));
        Self { ring: vec![Complex::ZERO; LEN], now: 0, tones: Tone::BOTH.map(tone) }
    }
}

impl History {
    pub fn push(&mut self, block: &Block) {
        let place = &mut self.ring[self.now as usize % LEN..][..BLOCK];
        place.iter_mut().enumerate().for_each(|(i, sample)| *sample = block.get(i));
        self.now += BLOCK as u64;
    }

    /// The number of samples pushed.
    pub fn now(&self) -> u64 {
        self.now
    }

    pub fn at(&self, sample: u64) -> Complex {
        self.ring[sample as usize % LEN]
    }

    /// The mean power of some samples, from two in each bit.
    pub fn power(&self, samples: Range<u64>) -> f32 {
        let count = (samples.end - samples.start).div_ceil(4);
        samples.step_by(4).map(|t| self.at(t).norm_sqr()).sum::<f32>() / count as f32
    }

    /// How far a tone turns in some samples.
    pub fn turn(&self, tone: Tone, samples: u64) -> Complex {
        match self.tones[tone as usize].get(samples as usize) {
            Some(&turn) => turn,
            None => Complex::cis(radians_per_sample(tone.hz()) * samples as f32),
        }
    }

    /// The amplitude of a tone in some samples, with its phase at the first, times their number.
    pub fn correlate(&self, tone: Tone, samples: Range<u64>) -> Complex {
        samples.zip(&self.tones[tone as usize]).map(|(t, turn)| self.at(t) * turn.conj()).sum()
    }

    pub fn measure(&self, symbols: &[Symbol]) -> Levels {
        /// The share of the filter's noise that one tone's correlation collects.
        const NOISE_IN_TONE: f32 = 0.47;
        let oldest = self.now.saturating_sub(LEN as u64) + BIT;
        let (mut in_tone, mut count, mut total) = ([0.0; 2], [0.0; 2], 0.0);
        for symbol in symbols.iter().filter(|symbol| symbol.end >= oldest) {
            let bit = symbol.end - BIT..symbol.end;
            in_tone[symbol.tone as usize] +=
                (self.correlate(symbol.tone, bit.clone()) / BIT as f32).norm_sqr();
            count[symbol.tone as usize] += 1.0;
            total += bit.map(|t| self.at(t).norm_sqr()).sum::<f32>() / BIT as f32;
        }
        let (bits, tones) = (count[0] + count[1], in_tone[0] + in_tone[1]);
        let noise = ((total - tones) * NOISE_IN_TONE / (1.0 - NOISE_IN_TONE)).max(tones * 1e-4);
        Levels {
            level: decibels((tones - noise) / bits),
            twist: decibels(in_tone[1] / count[1] / (in_tone[0] / count[0])),
            snr: decibels((tones - noise) / noise),
        }
    }
}
