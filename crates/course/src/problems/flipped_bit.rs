//! Problem: find the bit that noise has flipped, with the checksum as the judge.

use aprs_modem::hdlc;

use super::common::{callsign, place};
use crate::typed::status_from;
use crate::{Exhibit, Input, Kind, Mistake, Problem, Verdict};

const WRONG_LETTER: Mistake = Mistake {
    name: "Flipped a bit of a sound letter",
    hint: "That letter arrived whole. Read the word: which letter does not belong?",
};
const MIRRORED: Mistake = Mistake {
    name: "Counted the bits from the wrong end",
    hint: "The right letter, but count from the other end. Bits are drawn as they are sent, the lowest first.",
};
const WRONG_BIT: Mistake = Mistake {
    name: "Found the letter, but not the bit",
    hint: "The right letter. How far is it in the alphabet from the one it should be? Flip the bit that is worth that.",
};

pub(super) static KIND: Kind = Kind {
    id: "flipped-bit",
    lesson: "fcs",
    title: "Find the flipped bit",
    mistakes: &[WRONG_LETTER, MIRRORED, WRONG_BIT],
    draw: |rng| loop {
        let word = place(rng).as_bytes();
        let bit = usize::from(rng.u8(..8 * word.len() as u8));
        let problem = FlippedBit { source: callsign(rng), word, bit };
        if problem.received().iter().all(u8::is_ascii_uppercase) {
            return Box::new(problem);
        }
    },
};

struct FlippedBit {
    source: String,
    word: &'static [u8],
    bit: usize,
}

fn flipped(bytes: &[u8], bit: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    if let Some(byte) = bytes.get_mut(bit / 8) {
        *byte ^= 1 << (bit % 8);
    }
    bytes
}

impl FlippedBit {
    fn received(&self) -> Vec<u8> {
        flipped(self.word, self.bit)
    }

    fn fcs(&self, word: &[u8]) -> u16 {
        hdlc::fcs(&status_from(&self.source, word).emit())
    }
}

impl Problem for FlippedBit {
    fn question(&self) -> String {
        "This packet names a place to meet, but noise has flipped one bit of the word. Flip it back.".into()
    }

    fn input(&self) -> Input {
        Input::Flip(self.received())
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let word = answer.parse().map_or_else(|_| self.received(), |bit| flipped(&self.received(), bit));
        vec![
            Exhibit::Line("The packet", status_from(&self.source, &word).to_string()),
            Exhibit::Line("The FCS that came with it", format!("{:04x}", self.fcs(self.word))),
            Exhibit::Line("The FCS of these bytes", format!("{:04x}", self.fcs(&word))),
        ]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let Ok(bit) = answer.parse::<usize>() else { return Verdict::Unreadable("Press one bit first.") };
        if self.fcs(&flipped(&self.received(), bit)) == self.fcs(self.word) {
            return Verdict::Right("The two checksums agree, so the receiver accepts the frame.".into());
        }
        let mistake = match bit {
            _ if bit / 8 != self.bit / 8 => WRONG_LETTER,
            _ if bit % 8 == 7 - self.bit % 8 => MIRRORED,
            _ => WRONG_BIT,
        };
        Verdict::Wrong(mistake, "The two checksums still differ.".into())
    }

    fn solution(&self) -> String {
        self.bit.to_string()
    }
}
