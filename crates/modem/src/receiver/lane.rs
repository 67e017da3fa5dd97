//! One member of the bank: a trellis, and the framing of what it decides.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use super::correlator::Correlations;
use super::repair::Mender;
use super::trellis::{Decision, Trellis, Trust};
use super::verdict::{Candidate, Findings};
use super::{BLOCK, Repair};
use crate::hdlc::{Closed, Deframer, MAX_FRAME_LEN, MIN_FRAME_LEN};

/// Decisions kept: the longest frame with the most stuffing, and its flags.
pub(super) const MAX_BITS: usize = (MAX_FRAME_LEN + 4) * 10;
/// The shortest frame, with its FCS and closing flag.
pub(super) const MIN_BITS: usize = (MIN_FRAME_LEN + 3) * 8;
pub(super) const FLAG_BITS: usize = 8;

/// A flag that a lane has seen.
#[derive(Clone, Copy)]
pub(super) struct Flag {
    /// The sample after its last.
    pub end: u64,
    /// Whether another came straight before it, which noise seldom forges.
    pub follows_flag: bool,
}

pub(super) struct Lane {
    trellis: Trellis,
    deframer: Deframer,
    mender: Option<Mender>,
    fresh: Vec<Decision>,
    history: VecDeque<Decision>,
    bits_since_flag: usize,
}

impl Lane {
    pub fn new(trust: Trust, repair: Repair) -> Self {
        Self {
            trellis: Trellis::new(trust),
            deframer: Deframer::default(),
            mender: (repair == Repair::On).then(Mender::default),
            fresh: Vec::with_capacity(BLOCK),
            history: VecDeque::with_capacity(MAX_BITS),
            bits_since_flag: 0,
        }
    }

    /// Takes one block. Offers any frame that it ends to `findings`, and returns its last flag.
    pub fn advance(&mut self, correlations: &Correlations, findings: &mut Findings) -> Option<Flag> {
        self.trellis.advance(correlations, &mut self.fresh);
        let mut flag = None;
        for &decision in &self.fresh {
            if self.history.len() == MAX_BITS {
                self.history.pop_front();
            }
            self.history.push_back(decision);
            self.bits_since_flag = self.bits_since_flag.saturating_add(1);
            let Some(closed) = self.deframer.push(decision.tone) else { continue };

            let length = core::mem::take(&mut self.bits_since_flag);
            flag = Some(Flag { end: decision.end, follows_flag: length <= FLAG_BITS });
            let Some(first) = self.history.len().checked_sub(length.saturating_add(FLAG_BITS)) else {
                continue;
            };
            let bits = self.history.range(first..).copied();
            match (closed, &mut self.mender) {
                (Closed::Frame(bytes), _) => findings.offer(Candidate::as_heard(bytes, bits)),
                (Closed::Nothing, Some(mender)) if length >= MIN_BITS => mender.consider(bits),
                (Closed::Nothing, _) => {}
            }
        }
        flag
    }

    /// Spends a bounded time on the frame being repaired, if there is one.
    pub fn mend(&mut self, findings: &mut Findings) {
        if let Some(mender) = &mut self.mender {
            mender.work(findings);
        }
    }

    /// The decisions that end within some samples, oldest first.
    pub fn between(&self, samples: Range<u64>) -> impl Iterator<Item = Decision> {
        let place = |sample: u64| self.history.partition_point(|bit| bit.end <= sample);
        self.history.range(place(samples.start)..place(samples.end)).copied()
    }
}
