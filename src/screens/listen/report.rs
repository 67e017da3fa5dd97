//! What the last import gave. It outlives the menu that it was started from.

use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::log;
use crate::services::store::{Store, singleton, use_store};

pub struct Report {
    pub headline: String,
    pub faults: Vec<String>,
    /// Of the entries that were imported.
    pub batch: Option<u64>,
}

#[derive(Default)]
struct Reports {
    latest: Option<Report>,
    count: u32,
}

singleton!(fn store() -> Store<Reports>);

pub fn show(report: Report) {
    store().update(|reports| *reports = Reports { latest: Some(report), count: reports.count + 1 });
}

/// Takes the entries of an import out of the log.
pub fn undo(batch: u64) {
    log::undo_import(batch);
    show(Report { headline: "The import was undone.".into(), faults: Vec::new(), batch: None });
}

/// As a menu's key, it closes that menu when there is a report to read.
#[hook]
pub fn use_count() -> u32 {
    use_store(store()).count
}

#[component]
pub fn ReportNotice() -> Html {
    let reports = use_store(store());
    let log = log::use_current();
    let Some(Report { headline, faults, batch }) = &reports.latest else { return Html::default() };
    let is_in_log = |&batch: &u64| log.entries().iter().rev().any(|entry| entry.batch() == Some(batch));
    html! {
        <Notice
            severity={if faults.is_empty() { Severity::Info } else { Severity::Warning }}
            title={headline.clone()}
        >
            if let Some(batch) = batch.filter(is_in_log) {
                <button class="plain" onclick={move |_| undo(batch)}>{ "Undo" }</button>
            }
            <button
                class="plain"
                onclick={|_| store().update(|reports| reports.latest = None)}
            >
                { "Dismiss" }
            </button>
            for fault in faults { <p>{ fault }</p> }
        </Notice>
    }
}
