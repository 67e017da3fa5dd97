//! The packet log: all that was heard, sent or imported, kept in step with storage and the other tabs.

mod bookmark;
mod saving;
mod state;

use std::cell::Ref;
use std::mem;

use aprs_log::{Entry, Provenance};
pub use bookmark::Bookmark;
use gloo::timers::future::TimeoutFuture;
pub use state::{Log, MOST_ENTRIES, current};
use state::{Saved, StorageTrouble, report, store};
use wasm_bindgen_futures::spawn_local;
use yew::hook;

use super::kept::kept;
use super::store::{Event, Store, singleton, use_store};
use super::{receiver, transmitter};
use crate::platform::log_store::{self, Change, Removal, StorageError};

singleton! {
    /// Entries that this tab or another has just added.
    pub fn added() -> Event<[Entry]>
}
singleton! {
    /// This tab has undone an import.
    pub fn import_undone() -> Event<()>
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
    add(entries.to_vec());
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

/// Shows entries at once, and saves them in the background as soon as there is room.
pub fn add(entries: Vec<Entry>) {
    if entries.is_empty() {
        return;
    }
    request_persistence(&entries);
    added().announce(&entries);
    store().update(|log| log.append(entries, Saved::No));
    saving::catch_up();
}

/// Screens go through `selection`, which also knows of transmissions that gave no packet.
pub(super) fn select(index: Option<usize>) {
    store().update(|log| log.selected = index);
    selection().set(index.and_then(Bookmark::of));
}

pub fn clear() {
    apply(Change::Cleared);
    spawn_storage_job(StorageTrouble::CannotClear, log_store::clear());
}

pub fn remove_demo() {
    remove(Removal::Demo);
}

/// Removes the entries of one import. See [`Log::last_import`].
pub fn undo_import(batch: u64) {
    remove(Removal::Import(batch));
    import_undone().announce(&());
}

fn remove(removal: Removal) {
    apply(Change::Removed(removal));
    spawn_storage_job(StorageTrouble::CannotRemove, log_store::remove(removal));
}

async fn load() -> Result<(), StorageError> {
    let loaded = log_store::open(apply).await?;
    store().update(|log| {
        let added_while_loading = mem::take(&mut log.entries);
        let saved_while_loading = mem::take(&mut log.saved);
        // Every index changes, so this starts a new generation.
        log.apply(Change::Cleared);
        log.append(loaded.entries, Saved::Yes);
        log.saved.extend(saved_while_loading);
        log.append(added_while_loading, Saved::No);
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
    saving::catch_up();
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
