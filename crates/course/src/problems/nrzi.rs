//! Problems: read a byte from its tones, and set the tones that send one.

use aprs_lab::{Transmitter, several_bits};
use aprs_modem::{Tone, hdlc};
use fastrand::Rng;

use super::common::{UNSET_TONES, letters, pick, read_tones};
use crate::{Chart, Exhibit, Input, Kind, Mistake, Problem, Verdict};

const LEVELS: Mistake = Mistake {
    name: "Took each tone for a bit's value",
    hint: "A tone by itself is neither 0 nor 1. Compare it with the tone before: the same is 1, and a change is 0.",
};
const INVERTED: Mistake = Mistake {
    name: "Took a change of tone for 1",
    hint: "You are looking at the changes, but have them the wrong way round. A change of tone is a 0.",
};
const REVERSED: Mistake = Mistake {
    name: "Put the highest bit first",
    hint: "The bits are right, but their order is not. The first bit that is sent is worth 1, and the last 128.",
};
const FIRST_BIT: Mistake = Mistake {
    name: "Overlooked the tone before the byte",
    hint: "Only the first bit is wrong. It depends on the tone that came before the byte.",
};
const SLIP: Mistake = Mistake {
    name: "Slipped on some bits",
    hint: "Go one step at a time: the same tone is 1, and a change is 0. In turn they are worth 1, 2, 4 and so on.",
};
const MISTAKES: &[Mistake] = &[LEVELS, INVERTED, REVERSED, FIRST_BIT, SLIP];

pub(super) static READ: Kind = Kind {
    id: "read-tones",
    lesson: "hello",
    title: "Read these tones",
    mistakes: MISTAKES,
    draw: |rng| Box::new(ReadTones(Letter::draw(rng))),
};

pub(super) static WRITE: Kind = Kind {
    id: "write-tones",
    lesson: "bits",
    title: "Send a letter",
    mistakes: MISTAKES,
    draw: |rng| Box::new(WriteTones(Letter::draw(rng))),
};

/// A letter, and the tone that was sent before it.
struct Letter {
    byte: u8,
    before: Tone,
}

impl Letter {
    fn draw(rng: &mut Rng) -> Self {
        loop {
            let letter =
                Self { byte: rng.u8(b'A'..=b'Z') + pick(rng, &[0, 32]), before: pick(rng, &Tone::BOTH) };
            // No mistake may give the right answer by luck, and the two commonest must differ.
            let is_telling = letter.misreadings(&letter.tones()).iter().all(|&(_, byte)| byte != letter.byte);
            if is_telling && letter.byte.reverse_bits() != !letter.byte {
                return letter;
            }
        }
    }

    /// A letter has no five 1s in a row, so nothing is stuffed.
    fn tones(&self) -> Vec<Tone> {
        let after_mark = hdlc::nrzi(hdlc::stuff([self.byte]));
        after_mark.map(|tone| if self.before == Tone::Mark { tone } else { tone.other() }).collect()
    }

    fn read(&self, tones: &[Tone]) -> u8 {
        let earlier = [&self.before].into_iter().chain(tones);
        byte_of(tones.iter().zip(earlier).map(|(tone, earlier)| tone == earlier))
    }

    /// The byte that each mistake makes of some tones.
    fn misreadings(&self, tones: &[Tone]) -> [(Mistake, u8); 7] {
        let right = self.read(tones);
        let levels = byte_of(tones.iter().map(|&tone| tone == Tone::Mark));
        [
            (REVERSED, right.reverse_bits()),
            (INVERTED, !right),
            (LEVELS, levels),
            (LEVELS, !levels),
            (LEVELS, levels.reverse_bits()),
            (LEVELS, !levels.reverse_bits()),
            (FIRST_BIT, right ^ 1),
        ]
    }

    /// Why a student has paired these tones with this byte.
    fn mistake(&self, tones: &[Tone], byte: u8) -> Mistake {
        self.misreadings(tones)
            .into_iter()
            .find(|&(_, misread)| misread == byte)
            .map_or(SLIP, |(mistake, _)| mistake)
    }
}

/// The lowest bit comes first.
fn byte_of(bits: impl Iterator<Item = bool>) -> u8 {
    bits.zip(0..8).map(|(bit, place)| u8::from(bit) << place).sum()
}

struct ReadTones(Letter);

impl Problem for ReadTones {
    fn question(&self) -> String {
        "These eight tones carry one letter. What is its number?".into()
    }

    fn input(&self) -> Input {
        Input::Text { label: "The number, from 0 to 255", start: String::new() }
    }

    fn exhibits(&self, _: &str) -> Vec<Exhibit> {
        let tones = self.0.tones();
        let audio = Transmitter::Ideal.staircase(&tones).audio();
        vec![Exhibit::Tones(self.0.before, tones), Exhibit::SlowSound(audio)]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let Self(letter) = self;
        let byte = match *answer.trim().as_bytes() {
            [typed] if typed.is_ascii_alphabetic() => Ok(typed),
            _ => answer.trim().parse(),
        };
        match byte {
            Err(_) => Verdict::Unreadable("Add up what the 1s are worth, and type that number."),
            Ok(byte) if byte == letter.byte => {
                Verdict::Right(format!("{byte} is the letter {}.", char::from(byte)))
            }
            Ok(byte) => Verdict::Wrong(letter.mistake(&letter.tones(), byte), String::new()),
        }
    }

    fn solution(&self) -> String {
        self.0.byte.to_string()
    }
}

struct WriteTones(Letter);

impl Problem for WriteTones {
    fn question(&self) -> String {
        let Letter { byte, before } = self.0;
        format!(
            "Set the eight tones that send the letter {}, which is {byte}, or {byte:08b}. The tone before it was {}.",
            char::from(byte),
            if before == Tone::Mark { "mark (M)" } else { "space (S)" }
        )
    }

    fn input(&self) -> Input {
        Input::Tones("?".repeat(8))
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let set = answer.split('?').next().unwrap_or_default();
        let audio = Transmitter::Ideal.staircase(&read_tones(set, set.len()).unwrap_or_default()).audio();
        vec![Exhibit::Chart(Chart::of_bits(
            "Your sound",
            "It grows as you set the tones, from the left.",
            &audio,
            8,
        ))]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let Self(letter) = self;
        let Some(tones) = read_tones(answer, 8) else { return Verdict::Unreadable(UNSET_TONES) };
        let audio = Transmitter::Ideal.staircase(&[&tones[..], &[Tone::Mark]].concat()).audio();
        let heard = letter.read(&several_bits::decide(&several_bits::phasors(&audio), 0)[..8]);
        if heard == letter.byte {
            return Verdict::Right(format!("The receiver hears the letter {}.", char::from(heard)));
        }
        Verdict::Wrong(
            letter.mistake(&tones, letter.byte),
            format!("The receiver hears {heard}, or {heard:08b}."),
        )
    }

    fn solution(&self) -> String {
        letters(&self.0.tones())
    }
}
