//! The packet log: keeping it, listing it, and moving it in and out.

mod devices;
mod filter;
mod list;
mod row;
mod storage;
mod transfer;

use aprs_log::{Entry, Origin};
pub use devices::load_stored_devices;
pub use list::PacketList;
pub use storage::open;

use crate::studio::studio;

/// Packets that are stored: weeks of a busy channel.
const MOST_ENTRIES: usize = 500_000;

#[derive(Default)]
pub struct Log {
    /// Oldest first. Within one era it only grows.
    pub entries: Vec<Entry>,
    /// Counts the removals, so that whatever was derived from the entries can tell that it is stale.
    pub era: u32,
    /// The entry open in the inspector.
    pub selected: Option<usize>,
    /// Why packets are not being saved, if they are not.
    pub storage_trouble: Option<String>,
}

impl Log {
    fn room(&self) -> usize {
        MOST_ENTRIES.saturating_sub(self.entries.len())
    }

    fn forget(&mut self) {
        *self = Self { era: self.era + 1, ..Self::default() };
    }

    fn forget_demo(&mut self) {
        self.entries.retain(|entry| !is_demo(entry));
        (self.era, self.selected) = (self.era + 1, None);
    }
}

fn is_demo(entry: &Entry) -> bool {
    entry.origin == Origin::Demo
}

/// Shows some packets at once, and saves them when it can.
pub fn add(entries: Vec<Entry>) {
    if entries.is_empty() {
        return;
    }
    let saved = &entries[..entries.len().min(studio().log.get().room())];
    let is_full = saved.len() < entries.len();
    if !saved.is_empty() {
        storage::save(saved);
    }
    studio().log.update(|log| {
        log.entries.extend(entries);
        if is_full {
            log.storage_trouble =
                Some(format!("New packets are not being saved: the log is full at {MOST_ENTRIES}."));
        }
    });
}

pub fn select(index: Option<usize>) {
    studio().log.update(|log| log.selected = index);
}
