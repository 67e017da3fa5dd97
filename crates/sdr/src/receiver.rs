//! The chain from IQ samples to audio.

use std::f32::consts::PI;

use aprs_modem::{Mode, SampleRate};
use serde::{Deserialize, Serialize};

use crate::Complex;
use crate::carrier::CarrierFinder;
use crate::filter::{Decimator, Oscillator, low_pass};
use crate::spectrum::BINS;

const SLOWEST: u32 = 24_000;
const FASTEST: u32 = 61_440_000;
/// The least rate between the two filters. It holds the channel's neighbours too, so that none folds onto it.
const WIDE_RATE: u32 = 96_000;
/// What the first filter has to keep on each side: the furthest carrier, its sidebands and their flank.
const WIDE_HZ: f64 = 20_000.0;
const AUDIO_RATE: f64 = 48_000.0;
/// Between what the narrow filter keeps and what it stops.
const SKIRT_HZ: f64 = 5000.0;
/// Input samples taken at a time. All work is tied to their edges, never to the caller's pieces.
const BLOCK: usize = 1024;
/// The time over which the radio's own DC is learned.
const DC_SECONDS: f64 = 2.0;
/// An error under the first does no harm, and one over the second is another station's carrier. One between is
/// crept up on, which the audio hardly shows.
const SLACK_HZ: f64 = 250.0;
const LEAP_HZ: f64 = 1200.0;
const CREEP: f64 = 0.08;
/// How far each sample pulls the running power.
const LEVEL_AGILITY: f32 = 0.004;
/// A sample is trusted in full from this many times under the running power.
const TRUST: f32 = 1.5;

/// Where the channel is in some samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    /// Samples a second.
    pub rate: u32,
    /// How far the channel is above the centre.
    pub offset_hz: f64,
}

/// Why a channel cannot be tuned.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TuningError {
    /// There are too few samples a second to hold a channel, or more than any radio gives.
    #[error("an IQ rate of {0} Hz is outside the supported {SLOWEST} to {FASTEST} Hz")]
    Rate(u32),
    /// The channel lies outside what was recorded.
    #[error("the channel is {} Hz from the centre, and the samples reach only {} Hz", .0.offset_hz, .0.rate / 2)]
    Outside(Tuning),
}

/// Listens to one channel, and finds each transmission's carrier within 10 kHz of it. There is no de-emphasis.
pub struct FmReceiver {
    tuning: Tuning,
    audio_rate: SampleRate,
    input: Vec<f32>,
    /// The mean, and the blocks that it is of.
    dc: (Complex, u32),
    mixer: Oscillator,
    wide_filter: Decimator,
    wide_rate: f64,
    /// It waits here until the carrier finder has seen past it.
    wide: Vec<Complex>,
    examined: usize,
    finder: CarrierFinder,
    carrier_hz: f64,
    shifter: Oscillator,
    narrow_filter: Decimator,
    narrow: Vec<Complex>,
    last: Complex,
    power: f32,
}

impl FmReceiver {
    /// Its filter is as narrow as the mode allows.
    pub fn new(tuning: Tuning, mode: Mode) -> Result<Self, TuningError> {
        let rate = f64::from(tuning.rate);
        if !(SLOWEST..=FASTEST).contains(&tuning.rate) {
            return Err(TuningError::Rate(tuning.rate));
        } else if !(-rate / 2.0..=rate / 2.0).contains(&tuning.offset_hz) {
            return Err(TuningError::Outside(tuning));
        }
        let first = (tuning.rate / WIDE_RATE).max(1);
        let wide_rate = rate / f64::from(first);
        let second = (wide_rate / AUDIO_RATE).round().max(1.0);
        let half_width_hz = if mode.tones().is_some() { 5500.0 } else { 7500.0 };
        let wide_taps = match first {
            1 => vec![0.0, 0.0, 1.0, 0.0],
            _ => low_pass(wide_rate / 2.0 / rate, (wide_rate - 2.0 * WIDE_HZ) / rate),
        };
        Ok(Self {
            tuning,
            audio_rate: SampleRate::new((wide_rate / second).round() as u32).expect("it is near 48 kHz"),
            input: Vec::new(),
            dc: (Complex::ZERO, 0),
            mixer: Oscillator::default(),
            wide_filter: Decimator::new(wide_taps, first as usize),
            wide_rate,
            wide: Vec::new(),
            examined: 0,
            finder: CarrierFinder::new(wide_rate, half_width_hz),
            carrier_hz: 0.0,
            shifter: Oscillator::default(),
            narrow_filter: Decimator::new(
                low_pass(half_width_hz / wide_rate, SKIRT_HZ / wide_rate),
                second as usize,
            ),
            narrow: Vec::new(),
            last: Complex::ZERO,
            power: 0.0,
        })
    }

