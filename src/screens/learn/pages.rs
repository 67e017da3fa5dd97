//! Every [`Page`], in the order that their Next buttons lead through.

use super::page::Page;
use super::{classroom, lab, lessons};

pub static TOOLS: [&Page; 2] = [&lab::PAGE, &classroom::PAGE];

pub fn pages() -> impl Iterator<Item = &'static Page> {
    lessons::ALL.into_iter().chain(TOOLS)
}
