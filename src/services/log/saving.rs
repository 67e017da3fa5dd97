//! Saves each entry that is not in storage yet, and keeps trying while there is no room.

use std::cell::Cell;

use gloo::timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;

use super::state::{Log, MOST_ENTRIES, Saved, StorageTrouble, store};
use crate::platform::log_store::{self, ENTRIES_PER_RECORD, StorageError};
use crate::services::store::singleton;

/// Nothing tells a page that room has been made.
const RETRY_MS: u32 = 3000;

singleton!(fn is_running() -> Cell<bool>);

/// Call it whenever there may be more to save, or more room.
pub(super) fn catch_up() {
    if !is_running().replace(true) {
        spawn_local(async {
            save_all().await;
            is_running().set(false);
        });
    }
}

async fn save_all() {
    let mut max_count = usize::MAX;
    while let Some(saving) = store().update_unseen(|log| begin(log, max_count)) {
        let result = saving.await;
        let outcome = if result.is_ok() { Saved::Yes } else { Saved::No };
        store().update_unseen(|log| {
            for saved in log.saved.iter_mut().filter(|saved| **saved == Saved::Underway) {
                *saved = outcome;
            }
        });
        if let Err(error) = result {
            set_trouble(Some(StorageTrouble::CannotSave(error)));
            // There may be room for a part.
            max_count = ENTRIES_PER_RECORD;
            TimeoutFuture::new(RETRY_MS).await;
        }
    }
    let is_all_saved = !store().get().saved.contains(&Saved::No);
    set_trouble((!is_all_saved).then_some(StorageTrouble::Full));
}

fn set_trouble(trouble: Option<StorageTrouble>) {
    if store().get().saving_trouble != trouble {
        store().update(|log| log.saving_trouble = trouble);
    }
}

/// Starts to save the oldest unsaved entries. `None` if there are none, or if the log is at its limit.
fn begin(log: &mut Log, max_count: usize) -> Option<impl Future<Output = Result<(), StorageError>> + use<>> {
    let room = MOST_ENTRIES.saturating_sub(log.saved.iter().filter(|&&saved| saved == Saved::Yes).count());
    let unsaved = log.entries.iter().zip(&mut log.saved).filter(|(_, saved)| **saved == Saved::No);
    let mut entries = Vec::new();
    for (entry, saved) in unsaved.take(room.min(max_count)) {
        *saved = Saved::Underway;
        entries.push(entry);
    }
    (!entries.is_empty()).then(|| log_store::save(&entries))
}
