//! Where the user's place and typing are stored: one JSON text for each name.

use gloo::utils::window;
use web_sys::Storage;

use super::browser;

/// Its number is the format's version. A value that changes its shape needs a new name.
const PREFIX: &str = "aprs-studio.kept.1.";

/// How long a value lasts, and which tabs have it. Every value survives navigation, a reload and an update.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    /// Each tab has its own, until the tab closes: a search, a scroll position.
    Tab,
    /// Each tab has its own, and a new tab starts with the one last changed: a half-written message.
    Draft,
    /// All tabs have the same: the list of beacons.
    Browser,
}

/// Storage is full, or the browser refuses it.
pub struct NotStored;

pub fn key(name: &str) -> String {
    format!("{PREFIX}{name}")
}

fn session_storage() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

pub fn read(name: &str, lifetime: Lifetime) -> Option<String> {
    let key = key(name);
    let of_tab = || session_storage()?.get_item(&key).ok()?;
    match lifetime {
        Lifetime::Tab => of_tab(),
        Lifetime::Browser => browser::stored_text(&key),
        Lifetime::Draft => of_tab().or_else(|| {
            // From here on the tab has its own, which typing in another tab does not change.
            let latest = browser::stored_text(&key).unwrap_or_default();
            put(session_storage(), &key, &latest).ok();
            Some(latest)
        }),
    }
}

/// Fails if the text would not survive a reload.
pub fn write(name: &str, lifetime: Lifetime, json: &str) -> Result<(), NotStored> {
    let key = key(name);
    match lifetime {
        Lifetime::Tab => put(session_storage(), &key, json),
        Lifetime::Draft => {
            // Only new tabs read this copy.
            put(browser::storage(), &key, json).ok();
            put(session_storage(), &key, json)
        }
        Lifetime::Browser => browser::store_text(&key, json).then_some(()).ok_or(NotStored),
    }
}

fn put(storage: Option<Storage>, key: &str, json: &str) -> Result<(), NotStored> {
    let storage = storage.ok_or(NotStored)?;
    storage.set_item(key, json).map_err(|_| {
        // An older text would come back as if it were the latest.
        storage.remove_item(key).ok();
        NotStored
    })
}
