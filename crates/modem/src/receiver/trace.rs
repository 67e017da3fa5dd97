//! The receiver's stages run one at a time on a short clip, to show what each of them sees.

use alloc::{boxed::Box, vec::Vec};
use core::f32::consts::TAU;

use super::correlator::{Correlations, Correlator, View};
use super::trellis::{DECISION_DELAY, Trellis, Trust};
use super::{BLOCK, BandPass, Block, PASS_BAND, SAMPLES_PER_BIT, Symbol, WORKING_RATE, tame};
use crate::dsp::{Complex, resample};
use crate::{BAUD, SampleRate, Tone};

/// Halfway between the lanes, since nothing is known of the transmitter.
const TRUST: Trust = Trust { memory: 0.5, slip_penalty: 1.0 };

/// What a [`Trace`] takes the transmitter to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// Mark and space, in hertz.
    pub tones: [f32; 2],
    /// Bits a second.
    pub baud: f32,
}

impl Tuning {
    /// The standard.
    pub const BELL_202: Self = Self { tones: [Tone::Mark.hz(), Tone::Space.hz()], baud: BAUD as f32 };
}

/// A clip after the receiver's filter, at eight samples a bit. Its positions count those samples.
pub struct Trace {
    rate: u32,
    tones: [f32; 2],
    signal: Vec<Complex>,
}

impl Trace {
    /// Filters a clip. A baud rate beyond 1000 to 1400 is taken as the nearer of those.
    pub fn new(rate: SampleRate, samples: &[f32], tuning: Tuning) -> Self {
        let working_rate = (tuning.baud.clamp(1000.0, 1400.0) * SAMPLES_PER_BIT as f32 + 0.5) as u32;
        let tamed: Vec<f32> = samples.iter().copied().map(tame).collect();
        let mut resampled = resample(&tamed, rate.hz(), working_rate);
        let len = resampled.len();
        resampled.resize(len + BandPass::DELAY + BLOCK, 0.0);

        let [low, high] = PASS_BAND.map(|hz| hz / working_rate as f32);
        let (mut band_pass, mut block) = (BandPass::new(low, high), Block::default());
        let filtered = resampled.chunks_exact(BLOCK).flat_map(|input| {
            band_pass.filter(input, &mut block);
            core::array::from_fn::<_, BLOCK, _>(|i| block.get(i))
        });
        let signal = filtered.skip(BandPass::DELAY).take(len).collect();
        Self { rate: working_rate, tones: tuning.tones, signal }
    }

    /// Samples a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The filtered clip, in which a sine of amplitude 1 is a turning arrow of length 1.
    pub fn signal(&self) -> &[Complex] {
        &self.signal
    }

    /// The time of a position, which lies half a sample before the sample with that number.
    pub fn seconds(&self, position: f64) -> f64 {
        (position - 0.5) / f64::from(self.rate)
    }

    /// The amplitudes of mark and space in the bit time around each position.
    pub fn strengths(&self) -> Vec<[f32; 2]> {
        let templates: [[Complex; SAMPLES_PER_BIT]; 2] = self.tones.map(|hz| {
            let sample = |i| Complex::cis(-TAU * hz / self.rate as f32 * i as f32);
            core::array::from_fn(|i| sample(i) / SAMPLES_PER_BIT as f32)
        });
        let around = |position: usize| {
            let bit = &self.signal[position.saturating_sub(SAMPLES_PER_BIT / 2)..];
            let correlate = |tone: &[Complex; _]| bit.iter().zip(tone).map(|(z, t)| z * t).sum::<Complex>();
            templates.each_ref().map(|tone| libm::sqrtf(correlate(tone).norm_sqr()))
        };
        (0..self.signal.len()).map(around).collect()
    }

    /// The detector's decision for every bit time, whether or not anything was sent in it.
    pub fn symbols(&self) -> Vec<Symbol> {
        let tones = self.tones.map(|hz| hz * WORKING_RATE as f32 / self.rate as f32);
        let (mut correlator, mut trellis) = (Correlator::new(View { tones, tilt: 0.0 }), Trellis::new(TRUST));
        let (mut block, mut correlations) = (Block::default(), Box::<Correlations>::default());
        let (mut symbols, mut fresh) = (Vec::new(), Vec::new());
        for start in (0..self.signal.len() + DECISION_DELAY as usize + BLOCK).step_by(BLOCK) {
            (0..BLOCK).for_each(|i| block.set(i, self.signal.get(start + i).copied().unwrap_or_default()));
            correlator.correlate(&block, &mut correlations);
            trellis.advance(&correlations, &mut fresh);
            let within = fresh.iter().filter(|bit| bit.end <= self.signal.len() as u64);
            symbols.extend(within.map(|bit| Symbol { end: bit.end, tone: bit.tone, repaired: false }));
        }
        symbols
    }
}
