//! The entries, and which of them are in storage.

use std::cell::Ref;

use aprs_log::{Chronology, Entry, Provenance};

use crate::platform::log_store::{Change, StorageError};
use crate::services::store::{Store, singleton};

/// The most entries that are saved: weeks of a busy channel.
pub const MOST_ENTRIES: usize = 500_000;

/// Why the saved log differs from the one that is shown. Each message is a sentence.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum StorageTrouble {
    #[error("The saved log cannot be read: {0}.")]
    CannotLoad(StorageError),
    #[error("The saved log cannot be read: {count} of its entries are damaged, and were left as they are.")]
    Damaged { count: usize },
    #[error("New packets are not being saved: {0}.")]
    CannotSave(StorageError),
    #[error("New packets are not being saved: the log is full at {MOST_ENTRIES}.")]
    Full,
    #[error("The saved log cannot be cleared: {0}.")]
    CannotClear(StorageError),
    #[error("Those packets cannot be removed from the saved log: {0}.")]
    CannotRemove(StorageError),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Saved {
    Yes,
    Underway,
    No,
}

#[derive(Default)]
pub struct Log {
    pub(super) entries: Vec<Entry>,
    /// One for each entry.
    pub(super) saved: Vec<Saved>,
    chronology: Chronology,
    generation: u32,
    pub(super) selected: Option<usize>,
    storage_trouble: Option<StorageTrouble>,
    /// Why some entries are unsaved. Unlike other trouble, this passes.
    pub(super) saving_trouble: Option<StorageTrouble>,
    /// Whether the browser has granted persistent storage. `None` until it has been asked.
    pub(super) is_persistent: Option<bool>,
}

impl Log {
    /// In the order in which they were added. Within one generation it only grows.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entries' order in time, and which of them are copies of one transmission.
    pub fn chronology(&self) -> &Chronology {
        &self.chronology
    }

    /// Goes up whenever entries are removed or change their index, so that a cache can tell that it is stale.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// The index of the entry that is selected.
    pub fn selected(&self) -> Option<usize> {
        self.selected
    }

    /// The latest failure of storage, if there has been one.
    pub fn storage_trouble(&self) -> Option<StorageTrouble> {
        self.saving_trouble.or(self.storage_trouble)
    }

    /// Whether the browser has not granted persistent storage, so that it may delete the log.
    pub fn may_be_evicted(&self) -> bool {
        self.is_persistent == Some(false)
    }

    /// How many more entries can be saved.
    pub fn room(&self) -> usize {
        MOST_ENTRIES.saturating_sub(self.entries.len())
    }

    /// The [`Entry::batch`] of the latest import that is still in the log, and how many entries that has.
    pub fn last_import(&self) -> Option<(u64, usize)> {
        let imported = self.entries.iter().rev().filter(|entry| entry.provenance() == Provenance::Import);
        let mut batches = imported.filter_map(Entry::batch);
        let last = batches.next()?;
        Some((last, 1 + batches.filter(|&batch| batch == last).count()))
    }

    pub(super) fn append(&mut self, entries: Vec<Entry>, saved: Saved) {
        self.entries.extend(entries);
        self.saved.resize(self.entries.len(), saved);
        self.chronology.catch_up(&self.entries);
    }

    /// Makes a change that is, or is about to be, in storage too.
    pub(super) fn apply(&mut self, change: Change) {
        match change {
            Change::Added(entries) => self.append(entries, Saved::Yes),
            Change::Cleared => *self = Self { generation: self.generation + 1, ..Self::default() },
            Change::Removed(removal) => {
                let mut entries = self.entries.iter();
                self.saved.retain(|_| entries.next().is_some_and(|entry| !removal.covers(entry)));
                self.entries.retain(|entry| !removal.covers(entry));
                self.chronology = Chronology::default();
                self.chronology.catch_up(&self.entries);
                self.generation += 1;
                self.selected = None;
            }
        }
    }
}

singleton!(pub(super) fn store() -> Store<Log>);

pub fn current() -> Ref<'static, Log> {
    store().get()
}

pub(super) fn report(trouble: StorageTrouble) {
    store().update(|log| log.storage_trouble = Some(trouble));
}
