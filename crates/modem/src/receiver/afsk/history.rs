//! The last few seconds of the filtered signal, and what they say about decided bits.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{BIT, BLOCK, Block, Levels, Symbol};
use crate::dsp::{Complex, decibels};

/// Samples kept: 3.4 s, which holds the longest APRS frame and some preamble.
const LEN: usize = 1 << 15;

pub(super) struct History {
    ring: Vec<Block>,
    now: u64,
}

impl Default for History {
    fn default() -> Self {
        Self { ring: vec![Block::default(); LEN / BLOCK], now: 0 }
    }
}

impl History {
    pub fn push(&mut self, block: &Block) {
        self.ring[self.now as usize % LEN / BLOCK].clone_from(block);
        self.now += BLOCK as u64;
    }

    /// The number of blocks so far.
    pub fn blocks(&self) -> u64 {
        self.now / BLOCK as u64
    }

    pub fn block(&self, number: u64) -> &Block {
        &self.ring[number as usize % (LEN / BLOCK)]
    }

    fn at(&self, sample: u64) -> Complex {
        self.block(sample / BLOCK as u64).get(sample as usize % BLOCK)
    }

    /// By how many radians a sample some bits' tones are higher than these.
    pub fn mistuning(&self, symbols: &[Symbol], radians: [f32; 2]) -> f32 {
        const LAG: u64 = BIT / 2;
        let expected = radians.map(|radians| Complex::cis(radians * LAG as f32));
        let surplus = |(tone, bit): (usize, Range<u64>)| {
            let turn: Complex =
                (bit.start + LAG..bit.end).map(|t| self.at(t) * self.at(t - LAG).conj()).sum();
            turn * expected[tone].conj()
        };
        self.bits(symbols).map(surplus).sum::<Complex>().arg() / LAG as f32
    }

    /// The tone and the samples of each bit that is still kept.
    fn bits(&self, symbols: &[Symbol]) -> impl Iterator<Item = (usize, Range<u64>)> {
        let oldest = self.now.saturating_sub(LEN as u64) + BIT;
        let kept = symbols.iter().filter(move |symbol| symbol.end >= oldest);
        kept.map(|symbol| (symbol.tone as usize, symbol.end - BIT..symbol.end))
    }

    /// `noise_in_tone` is the share of the filter's noise that one tone's correlation collects.
    pub fn measure(&self, symbols: &[Symbol], radians: [f32; 2], noise_in_tone: f32) -> Levels {
        let turns = radians.map(Complex::cis);
        let (mut in_tone, mut count, mut total) = ([0.0; 2], [0.0; 2], 0.0);
        for (tone, bit) in self.bits(symbols) {
            let sum = bit.clone().fold(Complex::ZERO, |sum, t| sum * turns[tone] + self.at(t));
            in_tone[tone] += (sum / BIT as f32).norm_sqr();
            count[tone] += 1.0;
            total += bit.map(|t| self.at(t).norm_sqr()).sum::<f32>() / BIT as f32;
        }
        let (bits, tones) = (count[0] + count[1], in_tone[0] + in_tone[1]);
        let noise = ((total - tones) * noise_in_tone / (1.0 - noise_in_tone)).max(tones * 1e-4);
        Levels {
            level: decibels((tones - noise) / bits),
            twist: decibels(in_tone[1] / count[1] / (in_tone[0] / count[0])),
            snr: decibels((tones - noise) / noise),
        }
    }
}
