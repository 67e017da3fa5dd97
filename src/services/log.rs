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
        source.subscribe(|entries| add(entries.to_vec()));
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
    if loaded.damaged > 0 {
        return Err(
            format!("{} of its records are damaged, and were left as they are", loaded.damaged).into()
        );
    }
    if loaded.wants_merging {
        // The list comes first.
        TimeoutFuture::new(1000).await;
        log_store::merge(None).await.ok();
    }
    Ok(())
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
