//! The log in IndexedDB.
//!
//! A record is a JSON array of entries. Records are only appended, or rewritten within one transaction,
//! so tabs cannot overwrite each other. Each tab announces its new records to the others.

use aprs_log::{Entry, Provenance};
use gloo::events::EventListener;
use idb::{KeyRange, Query, Transaction, TransactionMode};
use serde::Serialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{BroadcastChannel, MessageEvent};

use super::database::Database;

const STORE: &str = "log";
const DATABASE: Database = Database { name: "aprs-studio", version: 1, store: STORE, auto_increment: true };
pub const ENTRIES_PER_RECORD: usize = 2000;
/// Listening adds a record for each packet, and the browser reads many small records slowly.
/// So every time that this many have been added, they are merged.
const LOOSE_RECORDS: usize = 250;
const DEMO_REMOVED: &str = "demo removed";
const IMPORT_UNDONE: &str = "import undone ";

thread_local!(static TABS: Option<BroadcastChannel> = BroadcastChannel::new("aprs-studio.log.1").ok());

/// Why the stored log cannot be read or changed. Each message is a clause.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum StorageError {
    /// An IndexedDB request failed.
    #[error("the browser's storage is full or refused")]
    Refused,
    /// A transaction was aborted as it was committed, which is how a full quota shows.
    #[error("the browser's storage is full")]
    Full,
}

impl From<idb::Error> for StorageError {
    fn from(_: idb::Error) -> Self {
        Self::Refused
    }
}

/// Which entries to take out of the log.
#[derive(Clone, Copy)]
pub enum Removal {
    Demo,
    /// Those of one import, by their [`Entry::batch`].
    Import(u64),
}

impl Removal {
    pub fn covers(self, entry: &Entry) -> bool {
        match self {
            Self::Demo => entry.provenance() == Provenance::Demo,
            Self::Import(batch) => entry.provenance() == Provenance::Import && entry.batch() == Some(batch),
        }
    }

    /// The same for plain JSON, so that an entry which cannot be read stays.
    fn covers_stored(self, entry: &Value) -> bool {
        match self {
            Self::Demo => entry["origin"] == "demo",
            Self::Import(batch) => entry["origin"] == "import" && entry["batch"] == batch,
        }
    }
}

/// What another tab has done to the log.
pub enum Change {
    Added(Vec<Entry>),
    Removed(Removal),
    Cleared,
}

/// What was stored.
pub struct Loaded {
    pub entries: Vec<Entry>,
    /// Records and entries that cannot be read. They are left as they are.
    pub damaged_count: usize,
    /// Whether there are so many small records that a [`merge`] of them all is worthwhile.
    pub wants_merging: bool,
}

/// Reads the stored log, and from then on reports what the other tabs do.
pub async fn open(on_change: impl Fn(Change) + 'static) -> Result<Loaded, StorageError> {
    let transaction = DATABASE.begin(TransactionMode::ReadOnly).await?;
    let request = transaction.object_store(STORE)?.get_all(None, None)?;
    // Listen before awaiting the records, or what another tab adds meanwhile would be missed.
    if let Some(tabs) = TABS.with(Clone::clone) {
        let on_message = move |event: &web_sys::Event| {
            on_change(parse_broadcast(&event.unchecked_ref::<MessageEvent>().data()));
        };
        EventListener::new(&tabs, "message", on_message).forget();
    }
    let records = request.await?;
    let mut entries = Vec::new();
    let mut damaged_count = 0;
    for entry in records.iter().flat_map(parse_record) {
        match entry {
            Some(entry) => entries.push(entry),
            None => damaged_count += 1,
        }
    }
    let wants_merging = records.len() > 2 * LOOSE_RECORDS + entries.len() / LOOSE_RECORDS;
    Ok(Loaded { entries, damaged_count, wants_merging })
}

/// Appends entries. They are serialised at once, so the future does not borrow them.
pub fn save(entries: &[&Entry]) -> impl Future<Output = Result<(), StorageError>> + use<> {
    append(entries.chunks(ENTRIES_PER_RECORD).map(to_record).collect())
}

async fn append(records: Vec<JsValue>) -> Result<(), StorageError> {
    let transaction = DATABASE.begin(TransactionMode::ReadWrite).await?;
    let store = transaction.object_store(STORE)?;
    let mut last_request = None;
    for record in &records {
        last_request = Some(store.add(record, None)?);
    }
    let Some(last_request) = last_request else { return Ok(()) };
    let last_key = last_request.await?;
    commit(transaction).await?;
    for record in &records {
        broadcast(record);
    }
    if let Some(key) = last_key.as_f64()
        && (key as usize).is_multiple_of(LOOSE_RECORDS)
    {
        let loose_keys = keys_after(&(key - LOOSE_RECORDS as f64).into(), &last_key)?;
        // If merging fails, the records are still whole.
        merge(Some(loose_keys)).await.ok();
    }
    Ok(())
}

pub async fn clear() -> Result<(), StorageError> {
    let transaction = DATABASE.begin(TransactionMode::ReadWrite).await?;
    transaction.object_store(STORE)?.clear()?;
    commit(transaction).await?;
    broadcast(&JsValue::NULL);
    Ok(())
}

