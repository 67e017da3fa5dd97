//! Why no packet can be sent, and which field of the form is at fault.

use aprs_packet::aprs::{CoordinatesError, Refusal};
use aprs_packet::ax25::StationError;
use aprs_packet::tnc2;

use super::keys::Key;
use super::typed::Expected;

/// It displays with no capital and no final full stop: "the altitude must be from …".
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Complaint {
    #[error("“{}” must be {expected}", key.label())]
    Unreadable { key: Key, expected: Expected },
    /// The packet writer's refusal. `key` is `None` if no field of the form holds the refused value.
    #[error("{refusal}")]
    Refused { key: Option<Key>, refusal: Refusal },
    #[error(transparent)]
    Source(StationError),
    #[error(transparent)]
    Path(tnc2::Error),
    #[error("a path cannot have a colon. Put commas between digipeaters, like WIDE1-1,WIDE2-1")]
    ColonInPath,
    #[error(transparent)]
    Place(CoordinatesError),
    #[error("a weather report needs a position or a time. Enter a position, or a time like 14:30")]
    WeatherNeedsTime,
    #[error("only one of power (PHG), DF strength (DFS) and range (RNG) can be sent. Clear the others")]
    SecondCoverage(Key),
    #[error("telemetry has five analogue channels. Enter no more than five values")]
    TooManyValues,
    #[error("enter three coefficients for each channel: a, b and c")]
    IncompleteEquation,
    /// The TNC2 text was typed, and is not a frame.
    #[error(transparent)]
    Text(tnc2::Error),
    #[error("a packet is one line. Delete the other lines")]
    SeveralLines,
}

impl Complaint {
    /// The field to show it beside. `None` if it is about the packet as a whole.
    pub fn key(&self) -> Option<Key> {
        match self {
            Self::Unreadable { key, .. } | Self::SecondCoverage(key) => Some(*key),
            Self::Refused { key, .. } => *key,
            Self::Source(_) => Some(Key::Source),
            Self::Path(_) | Self::ColonInPath => Some(Key::Path),
            Self::Place(_) => Some(Key::Place),
            Self::WeatherNeedsTime => Some(Key::Time),
            Self::TooManyValues => Some(Key::Values),
            Self::IncompleteEquation => Some(Key::Equations),
            Self::Text(_) | Self::SeveralLines => None,
        }
    }
}
