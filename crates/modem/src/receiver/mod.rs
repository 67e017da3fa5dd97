//! The streaming receiver. `docs/receiver.md` explains the whole; each module explains its part.
//!
//! ```text
//! audio -> declick -> 9600 Hz -> band-pass -> bank of lanes -> verdict -> Heard
//!                                    |             | no frame     ^
//!                                    +-> history -> second look --+
//! ```

mod bank;
mod burst;
mod correlator;
mod declick;
mod echo;
mod history;
mod lane;
mod repair;
mod second_look;
mod stereo;
mod trace;
mod trellis;
mod verdict;

use alloc::vec::Vec;
use core::f32::consts::TAU;

pub use stereo::StereoReceiver;
pub use trace::{Trace, Tuning};

use crate::dsp::{AnalyticFilter, Resampler, Split};
use crate::{BAUD, SampleRate, Tone};
use bank::Bank;
use burst::BurstFinder;
use declick::{CHUNK, Declicker};
use history::History;
use second_look::SecondLook;
use verdict::{Candidate, Findings};

const SAMPLES_PER_BIT: usize = 8;
/// One bit time, for arithmetic on positions.
const BIT: u64 = SAMPLES_PER_BIT as u64;
const WORKING_RATE: u32 = BAUD * SAMPLES_PER_BIT as u32;
/// What one bit may last: a sample short, nominal, a sample long.
const BIT_LENGTHS: [usize; 3] = [SAMPLES_PER_BIT - 1, SAMPLES_PER_BIT, SAMPLES_PER_BIT + 1];
/// Working samples handled at a time. All work is tied to block edges, never to the caller's chunks.
const BLOCK: usize = 64;
/// In hertz: both tones and their keying sidebands, but no hum or CTCSS.
const PASS_BAND: [f32; 2] = [550.0, 2950.0];
/// The longest that a frame is held back after its closing flag.
const MAX_LATENCY_SECONDS: f64 = 0.1;

type Block = Split<BLOCK>;
type BandPass = AnalyticFilter<BLOCK>;

fn radians_per_sample(hz: f32) -> f32 {
    TAU * hz / WORKING_RATE as f32
}

/// Whether to try likely corrections on a frame whose FCS fails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Repair {
    /// Hears more, and marks what it corrected.
    #[default]
    On,
    /// Reports only frames that arrived whole.
    Off,
}

/// One bit time, as the receiver decided it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Symbol {
    /// The sample after its last.
    pub end: u64,
    /// Its tone, after any repair.
    pub tone: Tone,
    /// Whether the tone was changed to make the FCS hold.
    pub repaired: bool,
}

/// A received frame. Positions count input samples since the receiver was made.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Heard {
    /// The frame, without its FCS. It always parses as AX.25.
    pub bytes: Vec<u8>,
    /// Where the last opening flag starts.
    pub start: u64,
    /// Where the first closing flag ends.
    pub end: u64,
    /// 0 for left or mono, 1 for right.
    pub channel: usize,
    /// The tones' strength, where 0 dB is a full-scale sine.
    pub level_dbfs: f32,
    /// How much stronger space is than mark.
    pub twist_db: f32,
    /// Signal against noise, echo and distortion in a 1200 Hz band, which is also Eb/N0.
    pub snr_db: f32,
    /// Whether it decoded only after the room's echo was taken out.
    pub echo_removed: bool,
    /// Every bit from `start` to `end`.
    pub symbols: Vec<Symbol>,
}

impl Heard {
    /// Whether any tone was changed to make the FCS hold.
    pub fn repaired(&self) -> bool {
        self.symbols.iter().any(|symbol| symbol.repaired)
    }

    /// Moves every position to another time axis.
    pub fn retime(&mut self, map: impl Fn(u64) -> u64) {
        (self.start, self.end) = (map(self.start), map(self.end));
        self.symbols.iter_mut().for_each(|symbol| symbol.end = map(symbol.end));
    }
}

