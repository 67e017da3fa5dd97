//! What the monitor reports of each transmission.

use std::ops::Range;

use aprs_modem::Room;
use serde::{Deserialize, Serialize};

use crate::checkup::{Carrier, Checkup};
use crate::clip::Clip;
use crate::finding::Finding;

/// A transmission that is over, cut out of the input.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Transmission {
    /// The input sample at which the clip starts.
    pub start: u64,
    /// The channel that the clip is of: 0 for the left, and 1 for the right.
    #[serde(default)]
    pub channel: usize,
    /// Its audio, with the frame if it decoded.
    pub clip: Clip,
    /// `None` if it decoded.
    pub failure: Option<Failure>,
    /// `None` unless it was demodulated from IQ samples.
    #[serde(default)]
    pub carrier: Option<Carrier>,
}

/// Why a transmission gave no frame.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// The likeliest cause.
    pub cause: Finding,
    /// The equaliser's best estimate of the room, if the cause is echo.
    pub room: Option<Room>,
}

impl Transmission {
    /// Measures and judges it. That takes some milliseconds.
    pub fn checkup(&self) -> Checkup {
        Checkup::new(
            &self.clip,
            self.failure.as_ref().and_then(|failure| failure.room.as_ref()),
            self.carrier,
        )
    }

    pub(crate) fn cause(&self) -> Option<Finding> {
        self.failure.as_ref().map(|failure| failure.cause)
    }

    /// The input samples that the clip holds.
    pub fn span(&self) -> Range<u64> {
        self.start..self.start + self.clip.samples.len() as u64
    }
}
