//! What the equaliser reports.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::sound::hz;
use super::{DECIMATION, RATE, Room};
use crate::dsp::{Complex, Transforms, resample};
use crate::{Heard, SampleRate};

/// What came of a [`Burst`](super::Burst). Positions count input samples, as those of a frame do.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Outcome {
    /// A frame, from this burst or from an earlier one that was [`Lost`](Self::Lost).
    Frame(Heard),
    /// The sound of [`Modulator::training`](crate::Modulator::training).
    Training {
        /// Where it lay.
        span: Range<u64>,
        /// What it measured.
        room: Room,
    },
    /// A transmission that still gives no frame.
    Lost {
        /// Where it lay.
        span: Range<u64>,
        /// 0 for left or mono, 1 for right.
        channel: usize,
        /// The best guess at the room, if echo is to blame.
        room: Option<Room>,
        /// The signal and its echo against the noise, in a band as wide as the baud rate.
        snr_db: f32,
    },
}

impl Outcome {
    /// What it tells of the room.
    pub fn room(&self) -> Option<&Room> {
        match self {
            Self::Frame(heard) => heard.equalised.as_ref().map(Equalised::room),
            Self::Training { room, .. } => Some(room),
            Self::Lost { room, .. } => room.as_ref(),
        }
    }
}

/// A transmission with the echo taken out, and the room that had put it in.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Equalised {
    pub(super) room: Room,
    pub(super) signal: Vec<Complex>,
    pub(super) lead_seconds: f32,
}

impl Equalised {
    /// The room, as this transmission measured it.
    pub fn room(&self) -> &Room {
        &self.room
    }

    /// How long before the frame's [`start`](Heard::start) the [`sound`](Self::sound) begins.
    pub fn lead_seconds(&self) -> f64 {
        self.lead_seconds.into()
    }

    /// What the detector was given in its last turn, at the level at which the transmission was heard.
    pub fn sound(&self, rate: SampleRate) -> Vec<f32> {
        const UP: usize = DECIMATION as usize;
        let mut transforms = Transforms::default();
        let narrow = transforms.of_at_least(self.signal.len()).spectrum(&self.signal);
        let mut wide = vec![Complex::ZERO; UP * narrow.len()];
        for (bin, value) in narrow.iter().enumerate() {
            let wraps = hz(bin, narrow.len()) >= RATE as f32;
            wide[bin + usize::from(wraps) * narrow.len()] = value * UP as f32;
        }
        let samples = transforms.of_at_least(wide.len()).samples(wide);
        let real: Vec<f32> = samples[..UP * self.signal.len()].iter().map(|sample| sample.re).collect();
        resample(&real, UP as u32 * RATE, rate.hz())
    }
}