/// Turns one channel of audio into frames, in fixed memory.
///
/// What it reports does not depend on how the audio is cut into calls.
pub struct Receiver {
    rate: SampleRate,
    input: Vec<f32>,
    declicker: Declicker,
    resampler: Resampler,
    resampled: Vec<f32>,
    band_pass: BandPass,
    history: History,
    bank: Bank,
    bursts: BurstFinder,
    second_look: SecondLook,
    findings: Findings,
}

impl Receiver {
    /// A receiver for audio at this rate.
    pub fn new(rate: SampleRate, repair: Repair) -> Self {
        let [low, high] = PASS_BAND.map(|hz| hz / WORKING_RATE as f32);
        Self {
            rate,
            input: Vec::with_capacity(CHUNK),
            declicker: Declicker::default(),
            resampler: Resampler::new(rate.hz(), WORKING_RATE),
            resampled: Vec::with_capacity(BLOCK + 2 * CHUNK),
            band_pass: BandPass::new(low, high),
            history: History::default(),
            bank: Bank::new(bank::FIRST_PASS, repair),
            bursts: BurstFinder::default(),
            second_look: SecondLook::new(repair),
            findings: Findings::default(),
        }
    }

    /// Takes the next samples, where 1 is full scale, and calls back with each frame they complete.
    pub fn push(&mut self, mut samples: &[f32], mut on_frame: impl FnMut(Heard)) {
        while !samples.is_empty() {
            let (now, later) = samples.split_at(samples.len().min(CHUNK - self.input.len()));
            self.input.extend(now.iter().copied().map(tame));
            samples = later;
            if let Some(chunk) = self.input.first_chunk_mut() {
                self.declicker.clean(chunk);
                self.resampler.push(chunk, &mut self.resampled);
                self.input.clear();
                while self.resampled.len() >= BLOCK {
                    self.advance();
                }
                self.second_look.work(
                    CHUNK as f32 / self.rate.hz() as f32,
                    &self.history,
                    &mut self.findings,
                );
                for candidate in core::mem::take(&mut self.findings.fresh) {
                    on_frame(self.describe(candidate));
                }
            }
        }
    }

    /// Ends the input, and reports a frame that was still being decided.
    pub fn finish(&mut self, mut on_frame: impl FnMut(Heard)) {
        for _ in 0..self.rate.samples(2.0 * MAX_LATENCY_SECONDS) / CHUNK {
            self.push(&[0.0; CHUNK], &mut on_frame);
        }
    }

    /// Every frame in a whole recording.
    pub fn decode(mut self, samples: &[f32]) -> Vec<Heard> {
        let mut frames = Vec::new();
        self.push(samples, |heard| frames.push(heard));
        self.finish(|heard| frames.push(heard));
        frames
    }

    fn advance(&mut self) {
        let mut block = Block::default();
        self.band_pass.filter(&self.resampled[..BLOCK], &mut block);
        self.resampled.drain(..BLOCK);
        self.history.push(&block);
        self.bank.advance(&block, &mut self.findings, |flag| self.bursts.notice(flag));
        self.bank.mend(&mut self.findings);
        let decided = self.history.now().saturating_sub(trellis::DECISION_DELAY);
        if let Some(body) =
            self.bursts.poll(&self.history, decided).filter(|body| !self.findings.covers(body))
        {
            self.second_look.begin(body, self.bank.lead());
        }
    }

    fn describe(&self, Candidate { bytes, symbols, span, echo_removed, .. }: Candidate) -> Heard {
        let levels = self.history.measure(&symbols);
        let mut heard = Heard {
            bytes,
            start: span.start,
            end: span.end,
            channel: 0,
            level_dbfs: levels.level,
            twist_db: levels.twist,
            snr_db: levels.snr,
            echo_removed,
            symbols,
        };
        // A bit's edge lies half a sample before the first sample of the next bit.
        let half_samples = |sample: u64| (2 * sample).saturating_sub(2 * BandPass::DELAY as u64 + 1);
        heard.retime(|sample| half_samples(sample) * u64::from(self.rate.hz()) / u64::from(2 * WORKING_RATE));
        heard
    }
}

/// Silences what no sound card produces: NaN, infinity, huge values and slow subnormal ones.
fn tame(sample: f32) -> f32 {
    if (1e-9..1e6).contains(&sample.abs()) { sample } else { 0.0 }
}
