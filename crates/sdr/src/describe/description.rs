//! What is known of an IQ file.

use serde::{Deserialize, Serialize};

use crate::{Format, Storage};

/// As much as is known of an IQ file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// How its samples are stored.
    pub format: Option<Format>,
    /// Complex samples a second.
    pub rate: Option<u32>,
    /// The frequency that the radio was tuned to, which is 0 Hz in the samples.
    pub centre_hz: Option<f64>,
    /// See [`Storage::start`].
    pub start: u64,
    /// See [`Storage::len`].
    pub len: Option<u64>,
}

impl Description {
    /// `None` while the format is unknown.
    pub fn storage(&self) -> Option<Storage> {
        let Self { format, start, len, .. } = *self;
        Some(Storage { format: format?, start, len })
    }

    /// Takes what this description lacks from another.
    pub fn or(self, other: Self) -> Self {
        Self {
            format: self.format.or(other.format),
            rate: self.rate.or(other.rate),
            centre_hz: self.centre_hz.or(other.centre_hz),
            ..self
        }
    }
}
