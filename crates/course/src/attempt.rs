//! How a student has got on with one problem.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Kind, Mistake, Verdict};

/// The most mistakes that a kind of problem may tell apart, so that an outcome fits one digit of a code.
pub(crate) const MAX_MISTAKES: u8 = 8;

/// A student's work on one problem. Its serde form is stored.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Attempt {
    /// What the controls hold. `None` until they are touched.
    pub answer: Option<String>,
    /// The answer that was last checked.
    pub checked: Option<String>,
    wrong_count: u32,
    /// A place in the kind's [`mistakes`](Kind::mistakes).
    first_mistake: u8,
    is_solved: bool,
}

impl Attempt {
    /// Takes in the verdict on an answer. An unreadable answer, and a wrong one checked twice running, cost no try.
    pub fn record(&mut self, kind: &Kind, answer: &str, verdict: &Verdict) {
        let is_repeat = self.checked.as_deref() == Some(answer);
        if self.is_solved || is_repeat {
            return;
        }
        self.checked = Some(answer.into());
        match verdict {
            Verdict::Right(_) => self.is_solved = true,
            Verdict::Wrong(mistake, _) => {
                if self.wrong_count == 0 {
                    self.first_mistake =
                        kind.mistakes.iter().position(|it| it == mistake).unwrap_or_default() as u8;
                }
                self.wrong_count += 1;
            }
            Verdict::Unreadable(_) => {}
        }
    }

    /// What the teacher is told.
    pub fn outcome(&self) -> Outcome {
        match (self.is_solved, self.wrong_count) {
            (false, 0) => Outcome::NotTried,
            (true, 0) => Outcome::FirstTry,
            (true, 1) => Outcome::SecondTry(self.first_mistake),
            (true, _) => Outcome::LaterTry(self.first_mistake),
            (false, _) => Outcome::Unsolved(self.first_mistake),
        }
    }
}

/// What came of a problem. A number is the place of the first mistake among its kind's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// No answer was checked.
    NotTried,
    /// Right at once.
    FirstTry,
    /// Right after one hint.
    SecondTry(u8),
    /// Right after several.
    LaterTry(u8),
    /// Tried, and not right yet.
    Unsolved(u8),
}

impl Outcome {
    /// Whether the student got there in the end.
    pub fn is_solved(self) -> bool {
        matches!(self, Self::FirstTry | Self::SecondTry(_) | Self::LaterTry(_))
    }

    /// The first mistake that the student made.
    pub fn mistake(self, kind: &Kind) -> Option<&'static Mistake> {
        kind.mistakes.get(usize::from(self.mistake_number()?))
    }

    fn mistake_number(self) -> Option<u8> {
        match self {
            Self::NotTried | Self::FirstTry => None,
            Self::SecondTry(mistake) | Self::LaterTry(mistake) | Self::Unsolved(mistake) => Some(mistake),
        }
    }

    /// Whether more work could have made this of an earlier outcome.
    pub(crate) fn can_follow(self, earlier: Self) -> bool {
        match earlier {
            Self::NotTried => true,
            Self::Unsolved(mistake) => self.mistake_number() == Some(mistake),
            _ => self == earlier,
        }
    }

    pub(crate) fn digit(self) -> u8 {
        let (group, place) = match self {
            Self::NotTried => (0, 0),
            Self::FirstTry => (0, 1),
            Self::SecondTry(mistake) => (1, mistake),
            Self::LaterTry(mistake) => (2, mistake),
            Self::Unsolved(mistake) => (3, mistake),
        };
        group * MAX_MISTAKES + place % MAX_MISTAKES
    }

    pub(crate) fn of_digit(digit: u8) -> Option<Self> {
        match (digit / MAX_MISTAKES, digit % MAX_MISTAKES) {
            (0, 0) => Some(Self::NotTried),
            (0, 1) => Some(Self::FirstTry),
            (1, mistake) => Some(Self::SecondTry(mistake)),
            (2, mistake) => Some(Self::LaterTry(mistake)),
            (3, mistake) => Some(Self::Unsolved(mistake)),
            _ => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NotTried => "not tried",
            Self::FirstTry => "first try",
            Self::SecondTry(_) => "second try",
            Self::LaterTry(_) => "later try",
            Self::Unsolved(_) => "not solved",
        })
    }
}
