//! The items of the Export menu, and of the menu that tidies the log.

use aprs_log::export::Format;
use aprs_log::{Provenance, in_time_order};
use yew::prelude::*;

use super::files::packets;
use super::report;
use crate::components::Segments;
use crate::platform::browser;
use crate::services::{devices, filter, log, recordings};

const SCOPES: [(bool, &str); 2] = [(true, "Filtered packets"), (false, "All packets")];

#[component]
pub fn ExportItems() -> Html {
    let log = log::use_current();
    let shown = filter::use_shown();
    let wants_filtered = use_state(|| true);
    let is_filtered = shown.filter.is_set() && *wants_filtered;
    let all = packets(log.entries().len());
    let scope = match (is_filtered, shown.searched_pct) {
        (false, _) => format!("Takes all of the log: {all}."),
        (true, None) => format!("Takes what passes the filter: {} of {all}.", shown.packets.len()),
        (true, Some(_)) => "Wait until the search has ended.".into(),
    };
    let disabled = is_filtered && (shown.packets.is_empty() || shown.searched_pct.is_some());
    let save = |format, extension, media_type| {
        let filtered = is_filtered.then(|| shown.clone());
        move |_| export(format, extension, media_type, filtered.as_deref())
    };
    html! {
        <>
            <div class="scope">
                if shown.filter.is_set() {
                    <Segments<bool>
                        label="What to export"
                        options={SCOPES.as_slice()}
                        value={*wants_filtered}
                        on_change={move |is_filtered| wants_filtered.set(is_filtered)}
                    />
                }
                <p
                    class="hint"
                >
                    { scope }
                </p>
            </div>
            for (format, name, extension, media_type) in Format::ALL {
                <button
                    class="item"
                    aria-label={format!("Export {name}")}
                    {disabled}
                    onclick={save(format, extension, media_type)}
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

/// Saves the filter's packets, or else all.
fn export(format: Format, extension: &str, media_type: &str, filtered: Option<&filter::Shown>) {
    let log = log::current();
    let indices = filtered.map_or(log.chronology().order(), |shown| &shown.packets);
    let entries = in_time_order(indices.iter().filter_map(|&index| log.entries().get(index)));
    let file = format.write(entries.into_iter(), &devices::current());
    let name = if filtered.is_some() { "aprs-log-filtered" } else { "aprs-log" };
    browser::download(&format!("{name}.{extension}"), media_type, file.as_bytes());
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
