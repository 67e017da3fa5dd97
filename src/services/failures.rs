//! The transmissions that gave no packet, whether of a live source or of the open recordings.

use aprs_probe::Finding;
use yew::hook;

use super::selection::{self, FailedSignal, Selected};
use super::{receiver, recordings};

/// The most that are listed at once.
const WINDOW_LEN: usize = 200;

/// As many of the failures as a list shows.
#[derive(Clone)]
pub struct Failures {
    /// Of them all.
    pub count: usize,
    /// Newest first: the latest, or else those around the selected one.
    listed: Vec<FailedSignal>,
    /// A place in `listed`.
    pub selected: Option<usize>,
}

impl Failures {
    /// When each was heard, and its cause.
    pub fn rows(&self) -> Vec<(String, Finding)> {
        self.listed.iter().map(|failed| (failed.when.clone(), failed.cause)).collect()
    }

    /// `index` is a place in [`rows`](Self::rows).
    pub fn select(&self, index: usize) {
        if let Some(failed) = self.listed.get(index) {
            selection::select(Selected::Failure(failed.clone()));
        }
    }

    /// Opens one on the Signal screen.
    pub fn inspect(&self, index: usize) {
        if let Some(failed) = self.listed.get(index) {
            selection::show_in_signal(Selected::Failure(failed.clone()));
        }
    }
}

#[hook]
pub fn use_current() -> Failures {
    let selected = selection::use_current();
    let recent = receiver::use_recent();
    let mut all = recordings::use_current().failures();
    let count = all.len() + recent.failure_count();
    all.reverse();
    all.extend(recent.failures().map(FailedSignal::from));

    let selected = match selected {
        Some(Selected::Failure(selected)) => all.iter().position(|failed| failed.id == selected.id),
        _ => None,
    };
    let first = selected.map_or(0, |index| index - index % WINDOW_LEN);
    all.truncate(first + WINDOW_LEN);
    Failures { count, listed: all.split_off(first), selected: selected.map(|index| index - first) }
}
