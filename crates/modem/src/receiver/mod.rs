//! The streaming receiver. `docs/receiver.md` explains the whole; each module explains its part.
//!
//! ```text
//! audio -> detector -> decisions, from each lane -> framer -> verdict -> Heard
//!          afsk or pulses                           HDLC, FX.25, repair
//! ```

mod afsk;
mod block;
mod framer;
mod heard;
mod pulses;
mod repair;
mod slicer;
mod stereo;
mod trace;
mod verdict;

use alloc::{boxed::Box, vec::Vec};

pub use heard::{Fx25, Heard, Symbol};
pub use stereo::StereoReceiver;
pub use trace::{Trace, Tuning};

use crate::{Mode, SampleRate, Tone};
use verdict::{Candidate, Findings};

/// Detectors count time in eighths of a bit.
const BIT: u64 = 8;
/// Input samples handed to a detector at a time.
const CHUNK: usize = 64;
/// No frame is held back longer after its last bit than these seconds, or these bit times.
const MAX_LATENCY: (f64, f64) = (0.1, 120.0);

/// The part of a receiver that depends on the mode.
trait Detector: Send + Sync {
    /// Takes the next samples, and offers `findings` any frame that they complete.
    fn take(&mut self, chunk: &mut [f32; CHUNK], findings: &mut Findings);
    /// Measures some bits that were decided a moment ago.
    fn measure(&self, symbols: &[Symbol]) -> Levels;
    /// By how many sixteenths of a bit its positions are late.
    fn lag(&self) -> u64;
    fn hears_carrier(&self) -> bool;
}

/// A decided bit.
#[derive(Clone, Copy)]
struct Decision {
    /// The position after the bit's last.
    end: u64,
    tone: Tone,
    /// The logarithm of the odds that it is right, against its nearest rival.
    log_odds: f32,
    /// Where that rival differed: bit `i` stands for the tone `i` bits ago. Zero unless it was close.
    rival: u32,
}

/// A frame's signal, in decibels.
struct Levels {
    level: f32,
    twist: f32,
    snr: f32,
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

/// Turns one channel of audio into frames, in fixed memory.
///
/// What it reports does not depend on how the audio is cut into calls.
pub struct Receiver {
    mode: Mode,
    rate: SampleRate,
    input: Vec<f32>,
    detector: Box<dyn Detector>,
    findings: Findings,
}

impl Receiver {
    /// A 1200 baud receiver for audio at this rate.
    pub fn new(rate: SampleRate, repair: Repair) -> Self {
        Self::for_mode(Mode::Afsk1200, rate, repair)
    }

    /// A receiver for any mode. It recognises FX.25 by itself.
    pub fn for_mode(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        let detector: Box<dyn Detector> = match mode.tones() {
            Some(tones) => Box::new(afsk::Afsk::new(mode, tones, rate, repair)),
            None => Box::new(pulses::Pulses::new(rate, repair)),
        };
        Self { mode, rate, input: Vec::with_capacity(CHUNK), detector, findings: Findings::default() }
    }

    /// Whether someone is sending data in this mode just now. Speech and noise do not count.
    pub fn hears_carrier(&self) -> bool {
        self.detector.hears_carrier()
    }

    /// Takes the next samples, where 1 is full scale, and calls back with each frame they complete.
    pub fn push(&mut self, mut samples: &[f32], mut on_frame: impl FnMut(Heard)) {
        while !samples.is_empty() {
            let (now, later) = samples.split_at(samples.len().min(CHUNK - self.input.len()));
            self.input.extend(now.iter().copied().map(tame));
            samples = later;
            if let Some(chunk) = self.input.first_chunk_mut() {
                self.detector.take(chunk, &mut self.findings);
                self.input.clear();
                for candidate in core::mem::take(&mut self.findings.fresh) {
                    on_frame(self.describe(candidate));
                }
            }
        }
    }

    /// Ends the input, and reports a frame that was still being decided.
    pub fn finish(&mut self, mut on_frame: impl FnMut(Heard)) {
        let latency = MAX_LATENCY.0.max(MAX_LATENCY.1 / f64::from(self.mode.baud()));
        for _ in 0..self.rate.samples(2.0 * latency) / CHUNK {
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

    fn describe(&self, Candidate { bytes, symbols, span, echo_removed, fx25, .. }: Candidate) -> Heard {
        let levels = self.detector.measure(&symbols);
        let mut heard = Heard {
            bytes,
            mode: self.mode,
            fx25,
            start: span.start,
            end: span.end,
            channel: 0,
            level_dbfs: levels.level,
            twist_db: levels.twist,
            snr_db: levels.snr,
            echo_removed,
            symbols,
        };
        let (rate, sixteenths_a_second) = (u64::from(self.rate.hz()), 2 * BIT * u64::from(self.mode.baud()));
        heard.retime(|position| {
            (2 * position).saturating_sub(self.detector.lag()) * rate / sixteenths_a_second
        });
        heard
    }
}

/// Silences what no sound card produces: NaN, infinity, huge values and slow subnormal ones.
fn tame(sample: f32) -> f32 {
    if (1e-9..1e6).contains(&sample.abs()) { sample } else { 0.0 }
}
