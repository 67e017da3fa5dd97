//! The packet log: all that was heard, sent or imported, kept in step with storage and the other tabs.

use std::cell::Ref;

use aprs_log::{Entry, Provenance};
use gloo::timers::future::TimeoutFuture;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;
use yew::hook;

use super::kept::kept;
use super::store::{Event, Store, singleton, use_store};
use super::{receiver, transmitter};
use crate::platform::log_store::{self, Change, StorageError};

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
    #[error("The demo's packets cannot be removed: {0}.")]
    CannotRemoveDemo(StorageError),
}

#[derive(Default)]
pub struct Log {
    entries: Vec<Entry>,
    generation: u32,
    selected: Option<usize>,
    storage_trouble: Option<StorageTrouble>,
    /// Whether the browser has granted persistent storage. `None` until it has been asked.
    is_persistent: Option<bool>,
}

impl Log {
    /// Oldest first. Within one generation it only grows.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Goes up whenever entries are removed or change their index, so that a cache can tell that it is stale.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// The index of the entry that is open in the inspector.
    pub fn selected(&self) -> Option<usize> {
        self.selected
    }

    /// The latest failure of storage, if there has been one.
    pub fn storage_trouble(&self) -> Option<StorageTrouble> {
        self.storage_trouble
    }

    /// Whether the browser has not granted persistent storage, so that it may delete the log.
    pub fn may_be_evicted(&self) -> bool {
        self.is_persistent == Some(false)
    }

    /// How many more entries can be saved.
    pub fn room(&self) -> usize {
        MOST_ENTRIES.saturating_sub(self.entries.len())
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::Added(entries) => self.entries.extend(entries),
            Change::Cleared => *self = Self { generation: self.generation + 1, ..Self::default() },
            Change::DemoRemoved => {
                self.entries.retain(|entry| entry.provenance() != Provenance::Demo);
                self.generation += 1;
                self.selected = None;
            }
        }
    }
}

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
        let entry = log.entries.get(index)?;
        Some(Self { index, time_ms: entry.time_ms, line: entry.packet().to_string() })
    }

    /// Its index, if the entry still has that.
    pub fn index_in(&self, entries: &[Entry]) -> Option<usize> {
        entries.get(self.index).is_some_and(|entry| self.is_of(entry)).then_some(self.index)
    }

    fn find_in(&self, entries: &[Entry]) -> Option<usize> {
        self.index_in(entries).or_else(|| entries.iter().rposition(|entry| self.is_of(entry)))
    }

    fn is_of(&self, entry: &Entry) -> bool {
        entry.time_ms == self.time_ms && entry.packet().to_string() == self.line
    }
}

singleton!(fn store() -> Store<Log>);
singleton! {
    /// Entries that this tab or another has just added.
    pub fn added() -> Event<[Entry]>
}
singleton!(fn is_loaded() -> Store<bool>);
kept!(fn selection() -> Option<Bookmark>, "log.selected", Tab);

pub(super) fn start() {
    receiver::heard().subscribe(add_announced);
    transmitter::traffic().subscribe(add_announced);
    spawn_storage_job(StorageTrouble::CannotLoad, async {
        load().await.inspect_err(|_| is_loaded().set(true))
    });
}

fn add_announced(entries: &[Entry]) {
    // Opening the same recording twice must not log its packets twice.
    let is_from_recording = entries.first().is_some_and(|entry| entry.provenance() == Provenance::Recording);
    let entries = entries.to_vec();
    add(if is_from_recording { new_of(entries) } else { entries });
}

pub fn current() -> Ref<'static, Log> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Log> {
    use_store(store())
}

/// Whether the stored log has been read, or has failed to be. Until then the log only looks empty.
#[hook]
pub fn use_is_loaded() -> bool {
    *use_store(is_loaded())
}

/// Those of a file's entries that are not in the log yet.
pub fn new_of(entries: Vec<Entry>) -> Vec<Entry> {
    aprs_log::not_in(current().entries(), entries)
}

/// Shows entries at once, and saves in the background as many as there is room for.
pub fn add(entries: Vec<Entry>) {
    if entries.is_empty() {
        return;
    }
    let saved_count = entries.len().min(current().room());
    let is_full = saved_count < entries.len();
    if saved_count > 0 {
        spawn_storage_job(StorageTrouble::CannotSave, log_store::save(&entries[..saved_count]));
    }
    request_persistence(&entries);
    apply(Change::Added(entries));
    if is_full {
        report(StorageTrouble::Full);
    }
}

pub fn select(index: Option<usize>) {
    store().update(|log| log.selected = index);
    selection().set(index.and_then(Bookmark::of));
}

pub fn clear() {
    apply(Change::Cleared);
    spawn_storage_job(StorageTrouble::CannotClear, log_store::clear());
}

pub fn remove_demo() {
    apply(Change::DemoRemoved);
    spawn_storage_job(StorageTrouble::CannotRemoveDemo, log_store::remove_demo());
}

async fn load() -> Result<(), StorageError> {
    let loaded = log_store::open(apply).await?;
    store().update(|log| {
        let added_while_loading = std::mem::take(&mut log.entries);
        // Every index changes, so this starts a new generation.
        log.apply(Change::Cleared);
        log.entries = loaded.entries;
        log.entries.extend(added_while_loading);
        log.selected = selection().get().as_ref().and_then(|bookmark| bookmark.find_in(&log.entries));
    });
    is_loaded().set(true);
    request_persistence(current().entries());
    if loaded.damaged_count > 0 {
        report(StorageTrouble::Damaged { count: loaded.damaged_count });
    } else if loaded.wants_merging {
        // Let the list be drawn first. Merging only speeds up the next load, so it may fail.
        TimeoutFuture::new(1000).await;
        log_store::merge(None).await.ok();
    }
    Ok(())
}

/// Asks the browser, once, not to evict the log. Some browsers prompt the user, which the demo does not justify.
fn request_persistence(entries: &[Entry]) {
    let has_asked = || current().is_persistent.is_some();
    if has_asked() || entries.iter().all(|entry| entry.provenance() == Provenance::Demo) {
        return;
    }
    // The caller may have the log borrowed, so it is updated later. By then another call may have asked.
    spawn_local(async move {
        if has_asked() {
            return;
        }
        store().update(|log| log.is_persistent = Some(false));
        let is_granted = log_store::persist().await;
        if is_granted {
            store().update(|log| log.is_persistent = Some(true));
        }
    });
}

fn apply(change: Change) {
    if let Change::Added(entries) = &change {
        added().announce(entries);
    }
    store().update(|log| log.apply(change));
}

/// Runs a job in the background, and reports it as `trouble` if it fails.
fn spawn_storage_job(
    trouble: fn(StorageError) -> StorageTrouble,
    job: impl Future<Output = Result<(), StorageError>> + 'static,
) {
    spawn_local(async move {
        if let Err(error) = job.await {
            report(trouble(error));
        }
    });
}

fn report(trouble: StorageTrouble) {
    store().update(|log| log.storage_trouble = Some(trouble));
}
