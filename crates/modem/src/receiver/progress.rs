//! How well a lane is getting on with what it hears.

use super::Decision;
use crate::hdlc::{Closed, FLAG_BITS};

/// So many flags in a row are a preamble or a tail, and no accident within a frame.
const PREAMBLE: u32 = 3;
/// The log odds from which a decision is beyond doubt.
const SURE: f32 = 6.0;
/// The doubt that noise gives, and the most that a signal does from which any lane gets a frame.
const NOISE: f32 = 0.12;
const SIGNAL: f32 = 0.06;
/// How far each decision pulls the running doubt.
const AGILITY: f32 = 0.012;
/// Errors that a lane may expect in a frame, and still be left to itself.
const TOLERABLE: f32 = 1.5;

pub(super) struct Progress {
    flags_in_a_row: u32,
    /// Expected since the last preamble or frame.
    errors: f32,
    /// A running mean, from 0 to 1.
    doubt: f32,
}

impl Default for Progress {
    fn default() -> Self {
        Self { flags_in_a_row: 0, errors: f32::INFINITY, doubt: NOISE }
    }
}

impl Progress {
    /// A tone that `is_stuck` for longer than any sender holds one is no data, however clear it is.
    #[inline(always)]
    pub fn note_bit(&mut self, decision: Decision, is_stuck: bool, bits_since_flag: usize) {
        let doubt = if is_stuck { 0.5 } else { (1.0 - decision.log_odds / SURE).max(1e-6) };
        self.doubt += (doubt - self.doubt) * AGILITY;
        // Near enough to 1 / (1 + e^log_odds).
        self.errors += 0.5 * (doubt * doubt) * (doubt * doubt);
        if bits_since_flag > FLAG_BITS {
            self.flags_in_a_row = 0;
        }
    }

    /// A flag has closed so many bits.
    pub fn note_flag(&mut self, closed: Closed, length: usize) {
        self.flags_in_a_row = self.flags_in_a_row.saturating_add(1);
        if self.is_in_preamble() || closed != Closed::Nothing {
            self.errors = 0.0;
        } else if length > FLAG_BITS {
            self.errors = f32::INFINITY;
        }
    }

    /// What it has heard so far is accounted for, and says nothing of what follows.
    pub fn forget_signal(&mut self) {
        self.doubt = NOISE;
    }

    pub fn is_in_preamble(&self) -> bool {
        self.flags_in_a_row >= PREAMBLE
    }

    /// Whether all that has come since a preamble is likely to be right.
    pub fn is_coping(&self) -> bool {
        self.errors < TOLERABLE
    }

    /// Whether its decisions are surer than noise makes them.
    pub fn suspects_signal(&self) -> bool {
        self.doubt < SIGNAL
    }
}
