//! The items of the Export menu, and of the menu that tidies the log.

use aprs_log::Provenance;
use aprs_log::export::Format;
use yew::prelude::*;

use super::files::packets;
use super::report;
use crate::platform::browser;
use crate::services::{devices, log, recordings};

#[component]
pub fn ExportItems() -> Html {
    let log = log::use_current();
    html! {
        <>
            for (format, name, extension, media_type) in Format::ALL {
                <button
                    class="item"
                    aria-label={format!("Export {name}")}
                    onclick={move |_| export(format, extension, media_type)}
                >
                    { name }
                    <small>{ purpose(extension) }</small>
                </button>
            }
            if log.may_be_evicted() {
                <p class="hint">
                    { "Your browser may delete this log when space runs low, and Safari does so after a week \
                       without a visit. Export what you want to keep, or install this page as an app." }
                </p>
            }
        </>
    }
}

#[component]
pub fn TidyItems() -> Html {
    let log = log::use_current();
    let last_import = log.last_import();
    let has_demo = log.entries().iter().any(|entry| entry.provenance() == Provenance::Demo);
    html! {
        <>
            <button
                class="item"
                disabled={last_import.is_none()}
                onclick={move |_| confirm_undo(last_import)}
            >
                { "Undo the last import" }
            </button>
            <button class="item" disabled={!has_demo} onclick={|_| log::remove_demo()}>
                { "Remove the demo's packets" }
            </button>
            <button class="item" onclick={|_| confirm_clear()}>{ "Clear the log" }</button>
        </>
    }
}

fn purpose(extension: &str) -> &'static str {
    match extension {
        "csv" => "For a spreadsheet",
        "json" => "For your own programs",
        "gpx" => "Tracks, for a GPS",
        "kml" => "Tracks, for Google Earth",
        _ => "For Import, and other programs",
    }
}

fn export(format: Format, extension: &str, media_type: &str) {
    let file = format.write(log::current().entries().iter(), &devices::current());
    browser::download(&format!("aprs-log.{extension}"), media_type, file.as_bytes());
}

fn confirm_undo(last_import: Option<(u64, usize)>) {
    if let Some((batch, count)) = last_import
        && browser::confirm(&format!("Remove the {} of the last import from the log?", packets(count)))
    {
        report::undo(batch);
    }
}

fn confirm_clear() {
    let count = log::current().entries().len();
    let question = format!(
        "Delete all {count} packets, and the conversations in them, from this browser? This cannot be undone."
    );
    if browser::confirm(&question) {
        recordings::close();
        log::clear();
    }
}
