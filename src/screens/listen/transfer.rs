//! Importing, exporting and clearing the log.

use aprs_log::{export::Format, import};
use aprs_packet::lines;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::components::{FileButton, Notice, Severity, TextField};
use crate::platform::browser;
use crate::services::devices;
use crate::services::log::{self, MOST_ENTRIES};

const BAD_LINES_SHOWN: usize = 10;

/// What to tell the user: a headline, and each fault.
type Outcome = (String, Vec<String>);

#[component]
pub fn Transfer() -> Html {
    let (pasted, outcome) = (use_state(String::new), use_state(|| None::<Outcome>));
    let with_file = |handle: fn(&[u8]) -> Outcome| {
        let outcome = outcome.setter();
        move |file: File| {
            let outcome = outcome.clone();
            spawn_local(async move {
                let unreadable = |cause| (format!("Cannot read {}.", file.name()), vec![cause]);
                outcome.set(Some(
                    browser::read(&file, browser::MAX_LOG_LEN)
                        .await
                        .map_or_else(unreadable, |bytes| handle(&bytes)),
                ));
            });
        }
    };
    let import_pasted = {
        let (pasted, outcome) = (pasted.clone(), outcome.setter());
        move |_| {
            outcome.set(Some(import_log(pasted.as_bytes())));
            pasted.set(String::new());
        }
    };
    html! {
        <details class="transfer">
            <summary>{ "Import and export" }</summary>
            <div class="toolbar">
                for (format, name, extension, media_type) in Format::ALL {
                    <button onclick={move |_| export(format, extension, media_type)}>
                        { format!("Export {name}") }
                    </button>
                }
                <button onclick={|_| log::remove_demo()}>{ "Remove the demo's packets" }</button>
                <button onclick={|_| confirm_clear()}>{ "Clear the log" }</button>
            </div>
            <TextField
                label="Paste a log"
                rows=2
                value={(*pasted).clone()}
                example="TNC2 lines, or a log from aprs.fi, Xastir or Dire Wolf"
                on_change={{ let pasted = pasted.setter(); move |text| pasted.set(text) }}
            />
            <div class="toolbar">
                <button onclick={import_pasted} disabled={pasted.is_empty()}>{ "Import the text" }</button>
                <FileButton label="Import a file" on_file={with_file(import_log)} />
                <FileButton label="Load tocalls.yaml" on_file={with_file(load_devices)} />
            </div>
            if let Some((headline, faults)) = &*outcome {
                <Notice
                    severity={if faults.is_empty() { Severity::Info } else { Severity::Warning }}
                    title={headline.clone()}
                >
                    for fault in faults { <p>{ fault }</p> }
                </Notice>
            }
        </details>
    }
}

fn import_log(file: &[u8]) -> Outcome {
    let (mut entries, mut faults, mut bad) = (Vec::new(), Vec::new(), 0);
    let room = log::current().room();
    for line in import::read(&lines::normalise(file)).filter(|line| !line.is_chatter) {
        match line.entry {
            Ok(_) if entries.len() == room => {
                let limit = format!(
                    "The log holds {MOST_ENTRIES} packets, and has room for {room} more. Export and clear \
                     it, or split the file."
                );
                return ("Nothing was imported.".into(), vec![limit]);
            }
            Ok(entry) => entries.push(entry),
            Err(error) => {
                bad += 1;
                faults.extend((bad <= BAD_LINES_SHOWN).then(|| format!("Line {}: {error}", line.number)));
            }
        }
    }
    faults.extend((bad > BAD_LINES_SHOWN).then(|| format!("And {} more lines.", bad - BAD_LINES_SHOWN)));
    let headline = format!("Imported {} packet{}.", entries.len(), if entries.len() == 1 { "" } else { "s" });
    log::add(entries);
    (headline, faults)
}

fn load_devices(file: &[u8]) -> Outcome {
    match devices::load(file) {
        Ok(count) => {
            let unkept = "The browser would not store them, so they last until this page closes.";
            (
                format!("Loaded {count} device names."),
                Vec::from_iter((!devices::keep(file)).then(|| unkept.into())),
            )
        }
        Err(error) => ("Cannot load the device names.".into(), vec![error.to_string()]),
    }
}

fn export(format: Format, extension: &str, media_type: &str) {
    let file = format.write(log::current().entries().iter(), &devices::current());
    browser::download(&format!("aprs-log.{extension}"), media_type, file.as_bytes());
}

fn confirm_clear() {
    let question = format!(
        "Delete all {} packets from this browser? This cannot be undone.",
        log::current().entries().len()
    );
    if browser::confirm(&question) {
        log::clear();
    }
}
