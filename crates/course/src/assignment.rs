//! Which lessons a class is set, and the problems that each student gets.

use crate::{KINDS, Kind, Student, base32};

/// The lessons' names in links, in the order of their bits in a code. A new lesson goes at the end.
pub const LESSONS: [&str; 12] =
    ["hello", "tones", "sine", "bits", "frame", "fcs", "aprs", "fm", "slicing", "clock", "noise", "echo"];

/// Why a link holds no assignment. Each message is a clause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes it")]
pub enum BadAssignment {
    #[error("its id is missing or damaged")]
    Id,
    #[error("it names no lesson")]
    NoLesson,
    #[error("it names a lesson that this page does not have, so it is damaged or from a newer version")]
    UnknownLesson,
}

/// Some lessons, under an id that makes their problems differ from those of another assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment {
    id: u32,
    /// A bit for each of [`LESSONS`].
    lessons: u32,
}

impl Assignment {
    /// The digits that it takes of a code.
    pub(crate) const DIGIT_COUNT: usize = 6;

    /// Only the low 15 bits of `id` count.
    pub fn new<'a>(id: u32, lessons: impl IntoIterator<Item = &'a str>) -> Result<Self, BadAssignment> {
        let bit =
            |name| LESSONS.iter().position(|&lesson| lesson == name).ok_or(BadAssignment::UnknownLesson);
        let lessons = lessons.into_iter().try_fold(0, |bits, name| Ok(bits | 1 << bit(name)?))?;
        Self::checked(id, lessons)
    }

    /// Reads what [`id`](Self::id) and [`lesson_list`](Self::lesson_list) wrote.
    pub fn read(id: &str, lesson_list: &str) -> Result<Self, BadAssignment> {
        let id = base32::read(id).filter(|digits| digits.len() == 3).ok_or(BadAssignment::Id)?;
        Self::new(base32::number(&id), lesson_list.split('.').filter(|name| !name.is_empty()))
    }

    fn checked(id: u32, lessons: u32) -> Result<Self, BadAssignment> {
        match lessons {
            0 => Err(BadAssignment::NoLesson),
            _ if lessons >> LESSONS.len() != 0 => Err(BadAssignment::UnknownLesson),
            _ => Ok(Self { id: id & 0x7FFF, lessons }),
        }
    }

    /// Three letters or digits, with which each student's code starts after the name.
    pub fn id(self) -> String {
        base32::text(&base32::digits::<3>(self.id))
    }

    /// Its lessons' names, with dots between them.
    pub fn lesson_list(self) -> String {
        self.lessons().collect::<Vec<_>>().join(".")
    }

    /// Its lessons' names.
    pub fn lessons(self) -> impl Iterator<Item = &'static str> {
        LESSONS
            .into_iter()
            .zip(0..)
            .filter(move |(_, bit)| self.lessons >> bit & 1 == 1)
            .map(|(name, _)| name)
    }

    /// Its problems, in the order of a code.
    pub fn kinds(self) -> impl Iterator<Item = &'static Kind> {
        KINDS.into_iter().filter(move |kind| self.lessons().any(|lesson| lesson == kind.lesson))
    }

    /// Seeds one student's problems. See [`Kind::pose`].
    pub fn seed_of(self, student: &Student) -> String {
        format!("{}/{}", self.id(), student.key())
    }

    pub(crate) fn digits(self) -> [u8; Self::DIGIT_COUNT] {
        base32::digits(self.id << 15 | self.lessons)
    }

    pub(crate) fn of_digits(digits: &[u8]) -> Result<Self, BadAssignment> {
        let number = base32::number(digits);
        Self::checked(number >> 15, number & 0x7FFF)
    }
}
