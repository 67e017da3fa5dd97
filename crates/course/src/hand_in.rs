//! The code that a student hands in, such as `AFSK1-Ada-Lovelace.7K300-91110-WNR`.
//!
//! After `AFSK` come the format's version and the name. After the dot, in base 32: three digits of the assignment's
//! id, three of its lessons, one for each problem's [`Outcome`], and four of an FCS over the name and those digits.

use std::fmt;

use aprs_modem::hdlc;

use crate::{Assignment, Outcome, Student, base32};

pub(crate) const PREFIX: &str = "AFSK";
const VERSION: &str = "1";
pub(crate) const GROUP_LEN: usize = 5;
const FCS_LEN: usize = 4;

/// Why a code cannot be read. Each message is a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes it")]
pub enum BadCode {
    #[error("it is mistyped or cut short")]
    Mistyped,
    #[error("it is from a newer version of this page, or is mistyped")]
    NewerVersion,
}

/// One student's results. It displays as the code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HandIn {
    /// Whose they are.
    pub student: Student,
    /// What was set.
    pub assignment: Assignment,
    /// One for each of the assignment's [`kinds`](Assignment::kinds).
    pub outcomes: Vec<Outcome>,
}

impl HandIn {
    /// `outcome_of` is asked about each problem, by its kind's id.
    pub fn new(
        student: Student,
        assignment: Assignment,
        mut outcome_of: impl FnMut(&str) -> Outcome,
    ) -> Self {
        Self { student, assignment, outcomes: assignment.kinds().map(|kind| outcome_of(kind.id)).collect() }
    }

    /// Reads a code in any case.
    pub fn read(code: &str) -> Result<Self, BadCode> {
        let (head, groups) = code.split_once('.').ok_or(BadCode::Mistyped)?;
        let (format, name) = head.split_once('-').ok_or(BadCode::Mistyped)?;
        match format.to_ascii_uppercase().strip_prefix(PREFIX) {
            Some(VERSION | "I" | "L") => {}
            Some(version) if version.parse::<u8>().is_ok() => return Err(BadCode::NewerVersion),
            _ => return Err(BadCode::Mistyped),
        }
        let student = Student::named(name).map_err(|_| BadCode::Mistyped)?;
        let digits = base32::read(&groups.replace('-', "")).ok_or(BadCode::Mistyped)?;
        let (body, sent_fcs) = digits.split_last_chunk().ok_or(BadCode::Mistyped)?;
        let (assignment, outcomes) =
            body.split_at_checked(Assignment::DIGIT_COUNT).ok_or(BadCode::Mistyped)?;
        if fcs(&student, body) != *sent_fcs {
            return Err(BadCode::Mistyped);
        }
        let assignment = Assignment::of_digits(assignment).map_err(|_| BadCode::NewerVersion)?;
        let outcomes: Option<Vec<_>> = outcomes.iter().copied().map(Outcome::of_digit).collect();
        let outcomes =
            outcomes.filter(|all| all.len() == assignment.kinds().count()).ok_or(BadCode::NewerVersion)?;
        Ok(Self { student, assignment, outcomes })
    }

    /// How many of the problems were solved.
    pub fn solved_count(&self) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.is_solved()).count()
    }

    /// Whether the student who handed in another code could have gone on to hand in this one.
    pub(crate) fn can_follow(&self, earlier: &Self) -> bool {
        self.student.key() == earlier.student.key()
            && self.outcomes.iter().zip(&earlier.outcomes).all(|(later, &earlier)| later.can_follow(earlier))
    }
}

/// The frame's own checksum, which catches any one wrong character and any two that have changed places.
fn fcs(student: &Student, digits: &[u8]) -> [u8; FCS_LEN] {
    base32::digits(hdlc::fcs(&[student.key().as_bytes(), digits].concat()).into())
}

impl fmt::Display for HandIn {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut digits = self.assignment.digits().to_vec();
        digits.extend(self.outcomes.iter().map(|outcome| outcome.digit()));
        digits.extend(fcs(&self.student, &digits));
        let groups: Vec<_> = digits.chunks(GROUP_LEN).map(base32::text).collect();
        write!(f, "{PREFIX}{VERSION}-{}.{}", self.student.hyphenated(), groups.join("-"))
    }
}
