//! Watches a stream of decisions for FX.25's tags, and corrects the blocks that they announce.

use alloc::{collections::VecDeque, vec::Vec};

use super::verdict::{Candidate, Findings};
use super::{BIT, Decision, Fx25};
use crate::Tone;
use crate::fx25::Code;
use crate::hdlc::{self, Bit, Deframer, FLAG, FLAG_BITS, Role};

#[derive(Default)]
pub(super) struct BlockFinder {
    tone: Tone,
    /// The latest bits, newest highest.
    recent: u128,
    /// The block that is arriving, and how many of its bits are still to come.
    arriving: Option<(Code, usize)>,
}

impl BlockFinder {
    /// Takes a decision, which is also the last in `history`.
    #[inline(always)]
    pub fn push(&mut self, decision: Decision, history: &VecDeque<Decision>, findings: &mut Findings) {
        self.recent = self.recent >> 1 | u128::from(decision.tone == self.tone) << 127;
        self.tone = decision.tone;
        if let Some((code, awaited)) = &mut self.arriving {
            *awaited -= 1;
            if *awaited == 0 {
                correct(*code, history, findings);
                self.arriving = None;
            }
        }
        // A tag has a flag on each side. Looking only where one of them shows saves nearly all the work.
        let (before, tag, after) =
            ((self.recent >> 48) as u8, (self.recent >> 56) as u64, (self.recent >> 120) as u8);
        if (before == FLAG || after == FLAG)
            && let Some(code) = Code::tagged(tag)
        {
            let awaited = code.block_bits() - FLAG_BITS;
            findings.expect_block(decision.end..decision.end + awaited as u64 * BIT, code.check);
            self.arriving = Some((code, awaited));
        }
    }
}

#[cold]
fn correct(code: Code, history: &VecDeque<Decision>, findings: &mut Findings) -> Option<()> {
    let received: Vec<_> =
        history.range(history.len().checked_sub(code.block_bits() + 1)?..).copied().collect();
    let values: Vec<_> = received.windows(2).map(|pair| pair[0].tone == pair[1].tone).collect();
    let bits = &received[1..];
    let (data, corrected_bytes) = code.correct(values.iter().copied())?;
    let mut tones: Vec<_> = hdlc::nrzi(data.iter().map(|&value| Bit { value, role: Role::Flag })).collect();
    // NRZI leaves the polarity open, and most decisions were right.
    if 2 * tones.iter().zip(bits).filter(|(tone, bit)| **tone != bit.tone).count() > tones.len() {
        tones.iter_mut().for_each(|tone| *tone = tone.other());
    }

    let (bytes, frame) = Deframer::default().first_frame(&tones)?;
    let sent = hdlc::encode(&bytes, 1, 1).into_iter().zip(&values[frame.clone()]);
    let wrong = sent.filter(|(sent, received)| sent.value != **received);
    let mut damaged: Vec<_> = wrong
        .filter_map(|(sent, _)| if let Role::Data(byte) = sent.role { Some(byte) } else { None })
        .collect();
    damaged.dedup();
    let fx25 =
        Fx25 { check_bytes: code.check, corrected_bytes, damaged, trailing_bits: bits.len() - frame.end };
    findings.offer(Candidate {
        fx25: Some(fx25),
        ..Candidate::mended(&bytes, &bits[frame.clone()], &tones[frame], 0.0)
    });
    Some(())
}
