//! A course that a teacher can set and mark, with no server.
//!
//! An [`Assignment`] travels to the students as a link. Each student's name seeds a [`Problem`] of each [`Kind`] in
//! it. The student's [`Attempt`]s travel back as a short code, a [`HandIn`], and [`Marks`] gathers a class's codes.

mod assignment;
mod attempt;
mod base32;
mod exhibit;
mod hand_in;
mod marks;
mod problem;
mod problems;
pub mod room;
pub mod secret;
mod student;
mod typed;

pub use assignment::{Assignment, BadAssignment, LESSONS};
pub use attempt::{Attempt, Outcome};
pub use exhibit::{Chart, Curve, Exhibit, Ink};
pub use hand_in::{BadCode, HandIn};
pub use marks::{Class, Marks};
pub use problem::{Input, Kind, Mistake, Problem, Scale, Verdict};
pub use problems::KINDS;
pub use student::{BadName, Student};
pub use typed::{TooLong, TypedPacket};
