//! The log in IndexedDB.
//!
//! A record is a JSON array of entries. Records are only appended, or rewritten within one transaction,
//! so tabs cannot overwrite each other. Each tab announces its new records to the others.

use std::error::Error;

use aprs_log::Entry;
use gloo::{events::EventListener, timers::future::TimeoutFuture};
use idb::{DatabaseEvent, Factory, KeyRange, ObjectStoreParams, Query, Transaction, TransactionMode};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{BroadcastChannel, MessageEvent};

use super::{Log, is_demo};
use crate::studio::studio;

const DATABASE: &str = "aprs-studio";
const VERSION: u32 = 1;
const STORE: &str = "log";
const ENTRIES_PER_RECORD: usize = 2000;
/// Listening adds a record for each packet, and the browser reads many small records slowly.
/// So every time that this many have been added, they are merged.
const LOOSE_RECORDS: usize = 250;
const DEMO_REMOVED: &str = "demo removed";

thread_local!(static TABS: Option<BroadcastChannel> = BroadcastChannel::new("aprs-studio.log.1").ok());

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

/// Loads the stored log, and from then on follows the other tabs.
pub fn open() {
    attempt("The saved log cannot be read", async {
        let transaction = begin(TransactionMode::ReadOnly).await?;
        let records = transaction.object_store(STORE)?.get_all(None, None)?;
        if let Some(tabs) = TABS.with(Clone::clone) {
            EventListener::new(&tabs, "message", |event| {
                follow(&event.unchecked_ref::<MessageEvent>().data())
            })
            .forget();
        }
        let batches: Vec<_> = records.await?.iter().map(parse).collect();
        let records = batches.len();
        let damaged = batches.iter().filter(|batch| batch.is_none()).count();
        studio().log.update(|log| {
            let early = std::mem::take(&mut log.entries);
            log.forget();
            log.entries = batches.into_iter().flatten().flatten().chain(early).collect();
        });
        if damaged > 0 {
            return Err(format!("{damaged} of its records are damaged, and were left as they are").into());
        }
        if records > 2 * LOOSE_RECORDS + studio().log.get().entries.len() / LOOSE_RECORDS {
            // The list comes first.
            TimeoutFuture::new(1000).await;
            merge(None).await.ok();
        }
        Ok(())
    });
}

pub fn save(entries: &[Entry]) {
    let records: Vec<_> = entries.chunks(ENTRIES_PER_RECORD).map(record).collect();
    attempt("New packets are not being saved", async move {
        let transaction = begin(TransactionMode::ReadWrite).await?;
        let store = transaction.object_store(STORE)?;
        let added = records.iter().map(|record| store.add(record, None));
        let last = added.collect::<Result<Vec<_>, _>>()?.pop().ok_or("there is nothing to save")?.await?;
        commit(transaction).await?;
        records.iter().for_each(announce);
        if let Some(key) = last.as_f64().filter(|&key| (key as usize).is_multiple_of(LOOSE_RECORDS)) {
            // Records that cannot be merged are still whole.
            merge(Some(after(&(key - LOOSE_RECORDS as f64).into(), &last)?)).await.ok();
        }
        Ok(())
    });
}

pub fn clear() {
    studio().log.update(Log::forget);
    attempt("The saved log cannot be cleared", async {
        let transaction = begin(TransactionMode::ReadWrite).await?;
        transaction.object_store(STORE)?.clear()?;
        commit(transaction).await?;
        announce(&JsValue::NULL);
        Ok(())
    });
}

pub fn remove_demo() {
    studio().log.update(Log::forget_demo);
    attempt("The demo's packets cannot be removed", async {
        let transaction = begin(TransactionMode::ReadWrite).await?;
        let store = transaction.object_store(STORE)?;
        let records = store.get_all(None, None)?.await?;
        for (key, stored) in store.get_all_keys(None, None)?.await?.into_iter().zip(records) {
            let Some(mut entries) = parse(&stored).filter(|all| all.iter().any(is_demo)) else { continue };
            entries.retain(|entry| !is_demo(entry));
            if entries.is_empty() {
                store.delete(key)?;
            } else {
                store.put(&record(&entries), Some(&key))?;
            }
        }
        commit(transaction).await?;
        announce(&DEMO_REMOVED.into());
        Ok(())
    });
}

