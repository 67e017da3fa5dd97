//! When the FCS fails, tries the paths that narrowly lost, likeliest first.

use alloc::vec::Vec;

use super::Decision;
use super::framer::MAX_BITS;
use super::verdict::{self, Candidate, Findings};
use crate::Tone;
use crate::hdlc::{Deframer, FLAG_BITS};

/// Close calls considered in one frame.
const DOUBTS: usize = 16;
/// Guesses kept for one frame.
const MAX_GUESSES: usize = 48;
/// Bits deframed in one turn, which bounds a turn's time.
const BITS_PER_TURN: usize = 5000;
/// Turns that a frame gets. The first is spent waiting, in case another lane has the frame whole.
pub(super) const TURNS: usize = 8;

/// A set of close calls to reverse.
#[derive(Clone, Copy)]
struct Guess {
    /// Bit `i` stands for `Mender::doubts[i]`.
    reversed: u32,
    /// Minus the logarithm of the chance that this guess is the frame that was sent.
    surprise: f32,
}

pub(super) struct Mender {
    /// From the opening flag to the closing one.
    bits: Vec<Decision>,
    tones: Vec<Tone>,
    /// Places in `bits`, closest call first.
    doubts: Vec<usize>,
    /// Likeliest last.
    guesses: Vec<Guess>,
    deframer: Deframer,
    turn: usize,
}

impl Default for Mender {
    fn default() -> Self {
        Self {
            bits: Vec::with_capacity(MAX_BITS),
            tones: Vec::with_capacity(MAX_BITS),
            doubts: Vec::with_capacity(DOUBTS + 1),
            guesses: Vec::with_capacity(2 * MAX_GUESSES),
            deframer: Deframer::default(),
            turn: TURNS,
        }
    }
}

impl Mender {
    /// Takes on a damaged frame, unless it has more errors than any guess is likely to reach.
    pub fn consider(&mut self, bits: impl Iterator<Item = Decision> + Clone) {
        let Some(surprise) = verdict::surprise(bits.clone(), verdict::MAX_REPAIR_SURPRISE) else { return };
        self.bits.clear();
        self.bits.extend(bits);
        self.find_doubts();
        self.list_guesses(surprise);
        self.turn = 0;
    }

    pub fn wait(&mut self) {
        self.turn = self.turn.saturating_add(1);
    }

    pub fn work(&mut self, findings: &mut Findings) {
        self.wait();
        if !(2..=TURNS).contains(&self.turn) {
            return;
        }
        for _ in 0..(BITS_PER_TURN / self.bits.len()).max(1) {
            if findings.covers(&verdict::span(&self.bits)) {
                self.guesses.clear();
            }
            let Some(guess) = self.guesses.pop() else { return };
            self.attempt(guess, findings);
        }
    }

    fn find_doubts(&mut self) {
        self.doubts.clear();
        for (at, bit) in self.bits.iter().enumerate().skip(FLAG_BITS) {
            let stays_in_frame = bit.rival != 0 && bit.rival.ilog2() as usize + FLAG_BITS <= at;
            if stays_in_frame {
                let rank = self.doubts.partition_point(|&other| self.bits[other].log_odds < bit.log_odds);
                self.doubts.insert(rank, at);
                self.doubts.truncate(DOUBTS);
            }
        }
    }

    /// Each doubt doubles the list, which is then cut back to its likeliest members.
    fn list_guesses(&mut self, surprise: f32) {
        self.guesses.clear();
        self.guesses.push(Guess { reversed: 0, surprise });
        for (i, &at) in self.doubts.iter().enumerate() {
            for without in 0..self.guesses.len() {
                let Guess { reversed, surprise } = self.guesses[without];
                let surprise = surprise + self.bits[at].log_odds;
                if surprise <= verdict::MAX_REPAIR_SURPRISE {
                    self.guesses.push(Guess { reversed: reversed | 1 << i, surprise });
                }
            }
            self.guesses.sort_unstable_by(|a, b| a.surprise.total_cmp(&b.surprise));
            self.guesses.truncate(MAX_GUESSES);
        }
        self.guesses.retain(|guess| guess.reversed != 0);
        self.guesses.reverse();
    }

    fn attempt(&mut self, guess: Guess, findings: &mut Findings) {
        self.tones.clear();
        self.tones.extend(self.bits.iter().map(|bit| bit.tone));
        for at in set_bits(guess.reversed).map(|i| self.doubts[i]) {
            set_bits(self.bits[at].rival).for_each(|ago| self.tones[at - ago] = self.tones[at - ago].other());
        }
        // A guess may mend a flag too, and so move the frame's start or end.
        if let Some((bytes, frame)) = self.deframer.first_frame(&self.tones) {
            findings.offer(Candidate::mended(
                &bytes,
                &self.bits[frame.clone()],
                &self.tones[frame],
                guess.surprise,
            ));
        }
    }
}

fn set_bits(mask: u32) -> impl Iterator<Item = usize> {
    (0..u32::BITS as usize).filter(move |i| mask >> i & 1 == 1)
}
