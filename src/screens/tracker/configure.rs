//! The settings form, the beacon that it gives, and what writing it would change.

use aprs_flash::{Difference, Partition, Stored, Survey, profile};
use aprs_modem::Modulator;
use aprs_packet::aprs;
use aprs_packet::text::escape;
use aprs_station::{Sender, example_place};
use aprs_tracker::{Parameter, Settings, Wiring};
use yew::prelude::*;

use super::{changes, form, wiring};
use crate::components::{Checkbox, FileButton, Notice, PlayButton, Select, Severity, Sound};
use crate::platform::{browser, serial};
use crate::services::flasher::{self, BoardKind, Form};
use crate::services::settings;

#[component]
pub fn SettingsForm() -> Html {
    let bench = flasher::use_current();
    let settings = bench.draft().settings();
    let firmwares = [(BoardKind::Ours, "APRS Studio's"), (BoardKind::Va7rcv, "VA7RCV's")];
    let survey = bench.survey();
    let absent_mac = bench.drafts().mac().filter(|_| survey.is_none());
    let is_saved = !bench.drafts().is_unsaved();
    html! {
        <>
            if let Some(mac) = absent_mac {
                <p class="quiet">
                    { format!("These are the settings of board {mac}, which is not connected. ") }
                    if is_saved { { "What you type is kept for that board." } }
                </p>
                { super::connect::control(&bench) }
            }
            <div
                class="toolbar"
            >
                <h2 class="spacer">{ "What is the tracker for?" }</h2>
                if bench.drafts().mac().is_none() {
                    <Select<BoardKind>
                        label="Firmware"
                        value={bench.draft().kind().unwrap_or(BoardKind::Ours)}
                        on_change={flasher::choose_kind}
                        options={firmwares.map(|(kind, name)| (kind, name.to_string())).to_vec()}
                    />
                }
            </div>
            { form::view(Form::Tracker, bench.draft(), bench.draft().firmware()) }
            if let Some(settings) = &settings { { beacon(settings) } }
            if let Some(survey) = survey {
                <Changes {survey} settings={settings.clone()} />
            } else if absent_mac.is_some() {
                <div class="toolbar">{ changes::discard_button(&bench) }</div>
            } else {
                <div class="toolbar">
                    <span class="quiet remark">
                        { "No board is connected. " }
                        if is_saved { { "What you type is kept in this browser." } }
                    </span>
                    { changes::discard_button(&bench) }
                </div>
                { super::connect::control(&bench) }
            }
            { files(settings) }
        </>
    }
}

