//! A reference to an entry that outlasts a reload.

use aprs_log::Entry;
use serde::{Deserialize, Serialize};

use super::state::current;

/// Finds an entry again after a reload, when its index may be another or the log may have been cleared.
#[derive(Serialize, Deserialize)]
pub struct Bookmark {
    index: usize,
    time_ms: Option<i64>,
    line: String,
}

impl Bookmark {
    pub fn of(index: usize) -> Option<Self> {
        let log = current();
        let entry = log.entries().get(index)?;
        Some(Self { index, time_ms: entry.time_ms, line: entry.packet().to_string() })
    }

    /// Its index, if the entry still has that.
    pub fn index_in(&self, entries: &[Entry]) -> Option<usize> {
        entries.get(self.index).is_some_and(|entry| self.is_of(entry)).then_some(self.index)
    }

    pub(super) fn find_in(&self, entries: &[Entry]) -> Option<usize> {
        self.index_in(entries).or_else(|| entries.iter().rposition(|entry| self.is_of(entry)))
    }

    fn is_of(&self, entry: &Entry) -> bool {
        entry.time_ms == self.time_ms && entry.packet().to_string() == self.line
    }
}
