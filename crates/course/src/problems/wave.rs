//! Problem: name the tone of each bit of a wave.

use aprs_lab::Transmitter;
use aprs_modem::Tone;

use super::common::{UNSET_TONES, letters, pick, read_tones};
use crate::{Chart, Exhibit, Input, Kind, Mistake, Problem, Verdict};

const LEN: usize = 8;

const SWAPPED: Mistake = Mistake {
    name: "Swapped mark and space",
    hint: "You can tell the two apart, but have swapped their names. Mark is the low tone, with the wide waves.",
};
const MISSED_SPACE: Mistake = Mistake {
    name: "Took a space for a mark",
    hint: "Count the crests and troughs within that bit. Mark has two in all, and space has three or four.",
};
const MISSED_MARK: Mistake = Mistake {
    name: "Took a mark for a space",
    hint: "A bit can start anywhere in the cycle. If it ends as it began, after just one cycle, it is mark.",
};

pub(super) static KIND: Kind = Kind {
    id: "read-wave",
    lesson: "tones",
    title: "Read this wave",
    mistakes: &[SWAPPED, MISSED_SPACE, MISSED_MARK],
    draw: |rng| loop {
        let tones: Vec<_> = (0..LEN).map(|_| pick(rng, &Tone::BOTH)).collect();
        if (3..=5).contains(&letters(&tones).matches('M').count()) {
            return Box::new(ReadWave { tones });
        }
    },
};

struct ReadWave {
    tones: Vec<Tone>,
}

impl Problem for ReadWave {
    fn question(&self) -> String {
        "Here are eight bit times of sound. Is each one mark (M) or space (S)?".into()
    }

    fn input(&self) -> Input {
        Input::Tones("?".repeat(LEN))
    }

    fn exhibits(&self, _: &str) -> Vec<Exhibit> {
        let audio = Transmitter::Ideal.staircase(&self.tones).audio();
        let chart = Chart::of_bits("The sound", "The upright lines are the edges of the bits.", &audio, LEN);
        vec![Exhibit::Chart(chart), Exhibit::SlowSound(audio)]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let Some(tones) = read_tones(answer, LEN) else { return Verdict::Unreadable(UNSET_TONES) };
        let wrong: Vec<_> = (0..LEN).filter(|&bit| tones[bit] != self.tones[bit]).collect();
        let Some(&first) = wrong.first() else {
            return Verdict::Right("Those are the tones that were sent.".into());
        };
        if wrong.len() == LEN {
            return Verdict::Wrong(SWAPPED, String::new());
        }
        let mistake = if self.tones[first] == Tone::Space { MISSED_SPACE } else { MISSED_MARK };
        Verdict::Wrong(
            mistake,
            format!("Look again at tone {}, from {first} to {} on the axis.", first + 1, first + 1),
        )
    }

    fn solution(&self) -> String {
        letters(&self.tones)
    }
}
