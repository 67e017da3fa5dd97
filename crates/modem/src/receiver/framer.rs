//! Finds frames in one lane's decisions: whole, cut off, corrected by FX.25, or repaired.

use alloc::{collections::VecDeque, vec::Vec};

use super::block::BlockFinder;
use super::progress::Progress;
use super::repair::Mender;
use super::verdict::{self, Candidate, Findings};
use super::{Decision, Repair};
use crate::hdlc::{Closed, Deframer, FLAG_BITS, MAX_FRAME_LEN, MIN_FRAME_LEN};

/// Decisions kept: the longest frame with the most stuffing, and its flags.
pub(super) const MAX_BITS: usize = (MAX_FRAME_LEN + 4) * 10;
/// The shortest frame, with its FCS and closing flag.
const MIN_BITS: usize = (MIN_FRAME_LEN + 3) * 8;
/// Expected errors a bit, below which a lane is hearing data. Noise gives it several times as many.
const CARRIER: f32 = 0.004;

/// Bits after a missing closing flag that must hold no data, and the most surprise in the frame before it.
/// Somewhere in every thousandth frame the FCS holds by luck, and a weak signal can seem to stop at any time.
const SILENT_BITS: usize = 48;
const UNCLOSED_SURPRISE: f32 = 0.01;

/// Bytes whose FCS holds, and which no flag has closed yet.
struct Unclosed {
    bytes: Vec<u8>,
    /// Their bits, with the flag before them.
    len: usize,
    bits_since: usize,
}

pub(super) struct Framer {
    pub progress: Progress,
    blocks: BlockFinder,
    deframer: Deframer,
    mender: Option<Mender>,
    history: VecDeque<Decision>,
    bits_since_flag: usize,
    unclosed: Option<Unclosed>,
}

impl Framer {
    pub fn new(repair: Repair) -> Self {
        Self {
            progress: Progress::default(),
            blocks: BlockFinder::default(),
            deframer: Deframer::default(),
            mender: (repair == Repair::On).then(Mender::default),
            history: VecDeque::with_capacity(MAX_BITS),
            bits_since_flag: 0,
            unclosed: None,
        }
    }

    /// Offers `findings` any frame that these decisions end.
    pub fn take(&mut self, decisions: &[Decision], findings: &mut Findings) {
        for &decision in decisions {
            if self.history.len() == MAX_BITS {
                self.history.pop_front();
            }
            self.history.push_back(decision);
            self.blocks.push(decision, &self.history, findings);
            self.bits_since_flag = self.bits_since_flag.saturating_add(1);
            if self.unclosed.is_some() {
                self.await_silence(findings);
            }
            self.progress.note_bit(decision, self.deframer.is_stuck(), self.bits_since_flag);
            let Some(closed) = self.deframer.push(decision.tone) else {
                if let Some(bytes) = self.deframer.unclosed() {
                    let len = self.bits_since_flag + FLAG_BITS;
                    self.unclosed = Some(Unclosed { bytes: bytes.to_vec(), len, bits_since: 0 });
                }
                continue;
            };

            let length = core::mem::take(&mut self.bits_since_flag);
            self.progress.note_flag(closed, length);
            let Some(first) = self.history.len().checked_sub(length.saturating_add(FLAG_BITS)) else {
                continue;
            };
            let bits = self.history.range(first..).copied();
            match (closed, &mut self.mender) {
                (Closed::Frame(bytes), _) => {
                    self.unclosed = None;
                    findings.offer(Candidate::as_heard(bytes, bits));
                }
                (Closed::Nothing, Some(mender)) if length >= MIN_BITS => mender.consider(bits),
                (Closed::Nothing, _) => {}
            }
        }
    }

    /// Forgets the frame under way, lest bits from after a gap complete it.
    pub fn interrupt(&mut self) {
        if !self.history.is_empty() {
            self.history.clear();
            (self.blocks, self.deframer, self.unclosed, self.progress) = Default::default();
        }
    }

    /// Some senders drop the carrier before their closing flag is out.
    #[cold]
    fn await_silence(&mut self, findings: &mut Findings) {
        let has_waited = |unclosed: &mut Unclosed| {
            unclosed.bits_since += 1;
            unclosed.bits_since == FLAG_BITS + SILENT_BITS
        };
        let Some(Unclosed { bytes, len, bits_since }) = self.unclosed.take_if(has_waited) else { return };
        let Some(first) = self.history.len().checked_sub(len + bits_since) else { return };
        let bits = |count: usize| self.history.range(first..first + count).copied();
        if let Some(surprise) = verdict::surprise(bits(len), UNCLOSED_SURPRISE)
            && !self.hears_carrier(SILENT_BITS)
        {
            findings.offer(Candidate { surprise, ..Candidate::as_heard(&bytes, bits(len + FLAG_BITS)) });
        }
    }

    /// Spends a bounded time on the frame being repaired, if there is one.
    pub fn mend(&mut self, findings: &mut Findings) {
        if let Some(mender) = &mut self.mender {
            mender.work(findings);
        }
    }

    /// Lets a turn of repair go by, since another lane may yet have the frame whole.
    pub fn wait(&mut self) {
        self.mender.iter_mut().for_each(Mender::wait);
    }

    /// Whether the last so many decisions were sure ones, and more than a steady tone.
    pub fn hears_carrier(&self, bits: usize) -> bool {
        let latest = || self.history.iter().rev().take(bits).copied();
        let changes = latest().zip(latest().skip(1)).filter(|(a, b)| a.tone != b.tone).count();
        changes >= bits / 8 && verdict::surprise(latest(), CARRIER * bits as f32).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdlc;

    #[test]
    fn a_frame_is_not_joined_across_a_gap() {
        let frame = "N0CALL>APZ001:>Hello".parse::<aprs_packet::ax25::Frame>().unwrap().emit();
        let tones = hdlc::nrzi(hdlc::encode(&frame, 4, 1)).zip(1..);
        let bits: Vec<_> =
            tones.map(|(tone, n)| Decision { end: 8 * n, tone, log_odds: 9.0, rival: 0 }).collect();
        for (is_interrupted, frames) in [(false, 1), (true, 0)] {
            let (mut framer, mut findings) = (Framer::new(Repair::On), Findings::default());
            framer.take(&bits[..100], &mut findings);
            if is_interrupted {
                framer.interrupt();
            }
            framer.take(&bits[100..], &mut findings);
            assert_eq!(findings.fresh.len(), frames);
        }
    }
}
