//! The lessons, one to a file.

mod aprs;
mod bits;
mod clock;
mod echo;
mod fcs;
mod fm;
mod frame;
mod hello;
mod noise;
pub mod sine;
pub mod slicing;
mod tones;

use aprs_course::{KINDS, Kind};

use super::page::Page;

pub static ALL: [&Page; 12] = [
    &hello::PAGE,
    &tones::PAGE,
    &sine::PAGE,
    &bits::PAGE,
    &frame::PAGE,
    &fcs::PAGE,
    &aprs::PAGE,
    &fm::PAGE,
    &slicing::PAGE,
    &clock::PAGE,
    &noise::PAGE,
    &echo::PAGE,
];

/// From 1.
pub fn number_of(slug: &str) -> Option<usize> {
    ALL.iter().position(|lesson| lesson.slug == slug).map(|index| index + 1)
}

/// A page that is no lesson has no number.
pub fn numbered_title(page: &Page) -> String {
    number_of(page.slug).map_or(page.title.into(), |number| format!("{number}. {}", page.title))
}

/// The kinds of problem that go with a lesson.
pub fn kinds_of(lesson: &Page) -> impl Iterator<Item = &'static Kind> {
    KINDS.into_iter().filter(|kind| kind.lesson == lesson.slug)
}
