//! How a packet came into the log.

use serde::{Deserialize, Serialize};

/// How a packet came into the log. It is stored as the variant's name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Provenance {
    /// Decoded from a microphone or a sound card.
    Microphone,
    /// Decoded from an RTL-SDR dongle.
    Dongle,
    /// Made up, for people with no radio.
    Demo,
    /// Decoded from an audio or IQ file.
    Recording,
    /// Read from text.
    Import,
    /// Passed on by a KISS TNC.
    Tnc,
    /// Our own transmission.
    Sent,
}

impl Provenance {
    /// Whether our own receiver decoded the packet while it was on the air.
    pub fn is_live_audio(self) -> bool {
        matches!(self, Self::Microphone | Self::Dongle)
    }

    /// Whether our own receiver or a connected TNC decoded the packet while it was on the air.
    pub fn is_live(self) -> bool {
        self.is_live_audio() || self == Self::Tnc
    }
}
