//! Tells where a transmission lay, from its flags and its power, even if it gave no frame.

use core::ops::Range;

use super::BIT;
use super::history::{self, History};
use crate::receiver::framer::{Flag, MIN_BITS};

/// The longest body that still fits the history, along with its preamble and the time to work on it.
const MAX_LEN: u64 = history::LEN as u64 - 400 * BIT;
/// Time after a flag in which a second flag, or the end of the signal, has to show.
const TAIL: u64 = 28 * BIT;
/// Below this share of the mean power, a stretch is a gap between transmissions.
const GAP: f32 = 0.2;
/// How far the power must fall, or an open squelch raise it, for the transmitter to have stopped.
const UNCHANGED: Range<f32> = 0.65..2.0;

#[derive(Default)]
pub(super) struct BurstFinder {
    preamble_end: Option<u64>,
    /// From the end of a preamble to a flag that may be the closing one.
    body: Range<u64>,
    awaiting_tail: bool,
    second_flag: bool,
}

impl BurstFinder {
    pub fn notice(&mut self, flag: Flag) {
        let fits = |start: &u64| (MIN_BITS as u64 * BIT..MAX_LEN).contains(&flag.end.saturating_sub(*start));
        let in_tail = flag.end < self.body.end + TAIL;
        if let Some(start) = self.preamble_end.filter(|start| !in_tail && fits(start)) {
            (self.body, self.awaiting_tail, self.second_flag) = (start..flag.end, true, flag.follows_flag);
        } else if flag.follows_flag && in_tail {
            (self.preamble_end, self.second_flag) = (None, true);
        } else if flag.follows_flag {
            self.preamble_end = Some(flag.end);
        }
    }

    /// The body of a transmission that has just ended. `decided` is how far the lanes have come.
    pub fn poll(&mut self, heard: &History, decided: u64) -> Option<Range<u64>> {
        if !self.awaiting_tail || decided < self.body.end + TAIL / 2 {
            return None;
        }
        self.awaiting_tail = false;
        let Range { start, end } = self.body;
        let mean = heard.power(start..end);
        // Errors forge a lone flag in most damaged frames, so one counts only if the signal stops.
        let ended = self.second_flag || !UNCHANGED.contains(&(heard.power(end + 4 * BIT..end + TAIL) / mean));
        let unbroken =
            || (start..end - TAIL).step_by(TAIL as usize).all(|t| heard.power(t..t + TAIL) > GAP * mean);
        (ended && unbroken()).then_some(start..end)
    }
}
