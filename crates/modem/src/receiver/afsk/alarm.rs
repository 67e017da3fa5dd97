//! Decides when the scout, the one lane that never sleeps, wakes the others, and from how far back.
//!
//! They are not needed in noise, nor while the scout is coping by itself. Times count blocks, of eight bits each.

use core::ops::Range;

use crate::receiver::progress::Progress;

/// Replayed before a waking, since the first sign of a weak signal comes well into it.
const LEAD: u64 = 50;
/// Replayed before a flag: time to settle, and room for FX.25's tag.
const RUN_UP: u64 = 8;
/// The longest replay. It has to lie within the history.
const LONGEST_REPLAY: u64 = 400;
/// A sign of a signal counts for this long.
const HOLD: u64 = 14;
/// The time that the scout gets to find a preamble, before a sign wakes the others.
const GRACE: u64 = 10;

#[derive(Default)]
pub(super) struct Alarm {
    /// Where the others would have to start, while the scout follows a signal by itself.
    alone_since: Option<u64>,
    /// From when and until when the signs of a signal call for them.
    ringing: Range<u64>,
    /// Up to where a frame has accounted for all.
    settled: u64,
}

impl Alarm {
    /// The blocks that the others have to have seen, now that this many have come.
    pub fn needed(&mut self, now: u64, scout: &Progress, has_sign: bool) -> Option<Range<u64>> {
        if has_sign {
            let start = if now < self.ringing.end { self.ringing.start } else { now + GRACE };
            self.ringing = start..now + HOLD;
        }
        if scout.is_in_preamble() {
            self.alone_since = Some(now.saturating_sub(RUN_UP));
        }
        if self.alone_since.is_some_and(|since| scout.is_coping() && now - since < LONGEST_REPLAY) {
            return None;
        }
        let from = match self.alone_since.take() {
            // Otherwise the flags were a tail, and this is the noise after it.
            Some(since) if now < self.ringing.end || now - since >= LEAD => {
                self.ringing = now..now + HOLD;
                since
            }
            _ => self.ringing.contains(&now).then(|| now.saturating_sub(LEAD))?,
        };
        Some(from.max(self.settled)..now)
    }

    /// A frame has been found that ends at this block. What follows has to show itself afresh.
    pub fn settle(&mut self, end: u64) {
        (self.settled, self.ringing) = (end.saturating_sub(RUN_UP), 0..0);
    }
}
