//! Problem: mend a bit that noise has spoilt, by judging five together.

use aprs_lab::several_bits::{self, Phasors};
use aprs_lab::{Channel, RATE, Transmitter};
use aprs_modem::Tone;
use fastrand::Rng;

use super::common::{UNSET_TONES, letters, pick, read_tones};
use crate::{Chart, Curve, Exhibit, Ink, Input, Kind, Mistake, Problem, Verdict};

const LEN: usize = 5;

const SEVERAL: Mistake = Mistake {
    name: "Changed several tones",
    hint: "Only one tone was heard wrongly. Go back to those, change each in turn, and watch the reach.",
};
const SHORTER: Mistake = Mistake {
    name: "Kept a guess that reaches less far",
    hint: "Another guess reaches further. Put that tone back, and change another.",
};

pub(super) static KIND: Kind = Kind {
    id: "phasors",
    lesson: "noise",
    title: "Beat the noise",
    mistakes: &[SEVERAL, SHORTER],
    draw: |rng| loop {
        if let Some(problem) = BeatNoise::draw(rng) {
            return Box::new(problem);
        }
    },
};

struct BeatNoise {
    window: Vec<Phasors>,
    sent: Vec<Tone>,
    /// Judged one by one.
    heard: Vec<Tone>,
}

impl BeatNoise {
    /// `None` unless one bit is wrong alone, and the sent tones are clearly the best guess.
    fn draw(rng: &mut Rng) -> Option<Self> {
        let sent: Vec<_> = (0..LEN).map(|_| pick(rng, &Tone::BOTH)).collect();
        let channel = Channel { ebn0_db: Some(5.0), ..Channel::default() };
        let audio = channel.carry(&Transmitter::Ideal.staircase(&sent).audio(), rng.u64(..));
        let window = several_bits::phasors(&audio[RATE.samples(Channel::MARGIN_SECONDS)..])[..LEN].to_vec();
        let problem = Self { heard: several_bits::decide(&window, 0), window, sent };
        let wrong_count =
            problem.sent.iter().zip(&problem.heard).filter(|(sent, heard)| sent != heard).count();
        let guesses = several_bits::guesses(&problem.window);
        let is_clear =
            guesses[0] == problem.sent && problem.reach(&guesses[0]) > problem.reach(&guesses[1]) + 0.4;
        (wrong_count == 1 && is_clear).then_some(problem)
    }

    fn walk(&self, guess: &[Tone]) -> Vec<(f64, f64)> {
        let steps =
            several_bits::walk(&self.window, guess).into_iter().map(|end| end / several_bits::CLEAN_LENGTH);
        [(0.0, 0.0)].into_iter().chain(steps.map(|end| (end.re.into(), end.im.into()))).collect()
    }

    fn reach(&self, guess: &[Tone]) -> f64 {
        self.walk(guess).last().map_or(0.0, |(x, y)| x.hypot(*y))
    }
}

impl Problem for BeatNoise {
    fn question(&self) -> String {
        let heard = letters(&self.heard);
        format!(
            "A simple receiver heard {heard}, and one of those tones is wrong. Find the five that were sent."
        )
    }

    fn input(&self) -> Input {
        Input::Tones(letters(&self.heard))
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let guess = read_tones(answer, LEN).unwrap_or_else(|| self.heard.clone());
        let walk = self.walk(&guess);
        let edge = (self.reach(&self.sent) + 1.0).ceil();
        vec![Exhibit::Chart(Chart {
            title: "Your five phasors, head to tail",
            caption: format!("This guess reaches {:.1} from the middle.", self.reach(&guess)),
            x: ("Phasor lengths", -edge..edge),
            y: ("", -edge..edge),
            is_to_scale: true,
            curves: vec![Curve::through(Ink::Signal, walk.clone()), Curve::through(Ink::Dots, walk)],
        })]
    }

    fn mark(&self, answer: &str) -> Verdict {
        match read_tones(answer, LEN) {
            None => Verdict::Unreadable(UNSET_TONES),
            Some(guess) if guess == self.sent => {
                Verdict::Right("No guess reaches further, and those were sent.".into())
            }
            Some(guess) => {
                let changed_count =
                    guess.iter().zip(&self.heard).filter(|(tone, heard)| tone != heard).count();
                Verdict::Wrong(if changed_count > 1 { SEVERAL } else { SHORTER }, String::new())
            }
        }
    }

    fn solution(&self) -> String {
        letters(&self.sent)
    }
}