fn beacon(settings: &Settings) -> Html {
    let packet = settings.beacon(settings::current().home().unwrap_or_else(example_place));
    let preamble_ms = settings.whole(Parameter::Preamble);
    let tail_ms = settings.whole(Parameter::Tail);
    let modulator = Modulator { preamble_ms, tail_ms, ..Modulator::new(aprs_lab::RATE) };
    let bytes = packet.to_frame().map(|frame| frame.emit()).unwrap_or_default();
    let sound = move |()| Sound::at_volume(modulator.rate, &modulator.transmit(&bytes).collect::<Vec<_>>());
    html! {
        <>
            <div class="toolbar beacon">
                <code class="line spacer" aria-label="Beacon">{ packet.to_string() }</code>
                <PlayButton label="Play" {sound} />
            </div>
            <p class="quiet">{ "This is the tracker's beacon. The GPS will give the real position." }</p>
            if Sender::new(&settings.source(), "").and_then(|sender| sender.may_key()).is_err() {
                <Notice
                    severity={Severity::Warning}
                    title={format!("{} is not an amateur callsign.", settings.source())}
                >
                    { "Enter your own callsign: the tracker transmits whenever it has power." }
                </Notice>
            }
            for violation in aprs::skim(&packet).violations {
                <Notice severity={Severity::Warning} title="Warning:">{ format!("{violation}.") }</Notice>
            }
        </>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    survey: std::rc::Rc<Survey>,
    settings: Option<Settings>,
}

#[component]
fn Changes(Props { survey, settings }: &Props) -> Html {
    let bench = flasher::use_current();
    // Consent is for the partition as it was read, and lapses with it.
    let consented = use_state(|| None::<std::rc::Rc<Survey>>);
    let stored = match survey.board.configurable() {
        Ok((_, stored)) => stored,
        Err(cause) => {
            return html!(
                <Notice severity={Severity::Warning} title="Settings cannot be written:">
                    { format!("{cause}.") }
                </Notice>
            );
        }
    };
    let consents = consented.as_ref() == Some(survey);
    let changes = settings.iter().flat_map(|settings| stored.changes(settings));
    let changes: Vec<_> = changes.map(Difference::from).collect();
    let rewiring = settings.as_ref().and_then(|settings| describe_rewiring(stored, settings));
    let is_ready = settings.is_some() && if stored.is_damaged() { consents } else { !changes.is_empty() };
    let write = {
        let settings = settings.clone();
        move |_| {
            if let Some(settings) = &settings {
                flasher::write_settings(settings);
            }
        }
    };
    let others = stored.other_namespaces();
    let on_consent = {
        let consented = consented.setter();
        let survey = survey.clone();
        move |on: bool| consented.set(on.then(|| survey.clone()))
    };
    html! {
        <>
            for fault in stored.faults() {
                <Notice severity={Severity::Warning} title="On the board now,">{ fault + "." }</Notice>
            }
            if stored.is_damaged() {
                <Notice severity={Severity::Error} title="The settings partition is damaged or encrypted.">
                    { "Writing keeps the readable entries and erases the rest. A backup is made first." }
                    <Checkbox label="Overwrite it" checked={consents} on_change={on_consent} />
                </Notice>
            }
            if let Some(rewiring) = rewiring {
                <Notice severity={Severity::Warning} title="This changes the board's wiring.">
                    { format!("{rewiring} With the wrong wiring the tracker will not transmit.") }
                </Notice>
            }
            { changes::view(&changes, stored.is_configured()) }
            <div class="toolbar">
                <button class="primary" disabled={!is_ready} onclick={write}>{ "Write the settings" }</button>
                { changes::discard_button(&bench) }
                <span class="quiet">
                    if settings.is_some() && changes.is_empty() { { "The board has these settings. " } }
                    if !others.is_empty() { { format!("Other data is kept: {}.", others.join(", ")) } }
                </span>
            </div>
        </>
    }
}

/// A sentence that names both wirings, if the settings would replace one that the board has stored.
fn describe_rewiring(stored: &Stored, settings: &Settings) -> Option<String> {
    if !settings.parameters().contains(&Parameter::Board) {
        return None;
    }
    let old = stored.get(Parameter::Board)?;
    let new = settings.get(Parameter::Board);
    let name = |word: String| match Wiring::named(&word) {
        Some(known) => wiring::name(known).into(),
        None => escape(word.as_bytes()),
    };
    (old != *new).then(|| {
        format!("The board has “{}”, and the form has “{}”.", name(old.to_string()), name(new.to_string()))
    })
}

/// Profiles, and the way round for a browser without Web Serial.
fn files(settings: Option<Settings>) -> Html {
    let save = |make: fn(&Settings)| {
        let settings = settings.clone();
        move |_| {
            if let Some(settings) = &settings {
                make(settings);
            }
        }
    };
    let profile = |settings: &Settings| {
        browser::download("tracker.json", "application/json", profile::write(settings).as_bytes())
    };
    let image = |settings: &Settings| {
        let stored = Stored::blank().with(settings).expect("the settings fit an empty partition");
        browser::download("settings.bin", "application/octet-stream", stored.bytes());
    };
    let offset = Partition::USUAL_SETTINGS.start;
    let len = Partition::USUAL_SETTINGS.len();
    let commands = format!(
        "esptool read-flash {offset:#x} {len:#x} backup.bin\nesptool write-flash {offset:#x} settings.bin"
    );
    html! {
        <details class="more" open={!serial::is_available()}>
            <summary>{ "Settings as a file" }</summary>
            <div class="toolbar">
                <button disabled={settings.is_none()} onclick={save(profile)}>{ "Save as a profile" }</button>
                <FileButton label="Load a profile" on_file={flasher::load_profile} />
            </div>
            <p>
                { "You can also write the settings with esptool. The image replaces the whole settings partition \
                   of Arduino's usual layout, stored Wi-Fi networks included. The first command backs up that \
                   partition." }
            </p>
            <pre tabindex="0"><code>{ commands }</code></pre>
            <button disabled={settings.is_none()} onclick={save(image)}>{ "Download settings.bin" }</button>
        </details>
    }
}