pub async fn remove(removal: Removal) -> Result<(), StorageError> {
    let transaction = DATABASE.begin(TransactionMode::ReadWrite).await?;
    let store = transaction.object_store(STORE)?;
    let records = store.get_all(None, None)?.await?;
    let keys = store.get_all_keys(None, None)?.await?;
    for (key, record) in keys.into_iter().zip(records) {
        let Some(mut entries) = json_items(&record) else { continue };
        if !entries.iter().any(|entry| removal.covers_stored(entry)) {
            continue;
        }
        entries.retain(|entry| !removal.covers_stored(entry));
        if entries.is_empty() {
            store.delete(key)?;
        } else {
            store.put(&to_record(&entries), Some(&key))?;
        }
    }
    commit(transaction).await?;
    broadcast(&match removal {
        Removal::Demo => DEMO_REMOVED.into(),
        Removal::Import(batch) => format!("{IMPORT_UNDONE}{batch}").into(),
    });
    Ok(())
}

/// Asks the browser never to clear the storage by itself, and returns whether it agrees.
pub async fn persist() -> bool {
    let storage = gloo::utils::window().navigator().storage();
    // An insecure origin has no storage manager.
    if storage.is_undefined() {
        return false;
    }
    let Ok(request) = storage.persist() else { return false };
    JsFuture::from(request).await.is_ok_and(|answer| answer.is_truthy())
}

/// Joins each run of small records under the key of its first. Large and damaged records stay as they are.
pub async fn merge(key_range: Option<Query>) -> Result<(), StorageError> {
    let transaction = DATABASE.begin(TransactionMode::ReadWrite).await?;
    let store = transaction.object_store(STORE)?;
    let records = store.get_all(key_range.clone(), None)?.await?;
    let keys = store.get_all_keys(key_range, None)?.await?;
    let keyed_entries: Vec<_> = keys.iter().zip(records.iter().map(mergeable_entries)).collect();
    let runs = keyed_entries.split(|(_, entries)| entries.is_none());
    for run in runs.flat_map(|run| run.chunks(ENTRIES_PER_RECORD)) {
        let [(first_key, _), .., (last_key, _)] = run else { continue };
        let entries: Vec<_> = run.iter().filter_map(|(_, entries)| entries.as_deref()).collect();
        // In this order, so that a refused write leaves every record in place.
        store.put(&format!("[{}]", entries.join(",")).into(), Some(first_key))?;
        store.delete(keys_after(first_key, last_key)?)?;
    }
    commit(transaction).await
}

/// The JSON between a record's brackets, if the record is undamaged and small.
fn mergeable_entries(record: &JsValue) -> Option<String> {
    let text = record.as_string()?;
    let count = serde_json::from_str::<Vec<Entry>>(&text).ok()?.len();
    let entries = text.strip_prefix('[')?.strip_suffix(']')?;
    (1..LOOSE_RECORDS).contains(&count).then(|| entries.into())
}

/// The keys above `first`, up to and including `last`.
fn keys_after(first: &JsValue, last: &JsValue) -> Result<Query, StorageError> {
    Ok(KeyRange::bound(first, last, Some(true), None)?.into())
}

async fn commit(transaction: Transaction) -> Result<(), StorageError> {
    let result = transaction.await?;
    if result.is_committed() { Ok(()) } else { Err(StorageError::Full) }
}

fn to_record(entries: &[impl Serialize]) -> JsValue {
    serde_json::to_string(entries).expect("entries are plain data").into()
}

/// A record's entries as plain JSON, if it is a JSON array.
fn json_items(record: &JsValue) -> Option<Vec<Value>> {
    serde_json::from_str(&record.as_string()?).ok()
}

/// An entry that cannot be read is `None`. A record that is not even a JSON array counts as one such entry.
fn parse_record(record: &JsValue) -> Vec<Option<Entry>> {
    if let Some(text) = record.as_string()
        && let Ok(entries) = serde_json::from_str(&text)
    {
        return entries;
    }
    // The slow way, entry by entry, saves what can be read of a damaged record.
    match json_items(record) {
        Some(items) => items.into_iter().map(|item| serde_json::from_value(item).ok()).collect(),
        None => vec![None],
    }
}

/// Tells the other tabs of a change. The message is a new record, [`DEMO_REMOVED`], [`IMPORT_UNDONE`] with a batch, or
/// null for "cleared".
fn broadcast(message: &JsValue) {
    if let Some(tabs) = TABS.with(Clone::clone) {
        tabs.post_message(message).ok();
    }
}

fn parse_broadcast(message: &JsValue) -> Change {
    if message.is_null() {
        Change::Cleared
    } else if message == DEMO_REMOVED {
        Change::Removed(Removal::Demo)
    } else if let Some(batch) =
        message.as_string().and_then(|text| text.strip_prefix(IMPORT_UNDONE)?.parse().ok())
    {
        Change::Removed(Removal::Import(batch))
    } else {
        Change::Added(parse_record(message).into_iter().flatten().collect())
    }
}
