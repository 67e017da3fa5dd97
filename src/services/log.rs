//! The packet log: all that was heard, sent or imported, kept in step with storage and the other tabs.

use std::cell::Ref;

use aprs_log::{Entry, Origin};
use gloo::timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;
use yew::hook;

use super::store::{Store, singleton, use_store};
use super::{receiver, transmitter};
use crate::platform::log_store::{self, Change, Fallible};

/// Packets that are stored: weeks of a busy channel.
pub const MOST_ENTRIES: usize = 500_000;

#[derive(Default)]
pub struct Log {
    entries: Vec<Entry>,
    generation: u32,
    selected: Option<usize>,
    storage_trouble: Option<String>,
    /// `None` until there is something worth asking the browser to keep.
    is_persistent: Option<bool>,
}

impl Log {
    /// Oldest first. Within one generation it only grows.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Counts the removals, so that whatever was derived from the entries can tell that it is stale.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// The entry open in the inspector.
    pub fn selected(&self) -> Option<usize> {
        self.selected
    }

    /// Why packets are not being saved, if they are not.
    pub fn storage_trouble(&self) -> Option<&str> {
        self.storage_trouble.as_deref()
    }

    /// Whether the browser has declined to promise that it keeps the log.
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
                self.entries.retain(|entry| entry.origin != Origin::Demo);
                self.generation += 1;
                self.selected = None;
            }
        }
    }
}

singleton!(fn store() -> Store<Log>);

pub(super) fn start() {
    for source in [receiver::heard(), transmitter::traffic()] {
        source.subscribe(|entries| match entries.first().map(|entry| entry.origin) {
            Some(Origin::Recording) => add(new_of(entries.to_vec())),
            _ => add(entries.to_vec()),
        });
    }
    attempt("The saved log cannot be read", load());
}

pub fn current() -> Ref<'static, Log> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Log> {
    use_store(store())
}

/// Those of a file's packets that it has not given before.
pub fn new_of(entries: Vec<Entry>) -> Vec<Entry> {
    aprs_log::not_in(current().entries(), entries)
}

/// Shows some packets at once, and saves them when it can.
pub fn add(entries: Vec<Entry>) {
    if entries.is_empty() {
        return;
    }
    let saved = &entries[..entries.len().min(current().room())];
    let is_full = saved.len() < entries.len();
    if !saved.is_empty() {
        attempt("New packets are not being saved", log_store::save(saved));
    }
    ask_to_keep(&entries);
    apply(Change::Added(entries));
    if is_full {
        complain(format!("New packets are not being saved: the log is full at {MOST_ENTRIES}."));
    }
}

pub fn select(index: Option<usize>) {
    store().update(|log| log.selected = index);
}

pub fn clear() {
    apply(Change::Cleared);
    attempt("The saved log cannot be cleared", log_store::clear());
}

pub fn remove_demo() {
    apply(Change::DemoRemoved);
    attempt("The demo's packets cannot be removed", log_store::remove_demo());
}

async fn load() -> Fallible {
    let loaded = log_store::open(apply).await?;
    store().update(|log| {
        let early = std::mem::take(&mut log.entries);
        log.apply(Change::Cleared);
        log.entries = loaded.entries;
        log.entries.extend(early);
    });
    ask_to_keep(current().entries());
    if loaded.damaged > 0 {
        return Err(
            format!("{} of its entries are damaged, and were left as they are", loaded.damaged).into()
        );
    }
    if loaded.wants_merging {
        // The list comes first.
        TimeoutFuture::new(1000).await;
        log_store::merge(None).await.ok();
    }
    Ok(())
}

/// Some browsers ask the user, so the demo's packets are no reason.
fn ask_to_keep(entries: &[Entry]) {
    if current().is_persistent.is_none() && entries.iter().any(|entry| entry.origin != Origin::Demo) {
        spawn_local(async {
            if store().update(|log| log.is_persistent.replace(false).is_none()) && log_store::persist().await
            {
                store().update(|log| log.is_persistent = Some(true));
            }
        });
    }
}

fn apply(change: Change) {
    store().update(|log| log.apply(change));
}

fn attempt(failure: &'static str, job: impl Future<Output = Fallible> + 'static) {
    spawn_local(async move {
        if let Err(error) = job.await {
            complain(format!("{failure}: {}.", log_store::cause(&*error)));
        }
    });
}

fn complain(trouble: String) {
    store().update(|log| log.storage_trouble = Some(trouble));
}
