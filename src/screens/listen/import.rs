//! Importing a log, and loading the device registry.

use aprs_log::import::{Clock, Found, Importer};
use aprs_packet::lines;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::report::{self, Report};
use crate::components::{FileButton, TextField};
use crate::platform::browser;
use crate::services::devices;
use crate::services::kept::{kept, use_kept};
use crate::services::log::{self, MOST_ENTRIES};

const BAD_LINES_SHOWN: usize = 10;

kept!(fn pasted() -> String, "listen.pasted", Tab);

#[component]
pub fn ImportForm() -> Html {
    let text = use_kept(pasted()).clone();
    html! {
        <>
            <FileButton label="Import a file" on_file={|file| open(file, import_log)} />
            <TextField
                label="Paste a log"
                rows=4
                value={text.clone()}
                example="TNC2 lines, or the log of a program, a website or a TNC"
                on_change={|text| pasted().set(text)}
            />
            <button onclick={|_| import_pasted()} disabled={text.is_empty()}>{ "Import the text" }</button>
            <hr />
            <p class="hint">{ "To identify more radios and programs, load the APRS device registry." }</p>
            <FileButton label="Load tocalls.yaml" class="plain" on_file={|file| open(file, load_devices)} />
        </>
    }
}

fn open(file: File, handle: fn(&[u8]) -> Report) {
    spawn_local(async move {
        report::show(match browser::read(&file, browser::MAX_LOG_LEN).await {
            Ok(bytes) => handle(&bytes),
            Err(cause) => {
                Report { headline: format!("Cannot read {}.", file.name()), faults: vec![cause.to_string()] }
            }
        });
    });
}

/// Text with a fault stays in the box, to be corrected.
fn import_pasted() {
    let outcome = import_log(pasted().get().as_bytes());
    if outcome.faults.is_empty() {
        pasted().set(String::new());
    }
    report::show(outcome);
}

fn import_log(file: &[u8]) -> Report {
    let refuse = |reason: String| Report { headline: "Nothing was imported.".into(), faults: vec![reason] };
    let too_many = || {
        let room = log::current().room();
        refuse(format!(
            "The log holds {MOST_ENTRIES} packets, and has room for {room} more. Export and clear it, or \
             split the file."
        ))
    };
    let text = lines::normalise(file);
    let mut importer = Importer::new(Clock { now_ms: browser::now_ms(), to_utc: browser::local_to_utc });
    importer.preview(&text);
    let mut entries = Vec::new();
    let mut faults = Vec::new();
    let mut bad = 0;
    for (number, line) in lines::numbered(&text) {
        match importer.push(line) {
            Ok(Found::Packet(_)) if entries.len() == MOST_ENTRIES => return too_many(),
            Ok(Found::Packet(entry)) => entries.push(*entry),
            Ok(Found::Fault(error)) => {
                bad += 1;
                faults.extend((bad <= BAD_LINES_SHOWN).then(|| format!("Line {number}: {error}")));
            }
            Ok(_) => {}
            Err(cause) => return refuse(format!("The reason: {cause}")),
        }
    }
    faults.extend((bad > BAD_LINES_SHOWN).then(|| format!("And {} more lines.", bad - BAD_LINES_SHOWN)));
    let read = entries.len();
    let entries = log::new_of(entries);
    if entries.len() > log::current().room() {
        return too_many();
    }
    let mut headline =
        format!("Imported {} packet{}.", entries.len(), if entries.len() == 1 { "" } else { "s" });
    if read > entries.len() {
        headline += &format!(" Already in the log: {}.", read - entries.len());
    }
    if importer.has_local_times() {
        headline += " Their times have no zone, and are taken as this device's local time.";
    }
    log::add(entries);
    Report { headline, faults }
}

fn load_devices(file: &[u8]) -> Report {
    match devices::load(file) {
        Ok(count) => {
            let unkept = "Your browser did not store them, so they last only until this page closes.";
            let faults = Vec::from_iter((!devices::keep(file)).then(|| unkept.into()));
            Report { headline: format!("Loaded {count} device names."), faults }
        }
        Err(error) => {
            Report { headline: "Cannot load the device names.".into(), faults: vec![error.to_string()] }
        }
    }
}