    /// The rate of its audio, which is near 48 kHz.
    pub fn audio_rate(&self) -> SampleRate {
        self.audio_rate
    }

    /// How far the last carrier was above the channel.
    pub fn carrier_hz(&self) -> f64 {
        self.carrier_hz
    }

    /// Takes the next samples, and appends the audio that they complete.
    pub fn push(&mut self, iq: &[f32], audio: &mut Vec<f32>) {
        self.input.extend(iq.iter().map(|&part| if part.abs() < 1e6 { part } else { 0.0 }));
        let mut input = std::mem::take(&mut self.input);
        let (blocks, _) = input.as_chunks::<{ 2 * BLOCK }>();
        for block in blocks {
            self.tune(block.as_chunks().0);
            while let Some(frame) = self.wide.get(self.examined..self.examined + BINS) {
                let found = self.finder.push(frame);
                self.examined += BINS;
                if self.examined > CarrierFinder::FRAMES / 2 * BINS {
                    self.demodulate(found, audio);
                }
            }
        }
        input.drain(..blocks.len() * 2 * BLOCK);
        self.input = input;
    }

    /// Ends the input, and appends the audio that was still on its way.
    pub fn finish(&mut self, audio: &mut Vec<f32>) {
        let seconds = (CarrierFinder::FRAMES / 2 + 2) as f64 * BINS as f64 / self.wide_rate;
        let rest =
            [self.dc.0.re, self.dc.0.im].repeat((seconds * f64::from(self.tuning.rate)) as usize + BLOCK);
        self.push(&rest, audio);
    }

    fn tune(&mut self, block: &[[f32; 2]]) {
        let samples = block.iter().map(|&[i, q]| Complex::new(i, q));
        let (dc, blocks) = &mut self.dc;
        *blocks = (*blocks + 1).min((DC_SECONDS * f64::from(self.tuning.rate) / BLOCK as f64) as u32);
        *dc += (samples.clone().sum::<Complex>() / BLOCK as f32 - *dc) / *blocks as f32;
        let (dc, arrows) =
            (*dc, self.mixer.advance(-self.tuning.offset_hz / f64::from(self.tuning.rate), BLOCK));
        self.wide_filter.push(samples.zip(arrows).map(|(z, arrow)| (z - dc) * arrow), &mut self.wide);
    }

    /// Takes the oldest frame that waits.
    fn demodulate(&mut self, found_hz: Option<f64>, audio: &mut Vec<f32>) {
        let error = found_hz.map_or(0.0, |hz| hz - self.carrier_hz);
        self.carrier_hz +=
            if error.abs() > LEAP_HZ { error } else { CREEP * (error - error.clamp(-SLACK_HZ, SLACK_HZ)) };
        let arrows = self.shifter.advance(-self.carrier_hz / self.wide_rate, BINS);
        self.narrow_filter
            .push(self.wide.drain(..BINS).zip(arrows).map(|(z, arrow)| z * arrow), &mut self.narrow);
        self.examined -= BINS;
        for z in self.narrow.drain(..) {
            let turn = z * std::mem::replace(&mut self.last, z).conj();
            self.power += (z.norm_sqr() + 1e-20 - self.power) * LEVEL_AGILITY;
            // A click is the phase whipping round while noise all but cancels the carrier. So what is faint counts for less.
            let trust = (TRUST * turn.norm_sqr().sqrt() / self.power).min(1.0);
            audio.push(trust * turn.im.atan2(turn.re) / PI);
        }
    }
}
