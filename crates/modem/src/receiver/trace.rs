//! The receiver's stages run one at a time on a short clip, for measuring and for drawing.

use alloc::{boxed::Box, vec::Vec};
use core::f32::consts::TAU;

use super::afsk::band::Band;
use super::afsk::block::{BLOCK, Block, SAMPLES_PER_BIT, scaled_to_1200_baud};
use super::afsk::correlator::{Correlations, Correlator, FrontEnd, Shaping};
use super::afsk::viterbi::{DECISION_DELAY, Tracking, Viterbi};
use super::decision::Decision;
use super::demodulator::sanitise;
use super::g3ruh;
use super::heard::Symbol;
use crate::dsp::{Complex, resample};
use crate::mode::Mode;
use crate::signal::SampleRate;

/// Midway between the settings of the receiver's detectors, since nothing is known of the transmitter.
const TRACKING: Tracking = Tracking { forgetting: 0.5, slip_penalty: 1.0 };

/// The tones and baud rate that a [`Trace`] assumes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// Mark and space, in hertz.
    pub tones: [f32; 2],
    /// Bits a second.
    pub baud: f32,
}

impl Tuning {
    /// 1200 baud, with tones of 1200 and 2200 Hz.
    pub const BELL_202: Self = Self::of(Mode::Afsk1200);

    /// A mode's nominal values. At 9600 baud both tones are 0 Hz.
    pub const fn of(mode: Mode) -> Self {
        let tones = if let Some(tones) = mode.tones() { tones } else { [0.0; 2] };
        Self { tones, baud: mode.baud() as f32 }
    }
}

/// A clip after the receiver's filter, at eight samples a bit. Its positions count those samples.
pub struct Trace {
    mode: Mode,
    rate: u32,
    tones: [f32; 2],
    signal: Vec<Complex>,
}

impl Trace {
    /// Filters a clip of about 1200 baud.
    pub fn new(rate: SampleRate, samples: &[f32], tuning: Tuning) -> Self {
        Self::for_mode(Mode::Afsk1200, rate, samples, tuning)
    }

    /// Filters a clip in any mode. The baud rate is clamped to within a quarter of the mode's.
    pub fn for_mode(mode: Mode, rate: SampleRate, samples: &[f32], tuning: Tuning) -> Self {
        let nominal = mode.baud() as f32;
        let baud = tuning.baud.clamp(nominal * 0.75, nominal * 1.25);
        let working_rate = (baud * SAMPLES_PER_BIT as f32 + 0.5) as u32;
        let sanitised: Vec<f32> = samples.iter().copied().map(sanitise).collect();
        let signal = match mode.tones() {
            Some(_) => band_pass(Band::of(mode), baud, rate, &sanitised),
            None => low_pass(working_rate, rate, &sanitised),
        };
        Self { mode, rate: working_rate, tones: tuning.tones, signal }
    }

    /// Assumes other tones from now on. The filter does not depend on them.
    pub fn set_tones(&mut self, tones: [f32; 2]) {
        self.tones = tones;
    }

    /// The mode that it was filtered for.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The filter's equivalent noise bandwidth. It has no meaning at 9600 baud.
    pub fn noise_width_hz(&self) -> f32 {
        Band::of(self.mode).noise_bandwidth_hz()
    }

    /// Samples a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The filtered clip, as an analytic signal: a sine of amplitude 1 is a phasor of magnitude 1.
    /// At 9600 baud it is real.
    pub fn signal(&self) -> &[Complex] {
        &self.signal
    }

    /// The time of a position. Positions are the boundaries between samples: `n` is half a sample before sample `n`.
    pub fn seconds(&self, position: f64) -> f64 {
        (position - 0.5) / f64::from(self.rate)
    }

    /// The amplitudes of mark and space in the bit time around each position.
    /// At 9600 baud they are how far the signal is above zero and below it.
    pub fn strengths(&self) -> Vec<[f32; 2]> {
        if self.mode.tones().is_none() {
            let level = |(before, after): (&Complex, &Complex)| before.re.midpoint(after.re);
            let delayed = self.signal.iter().take(1).chain(&self.signal);
            let levels = delayed.zip(&self.signal).map(level);
            return levels.map(|level| [level.max(0.0), (-level).max(0.0)]).collect();
        }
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
        let decisions = if self.mode.tones().is_some() { self.detect_afsk() } else { self.detect_g3ruh() };
        let within = decisions.into_iter().filter(|bit| (1..=self.signal.len() as u64).contains(&bit.end));
        within.map(|bit| Symbol { end: bit.end, tone: bit.tone, repaired: false }).collect()
    }

    fn detect_afsk(&self) -> Vec<Decision> {
        let baud = self.rate as f32 / SAMPLES_PER_BIT as f32;
        let tones = self.tones.map(|hz| scaled_to_1200_baud(hz, baud));
        let mut correlator = Correlator::new(FrontEnd { tones, shaping: Shaping::Tilt(0.0) });
        let mut viterbi = Viterbi::new(TRACKING);
        let mut block = Block::default();
        let mut correlations = Box::<Correlations>::default();
        let mut block_decisions = Vec::new();
        let mut decisions = Vec::new();
        // Zeros after the clip flush out the last decisions.
        for start in (0..self.signal.len() + DECISION_DELAY as usize + BLOCK).step_by(BLOCK) {
            for i in 0..BLOCK {
                block.set(i, self.signal.get(start + i).copied().unwrap_or_default());
            }
            correlator.correlate(&block, &mut correlations);
            viterbi.process(&correlations, &mut block_decisions);
            decisions.extend(&block_decisions);
        }
        decisions
    }

    fn detect_g3ruh(&self) -> Vec<Decision> {
        g3ruh::decide_clip(self.signal.iter().step_by(2).map(|sample| sample.re))
    }
}

/// The AFSK demodulator's working signal, without the filter's delay.
fn band_pass(band: Band, baud: f32, rate: SampleRate, samples: &[f32]) -> Vec<Complex> {
    let mut filter = band.filter(baud);
    let mut resampled = resample(samples, rate.hz(), band.input_rate(baud));
    let len = resampled.len() * BLOCK / filter.input_len();
    resampled.resize(resampled.len() + 2 * filter.input_len(), 0.0);
    let mut filtered = Vec::new();
    for input in resampled.chunks_exact(filter.input_len()) {
        let block = filter.filter(input);
        filtered.extend((0..BLOCK).map(|i| block.get(i)));
    }
    filtered.drain(..band.delay());
    filtered.truncate(len);
    filtered
}

/// Removes DC, and all above 0.75 of the baud rate, by resampling to 1.5 samples a bit and back up.
fn low_pass(working_rate: u32, rate: SampleRate, samples: &[f32]) -> Vec<Complex> {
    let narrow = working_rate * 3 / 16;
    let filtered = resample(&resample(samples, rate.hz(), narrow), narrow, working_rate);
    let offset = filtered.iter().sum::<f32>() / filtered.len().max(1) as f32;
    filtered.into_iter().map(|sample| Complex::from(sample - offset)).collect()
}
