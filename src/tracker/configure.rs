//! The settings form, the beacon that it gives, and what writing it would change.

use aprs_flash::{Board, Partition, Plan, Stored, profile};
use aprs_modem::Modulator;
use aprs_packet::aprs;
use aprs_station::Sender;
use aprs_tracker::{Key, Settings};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::workshop::{change, tell};
use super::{form, transfer};
use crate::studio::{studio, use_watched};
use crate::widgets::{Checkbox, FileButton, Notice, PlayButton, Select, Severity, Sound};
use crate::{browser, compose};

#[component]
pub fn SettingsForm() -> Html {
    let workshop = use_watched(&studio().workshop);
    let (settings, board) = (workshop.settings(), workshop.connected().map(|(_, board)| board));
    html! {
        <>
            if board.is_none() {
                <div class="toolbar">
                    <Select<bool> label="For" value={workshop.is_ours} on_change={|is_ours| change(|workshop| workshop.is_ours = is_ours)}
                        options={vec![(false, "VA7RCV's firmware".to_string()), (true, "APRS Studio's firmware".to_string())]} />
                </div>
            }
            { form::view(&workshop, workshop.keys()) }
            if let Ok(settings) = &settings {
                { beacon(settings) }
            }
            if let Some(board) = board {
                <Changes {board} settings={settings.clone().ok()} />
            }
            { files(settings.ok()) }
        </>
    }
}

fn beacon(settings: &Settings) -> Html {
    let packet = settings.beacon(studio().settings.get().home().unwrap_or_else(compose::example_place));
    let (preamble_ms, tail_ms) = (settings.whole(Key::Preamble), settings.whole(Key::Tail));
    let modulator = Modulator { preamble_ms, tail_ms, ..Modulator::new(aprs_lab::RATE) };
    let bytes = packet.to_frame().map(|frame| frame.emit()).unwrap_or_default();
    let sound = move |()| Sound::at_volume(modulator.rate, &modulator.transmit(&bytes).collect::<Vec<_>>());
    html! {
        <>
            <div class="toolbar beacon">
                <code class="line spacer" aria-label="Beacon">{ packet.to_string() }</code>
                <PlayButton label="Hear it" {sound} />
            </div>
            <p class="quiet">{ "This is its beacon. The GPS will give the real position." }</p>
            if Sender::new(&settings.source(), "").and_then(|sender| sender.may_key()).is_err() {
                <Notice severity={Severity::Warning} title={format!("{} is not an amateur callsign.", settings.source())}>
                    { "The tracker transmits under it whenever it has power, so use your own." }
                </Notice>
            }
            for warning in aprs::skim(&packet).warnings {
                <Notice severity={Severity::Warning} title="Warning:">{ warning + "." }</Notice>
            }
        </>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    board: std::rc::Rc<Board>,
    settings: Option<Settings>,
}

#[component]
fn Changes(Props { board, settings }: &Props) -> Html {
    // Consent is for the partition as it was read, and lapses with it.
    let consented = use_state(|| None::<std::rc::Rc<Board>>);
    let stored = match board.configurable() {
        Ok((_, stored)) => stored,
        Err(cause) => {
            return html!(<Notice severity={Severity::Warning} title="Settings cannot be written:">{ format!("{cause}.") }</Notice>);
        }
    };
    let consents = consented.as_ref() == Some(board);
    let changes = settings.iter().flat_map(|settings| stored.changes(settings)).collect::<Vec<_>>();
    let is_ready = settings.is_some() && if stored.is_damaged() { consents } else { !changes.is_empty() };
    let write = {
        let (board, stored, settings) = (board.clone(), stored.clone(), settings.clone());
        move |_| {
            let Some(settings) = &settings else { return };
            let base =
                if stored.is_damaged() { stored.rebuilt(stored.bytes().len()) } else { Ok(stored.clone()) };
            match base.and_then(|base| Plan::settings(&board, &base.with(settings)?)) {
                Ok(plan) => transfer::write(plan, transfer::Purpose::Settings),
                Err(cause) => tell(
                    Severity::Error,
                    format!("The settings cannot be written: {cause}."),
                    "Nothing was changed.",
                ),
            }
        }
    };
    let others = stored.other_namespaces();
    html! {
        <>
            for fault in stored.faults() {
                <Notice severity={Severity::Warning} title="On the board now,">{ fault + "." }</Notice>
            }
            if stored.is_damaged() {
                <Notice severity={Severity::Error} title="The settings partition is damaged or encrypted.">
                    { "Writing keeps what can be read of it and drops the rest. A backup is made first." }
                    <Checkbox label="Overwrite it" checked={consents}
                        on_change={{ let (consented, board) = (consented.setter(), board.clone()); move |on: bool| consented.set(on.then(|| board.clone())) }} />
                </Notice>
            }
            if !changes.is_empty() {
                <table class="figures" aria-label="Changes">
                    <tr class="quiet"><th>{ "Will change" }</th><th>{ "From" }</th><th>{ "To" }</th></tr>
                    for change in &changes {
                        <tr><th scope="row">{ change.label }</th><td>{ &change.old }</td><td><strong>{ &change.new }</strong></td></tr>
                    }
                </table>
            }
            <div class="toolbar">
                <button class="primary" disabled={!is_ready} onclick={write}>{ "Write the settings" }</button>
                <span class="quiet">
                    if settings.is_some() && changes.is_empty() {
                        { "The board has these settings. " }
                    }
                    if !others.is_empty() {
                        { format!("Left as they are: {}.", others.join(", ")) }
                    }
                </span>
            </div>
        </>
    }
}

/// Profiles, and the way round for a browser without Web Serial.
fn files(settings: Option<Settings>) -> Html {
    let save = |make: fn(&Settings)| {
        let settings = settings.clone();
        move |_| settings.iter().for_each(make)
    };
    let profile = |settings: &Settings| {
        browser::download("tracker.json", "application/json", profile::write(settings).as_bytes())
    };
    let image = |settings: &Settings| {
        let stored = Stored::blank().with(settings).expect("the settings fit an empty partition");
        browser::download("settings.bin", "application/octet-stream", stored.bytes());
    };
    let (offset, len) = (Partition::USUAL_SETTINGS.start, Partition::USUAL_SETTINGS.len());
    html! {
        <>
            <div class="toolbar">
                <button disabled={settings.is_none()} onclick={save(profile)}>{ "Save as a profile" }</button>
                <FileButton label="Load a profile" on_file={load_profile} />
            </div>
            <details open={!crate::serial::is_available()}>
                <summary>{ "Write the settings with esptool instead" }</summary>
                <p>{ "The image replaces the whole settings partition of Arduino's usual layout, stored Wi-Fi networks included. The first command keeps a copy of it." }</p>
                <pre tabindex="0"><code>{ format!("esptool read-flash {offset:#x} {len:#x} backup.bin\nesptool write-flash {offset:#x} settings.bin") }</code></pre>
                <button disabled={settings.is_none()} onclick={save(image)}>{ "Download settings.bin" }</button>
            </details>
        </>
    }
}

fn load_profile(file: File) {
    spawn_local(async move {
        let read = browser::read(&file, profile::MAX_LEN).await;
        match read.and_then(|bytes| profile::read(&bytes).map_err(|cause| format!("The reason: {cause}."))) {
            Ok(texts) => change(|workshop| {
                workshop.edits.extend(texts);
                workshop.news = None;
            }),
            Err(cause) => tell(Severity::Error, format!("{} cannot be loaded.", file.name()), cause),
        }
    });
}
