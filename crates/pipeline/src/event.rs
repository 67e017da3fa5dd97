//! What comes out of the pipeline.

use std::ops::Range;

use aprs_modem::{Heard, Room};
use aprs_probe::{Finding, Transmission};
use serde::{Deserialize, Serialize};

/// Something that was heard. Positions count input samples.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Event {
    /// A frame, as soon as it is decoded.
    ///
    /// Once the equaliser has learnt a room, it tries its last failures again. So a frame may come late, and lie
    /// within a transmission that was reported as failed.
    Frame(Heard),
    /// The audio of a transmission that is over, with the cause if it gave no frame.
    /// If it decoded, its [`Frame`](Self::Frame) comes first.
    Transmission(Transmission),
    /// The equaliser's [training signal](aprs_modem::Modulator::training).
    Training {
        /// Where it lay.
        span: Range<u64>,
        /// The impulse response that it measured.
        room: Room,
    },
    /// Data carrier detect has changed. It starts as false, and ignores speech and noise.
    Carrier(bool),
    /// Each frame once more, a tenth of a second later, when its signal has been measured.
    /// See [`Config::checks_frames`](crate::Config::checks_frames).
    Checked {
        /// As in its [`Frame`](Self::Frame).
        heard: Heard,
        /// Its [faults](aprs_probe::Checkup::faults). There are none if its audio was no longer kept.
        faults: Vec<Finding>,
    },
}
