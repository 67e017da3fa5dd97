//! What the receiver reports.

use alloc::vec::Vec;
use core::ops::Range;

use super::verdict::Candidate;
use super::{Equalised, Levels};
use crate::{CheckBytes, Mode, Tone};

/// One bit time, as the receiver decided it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Symbol {
    /// The sample after its last.
    pub end: u64,
    /// Its tone, after any repair. At 9600 baud it is the level once unscrambled.
    pub tone: Tone,
    /// Whether the tone was changed to make the FCS hold.
    pub repaired: bool,
}

/// The FX.25 block that a frame came in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fx25 {
    /// Its strength.
    pub check_bytes: CheckBytes,
    /// Bytes of the block that were corrected. A frame that arrives whole is reported at once, with none.
    pub corrected_bytes: usize,
    /// The frame's own bytes that had arrived wrong. Its FCS counts as the last two.
    pub damaged: Vec<usize>,
    /// Padding and check bits after the frame's closing flag.
    pub trailing_bits: usize,
}

/// A received frame. Positions count input samples since the receiver was made.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Heard {
    /// The frame, without its FCS. It always parses as AX.25.
    pub bytes: Vec<u8>,
    /// How it was modulated.
    pub mode: Mode,
    /// Its error correction, if it had any.
    pub fx25: Option<Fx25>,
    /// Where the last opening flag starts.
    pub start: u64,
    /// Where the first closing flag ends, or would have if the sender had stayed on.
    pub end: u64,
    /// 0 for left or mono, 1 for right.
    pub channel: usize,
    /// The tones' strength, where 0 dB is a full-scale sine.
    pub level_dbfs: f32,
    /// How much stronger space is than mark, in the modes that have tones.
    pub twist_db: f32,
    /// Signal against noise, echo and distortion in a band as wide as the baud rate, which is also Eb/N0.
    pub snr_db: f32,
    /// Whether it decoded only after the room's echo was taken out.
    pub echo_removed: bool,
    /// What the equaliser made of it, if the echo was taken out.
    #[cfg_attr(feature = "serde", serde(default))]
    pub equalised: Option<Equalised>,
    /// Every bit from `start` to `end`.
    pub symbols: Vec<Symbol>,
}

impl Heard {
    /// Its positions are still the detector's.
    pub(super) fn new(
        Candidate { bytes, symbols, span, fx25, .. }: Candidate,
        mode: Mode,
        levels: Levels,
    ) -> Self {
        Self {
            bytes,
            mode,
            fx25,
            start: span.start,
            end: span.end,
            channel: 0,
            level_dbfs: levels.level,
            twist_db: levels.twist,
            snr_db: levels.snr,
            echo_removed: false,
            equalised: None,
            symbols,
        }
    }

    /// Whether any tone was guessed to make the FCS hold. What FX.25 corrects is no guess.
    pub fn repaired(&self) -> bool {
        is_guess(&self.symbols, self.fx25.as_ref())
    }

    /// Moves every position to another time axis.
    pub fn retime(&mut self, map: impl Fn(u64) -> u64) {
        (self.start, self.end) = (map(self.start), map(self.end));
        self.symbols.iter_mut().for_each(|symbol| symbol.end = map(symbol.end));
    }

    /// The samples that it took on the air, with any FX.25 check bytes.
    pub(super) fn airtime(&self) -> Range<u64> {
        let check_bits = self.fx25.as_ref().map_or(0, |block| block.trailing_bits) as u64;
        self.start..self.end + (self.end - self.start) * check_bits / self.symbols.len().max(1) as u64
    }
}

pub(super) fn is_guess(symbols: &[Symbol], fx25: Option<&Fx25>) -> bool {
    fx25.is_none_or(|block| block.corrected_bytes == 0) && symbols.iter().any(|symbol| symbol.repaired)
}
