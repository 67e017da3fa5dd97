//! The log in IndexedDB.
//!
//! A record is a JSON array of entries. Records are only ever appended, so tabs cannot overwrite
//! each other, and each tab announces its records to the others.

use std::error::Error;

use aprs_log::Entry;
use gloo::events::EventListener;
use idb::{DatabaseEvent, Factory, ObjectStoreParams, Transaction, TransactionMode};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{BroadcastChannel, MessageEvent};

use super::Log;
use crate::studio::studio;

const DATABASE: &str = "aprs-studio";
const VERSION: u32 = 1;
const STORE: &str = "log";
const ENTRIES_PER_RECORD: usize = 2000;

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
        let damaged = batches.iter().filter(|batch| batch.is_none()).count();
        studio().log.update(|log| {
            let early = std::mem::take(&mut log.entries);
            log.forget();
            log.entries = batches.into_iter().flatten().flatten().chain(early).collect();
        });
        if damaged == 0 {
            Ok(())
        } else {
            Err(format!("{damaged} of its records are damaged, and were left as they are").into())
        }
    });
}

pub fn save(entries: &[Entry]) {
    let record = |batch| JsValue::from(serde_json::to_string(batch).expect("entries are plain data"));
    let records: Vec<_> = entries.chunks(ENTRIES_PER_RECORD).map(record).collect();
    attempt("New packets are not being saved", async move {
        write(|store| records.iter().try_for_each(|record| store.add(record, None).map(drop))).await?;
        records.iter().for_each(announce);
        Ok(())
    });
}

pub fn clear() {
    studio().log.update(Log::forget);
    attempt("The saved log cannot be cleared", async {
        write(|store| store.clear().map(drop)).await?;
        announce(&JsValue::NULL);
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

async fn write(change: impl FnOnce(&idb::ObjectStore) -> Result<(), idb::Error>) -> Fallible {
    let transaction = begin(TransactionMode::ReadWrite).await?;
    change(&transaction.object_store(STORE)?)?;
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

fn parse(record: &JsValue) -> Option<Vec<Entry>> {
    serde_json::from_str(&record.as_string()?).ok()
}

/// A record, or null for "cleared".
fn announce(news: &JsValue) {
    TABS.with(|tabs| tabs.as_ref().map(|tabs| tabs.post_message(news)));
}

fn follow(news: &JsValue) {
    studio().log.update(|log| {
        if news.is_null() { log.forget() } else { log.entries.extend(parse(news).unwrap_or_default()) }
    });
}
