//! Finds frames in one lane's decisions: whole, corrected by FX.25, or repaired.

use alloc::collections::VecDeque;
use core::ops::Range;

use super::block::BlockFinder;
use super::repair::Mender;
use super::verdict::{self, Candidate, Findings};
use super::{Decision, Repair};
use crate::hdlc::{Closed, Deframer, FLAG_BITS, MAX_FRAME_LEN, MIN_FRAME_LEN};

/// Decisions kept: the longest frame with the most stuffing, and its flags.
pub(super) const MAX_BITS: usize = (MAX_FRAME_LEN + 4) * 10;
/// The shortest frame, with its FCS and closing flag.
pub(super) const MIN_BITS: usize = (MIN_FRAME_LEN + 3) * 8;
/// Expected errors a bit, below which a lane is hearing data. Noise gives it several times as many.
const CARRIER: f32 = 0.004;

/// A flag that a lane has seen.
#[derive(Clone, Copy)]
pub(super) struct Flag {
    /// The sample after its last.
    pub end: u64,
    /// Whether another came straight before it, which noise seldom forges.
    pub follows_flag: bool,
}

pub(super) struct Framer {
    blocks: BlockFinder,
    deframer: Deframer,
    mender: Option<Mender>,
    history: VecDeque<Decision>,
    bits_since_flag: usize,
}

impl Framer {
    pub fn new(repair: Repair) -> Self {
        Self {
            blocks: BlockFinder::default(),
            deframer: Deframer::default(),
            mender: (repair == Repair::On).then(Mender::default),
            history: VecDeque::with_capacity(MAX_BITS),
            bits_since_flag: 0,
        }
    }

    /// Offers `findings` any frame that these decisions end, and returns their last flag.
    pub fn take(&mut self, decisions: &[Decision], findings: &mut Findings) -> Option<Flag> {
        let mut flag = None;
        for &decision in decisions {
            if self.history.len() == MAX_BITS {
                self.history.pop_front();
            }
            self.history.push_back(decision);
            self.blocks.push(decision, &self.history, findings);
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

    /// Whether the last so many decisions were sure ones, and more than a steady tone.
    pub fn hears_carrier(&self, bits: usize) -> bool {
        let latest = || self.history.iter().rev().take(bits).copied();
        let changes = latest().zip(latest().skip(1)).filter(|(a, b)| a.tone != b.tone).count();
        changes >= bits / 8 && verdict::surprise(latest(), CARRIER * bits as f32).is_some()
    }

    /// The decisions that end within some samples, oldest first.
    pub fn between(&self, samples: Range<u64>) -> impl Iterator<Item = Decision> {
        let place = |sample: u64| self.history.partition_point(|bit| bit.end <= sample);
        self.history.range(place(samples.start)..place(samples.end)).copied()
    }
}
