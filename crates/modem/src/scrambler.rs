//! G3RUH's scrambler, 1 + x^12 + x^17. It makes any data look like noise, which has no DC and many edges.
//!
//! Scrambled levels are written as tones, mark for high. Inverting them all inverts what is
//! unscrambled, and NRZI does not mind that, so either polarity of a radio works.

use crate::Tone;

/// Each level depends on those this many bits before it.
pub(crate) const TAPS: [u32; 2] = [12, 17];

/// The levels last on the line, newest lowest. It finds its place in any stream within 17 bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scrambler(u32);

impl Scrambler {
    pub fn scramble(&mut self, tone: Tone) -> Tone {
        let level = self.mix(tone);
        self.0 = self.0 << 1 | level as u32;
        level
    }

    pub fn unscramble(&mut self, level: Tone) -> Tone {
        let tone = self.mix(level);
        self.0 = self.0 << 1 | level as u32;
        tone
    }

    fn mix(self, tone: Tone) -> Tone {
        let sum = TAPS.iter().fold(tone as u32, |sum, tap| sum ^ self.0 >> (tap - 1));
        Tone::BOTH[sum as usize & 1]
    }
}
