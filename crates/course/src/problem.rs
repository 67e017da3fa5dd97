//! What every problem has: a question, controls, things to look at, and a verdict on an answer.

use fastrand::Rng;

use crate::Exhibit;

/// One student's problem. An answer is text, in the form that its [`Input`] describes.
pub trait Problem {
    /// What to do.
    fn question(&self) -> String;
    /// The controls.
    fn input(&self) -> Input;
    /// What there is to see and hear, while the controls hold an answer.
    fn exhibits(&self, answer: &str) -> Vec<Exhibit>;
    /// Marks an answer.
    fn mark(&self, answer: &str) -> Verdict;
    /// A right answer.
    fn solution(&self) -> String;

    /// As [`mark`](Self::mark), but controls that are as they started are no answer, and so no mistake.
    fn judge(&self, answer: &str) -> Verdict {
        match self.mark(answer) {
            Verdict::Wrong(..) if answer == self.input().start() => {
                Verdict::Unreadable("Change something first.")
            }
            verdict => verdict,
        }
    }
}

/// A sort of problem.
#[derive(Debug)]
#[non_exhaustive]
pub struct Kind {
    /// Its name in storage, which never changes.
    pub id: &'static str,
    /// One of [`LESSONS`](crate::LESSONS).
    pub lesson: &'static str,
    /// A few words.
    pub title: &'static str,
    /// A code names one by its place here, so a new one goes at the end.
    pub mistakes: &'static [Mistake],
    pub(crate) draw: fn(&mut Rng) -> Box<dyn Problem>,
}

impl Kind {
    /// The problem for a seed, which may be any text.
    pub fn pose(&self, seed: &str) -> Box<dyn Problem> {
        // FNV-1a, since the standard library's hashes may change from one release to the next.
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        (self.draw)(&mut Rng::with_seed(seed.bytes().chain(self.id.bytes()).fold(0xCBF2_9CE4_8422_2325, mix)))
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// A way to go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// For the teacher.
    pub name: &'static str,
    /// For the student.
    pub hint: &'static str,
}

/// What came of an answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// With what the modem made of it.
    Right(String),
    /// With what the modem made of it, which may be empty.
    Wrong(Mistake, String),
    /// It is not yet an answer. The text says what one looks like.
    Unreadable(&'static str),
}

/// A problem's controls.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// A box to type in.
    Text {
        /// What it asks for.
        label: &'static str,
        /// What it holds at first.
        start: String,
    },
    /// A switch for each tone, which start as this text does. An answer has M, S or ? for each.
    Tones(String),
    /// An answer has each one's number, with spaces between them.
    Sliders(&'static [Scale]),
    /// One bit of these bytes is to be flipped. An answer is its number, counted as bits are sent.
    Flip(Vec<u8>),
    /// An answer is one of these.
    Choice(Vec<&'static str>),
}

impl Input {
    /// The answer before the student has touched anything.
    pub fn start(&self) -> String {
        match self {
            Self::Text { start, .. } | Self::Tones(start) => start.clone(),
            Self::Sliders(scales) => Scale::answer(scales.iter().map(|scale| scale.start)),
            Self::Flip(_) | Self::Choice(_) => String::new(),
        }
    }
}

/// A slider.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are a slider's attributes")]
pub struct Scale {
    pub label: &'static str,
    pub unit: &'static str,
    pub min: f32,
    pub max: f32,
    pub step: f32,
    pub start: f32,
}

impl Scale {
    /// The value of slider number `place`, which this is, in an answer.
    pub fn value_in(&self, answer: &str, place: usize) -> f32 {
        let value = answer.split(' ').nth(place).and_then(|number| number.parse().ok());
        value.filter(|value| (self.min..=self.max).contains(value)).unwrap_or(self.start)
    }

    /// The answer for some sliders' values.
    pub fn answer(values: impl IntoIterator<Item = f32>) -> String {
        values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
    }
}