/// A connection lasts for one transaction, so an open tab never blocks a newer version's upgrade.
async fn begin(mode: TransactionMode) -> Fallible<Transaction> {
    let mut request = Factory::new()?.open(DATABASE, Some(VERSION))?;
    request.on_upgrade_needed(|event| {
        let mut params = ObjectStoreParams::new();
        params.auto_increment(true);
        // A failure here surfaces in the first transaction.
        event.database().and_then(|database| database.create_object_store(STORE, params)).ok();
    });
    let database = request.await?;
    let transaction = database.transaction(&[STORE], mode);
    database.close();
    Ok(transaction?)
}

/// Joins neighbouring records under the key of the first. Damaged ones stay as they are.
async fn merge(keys: Option<Query>) -> Fallible {
    let transaction = begin(TransactionMode::ReadWrite).await?;
    let store = transaction.object_store(STORE)?;
    let records = store.get_all(keys.clone(), None)?.await?;
    let keys = store.get_all_keys(keys, None)?.await?;
    let listed: Vec<_> = keys.iter().zip(records.iter().map(loose_entries)).collect();
    let runs = listed.split(|(_, entries)| entries.is_none()).flat_map(|run| run.chunks(ENTRIES_PER_RECORD));
    for run in runs {
        let [(first, _), .., (last, _)] = run else { continue };
        let entries: Vec<_> = run.iter().filter_map(|(_, entries)| entries.as_deref()).collect();
        // In this order, so that a refused write leaves every record in place.
        store.put(&format!("[{}]", entries.join(",")).into(), Some(first))?;
        store.delete(after(first, last)?)?;
    }
    commit(transaction).await
}

/// The text between the brackets of a record that is sound and small.
fn loose_entries(record: &JsValue) -> Option<String> {
    let text = record.as_string()?;
    let count = serde_json::from_str::<Vec<Entry>>(&text).ok()?.len();
    let entries = text.strip_prefix('[')?.strip_suffix(']')?;
    (1..LOOSE_RECORDS).contains(&count).then(|| entries.into())
}

/// The keys above `first`, up to and with `last`.
fn after(first: &JsValue, last: &JsValue) -> Fallible<Query> {
    Ok(KeyRange::bound(first, last, Some(true), None)?.into())
}

async fn commit(transaction: Transaction) -> Fallible {
    if transaction.await?.is_committed() { Ok(()) } else { Err("the browser's storage is full".into()) }
}

fn attempt(failure: &'static str, job: impl Future<Output = Fallible> + 'static) {
    spawn_local(async move {
        if let Err(cause) = job.await {
            let cause = if cause.is::<idb::Error>() {
                "the browser's storage is full or refused".into()
            } else {
                cause.to_string()
            };
            studio().log.update(|log| log.storage_trouble = Some(format!("{failure}: {cause}.")));
        }
    });
}

fn record(entries: &[Entry]) -> JsValue {
    serde_json::to_string(entries).expect("entries are plain data").into()
}

fn parse(record: &JsValue) -> Option<Vec<Entry>> {
    serde_json::from_str(&record.as_string()?).ok()
}

/// A record, [`DEMO_REMOVED`], or null for "cleared".
fn announce(news: &JsValue) {
    TABS.with(|tabs| tabs.as_ref().map(|tabs| tabs.post_message(news)));
}

fn follow(news: &JsValue) {
    studio().log.update(|log| match news {
        _ if news.is_null() => log.forget(),
        _ if news == DEMO_REMOVED => log.forget_demo(),
        _ => log.entries.extend(parse(news).unwrap_or_default()),
    });
}
