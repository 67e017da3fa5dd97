//! Whether the classic receivers decode a real transmission, and with how much noise to spare.

use std::ops::Range;

use aprs_modem::{Modulator, SampleRate, resample};
use aprs_packet::ax25::Frame;
use serde::{Deserialize, Serialize};

use crate::RATE;
use crate::channel::Channel;
use crate::receivers::Receiver;

/// The noise is tried this many times at each level, and the frame has to survive most of them.
const TRIES: u64 = 7;
const RESOLUTION_DB: f32 = 0.5;
/// Silence lets each receiver's filters run out.
const PADDING_SECONDS: f64 = 0.05;
/// Stands in for the frame of a transmission that gave none. It has the length of a usual beacon.
const EXAMPLE: &str = "N0CALL-9>APZSTU,WIDE1-1:!4903.50N/07201.75W>088/036 Hello";

/// A 1200 baud transmission, to be played to each of the [classic receivers](Receiver::CLASSIC).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Audition {
    rate: SampleRate,
    samples: Vec<f32>,
    signal: Range<usize>,
    frame: Option<Vec<u8>>,
}

/// How one receiver does. A margin is how far the noise may rise from [`Audition::QUIET_DB`] before it loses half of
/// the frames.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Margin {
    /// `None` if it does not decode the transmission even as that is.
    pub db: Option<f32>,
    /// For the same frame from an ideal modulator.
    pub perfect_db: f32,
}

impl Audition {
    /// The Eb/N0 of a strong station.
    pub const QUIET_DB: f32 = 30.0;

    /// `signal` is a part of the samples in which the transmitter is on. `frame` is what they hold, if that is known.
    pub fn new(rate: SampleRate, samples: Vec<f32>, signal: Range<usize>, frame: Option<Vec<u8>>) -> Self {
        Self { rate, samples, signal, frame }
    }

    /// One margin for each of [`Receiver::CLASSIC`]. That takes some tenths of a second.
    pub fn margins(&self) -> [Margin; 3] {
        let signal = self.samples.get(self.signal.clone()).unwrap_or(&self.samples);
        let heard = levelled(&resample(&self.samples, self.rate.hz(), RATE.hz()), signal);
        let example = || EXAMPLE.parse::<Frame>().expect("the example is well formed").emit();
        let frame = self.frame.clone().unwrap_or_else(example);
        let perfect: Vec<f32> = Modulator::new(RATE).transmit(&frame).collect();
        let perfect = levelled(&perfect, &perfect);
        Receiver::CLASSIC.map(|receiver| Margin {
            db: margin_db(receiver, &heard, self.frame.as_deref()),
            perfect_db: margin_db(receiver, &perfect, Some(&frame)).unwrap_or_default(),
        })
    }
}

/// Brings `signal`, which is a part of the audio, to the level that the channel's noise is reckoned against.
fn levelled(audio: &[f32], signal: &[f32]) -> Vec<f32> {
    let mean = signal.iter().sum::<f32>() / signal.len() as f32;
    let power = signal.iter().map(|sample| (sample - mean).powi(2)).sum::<f32>() / signal.len() as f32;
    let gain = Channel::LEVEL / (2.0 * power).sqrt().max(1e-6);
    let padding = vec![0.0; RATE.samples(PADDING_SECONDS)];
    audio.iter().map(|sample| (sample - mean) * gain).chain(padding).collect()
}

fn margin_db(receiver: Receiver, audio: &[f32], frame: Option<&[u8]>) -> Option<f32> {
    let is_right = |bytes: &Vec<u8>| frame.is_none_or(|frame| frame == bytes) && Frame::parse(bytes).is_ok();
    let decodes = |audio: &[f32]| receiver.decode(audio).iter().any(is_right);
    let survives = |margin_db: f32| {
        let channel = Channel { ebn0_db: Some(Audition::QUIET_DB - margin_db), ..Channel::default() };
        (0..TRIES).filter(|&seed| decodes(&channel.disturb(audio, seed))).nth(TRIES as usize / 2).is_some()
    };
    if !decodes(audio) {
        return None;
    }
    // No classic receiver decodes at the far end of this.
    let mut bounds = 0.0f32..Audition::QUIET_DB - 6.0;
    while bounds.end - bounds.start > RESOLUTION_DB {
        let middle = bounds.start.midpoint(bounds.end);
        bounds = if survives(middle) { middle..bounds.end } else { bounds.start..middle };
    }
    Some(bounds.start)
}
