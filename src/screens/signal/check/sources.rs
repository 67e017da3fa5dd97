//! Choosing the transmitter, and getting its sound.

use aprs_modem::Tone;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::tone::ToneMeter;
use super::trials;
use crate::components::{
    FilesButton, InputStatus, Meter, Notice, Severity, SymbolIcon, TextField, icon, single_click,
};
use crate::services::navigation::Route;
use crate::services::recordings::{self, Shelf, Stage};
use crate::services::{flasher, receiver};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub has_trials: bool,
}

#[component]
pub fn Sources(&Props { has_trials }: &Props) -> Html {
    let input = receiver::use_current();
    let typed = trials::use_current().callsign().to_string();
    let callsign = typed.trim().to_uppercase();
    let shelf = recordings::use_current();
    let is_live = input.live_mode().is_some();
    let sender = if callsign.is_empty() { "whatever is sent next" } else { &callsign };
    html! {
        <section class="panel inputs" aria-label="Transmitter">
            <div class="toolbar">
                <TextField label="Callsign" example="Any" value={typed} on_change={trials::set_callsign} />
                if is_live {
                    <button onclick={|_| receiver::stop()}>{ "Stop listening" }</button>
                } else {
                    <button
                        class={(!has_trials).then_some("primary")}
                        onclick={|_| receiver::start_microphone()}
                    >
                        <SymbolIcon icon={icon!("mic")} />
                        { "Start microphone" }
                    </button>
                }
                <FilesButton
                    label="Open a recording"
                    icon={icon!("folder-open")}
                    class="plain"
                    on_files={open}
                />
                if has_trials {
                    <button class="plain" onclick={|_| trials::start_again()}>{ "Start again" }</button>
                }
                if is_live && !input.has_dongle() {
                    <Meter scope={receiver::scope()} />
                }
            </div>
            <InputStatus
                status={input.status()}
                on_resume={|()| receiver::resume()}
                on_cancel={|()| receiver::stop()}
            />
            <TestButtons />
            if input.activity().is_none() { { fruitless_file(&shelf) } }
            if is_live {
                <p role="status">
                    { format!("Listening for {sender}. ") }
                    { "Transmit, change one thing, and transmit again." }
                </p>
                <ToneMeter />
                if !has_trials {
                    <p class="hint">
                        { "If the meter moves and nothing appears, the baud rate is over 22 % off, or there are not \
                           two tones. Listen's waterfall shows the tones." }
                    </p>
                }
            } else if !has_trials {
                <p>
                    { "Tune a radio to the transmitter's frequency, and join its audio output to this device. \
                       Then start the microphone, and transmit. Each transmission is measured, whether or not it \
                       decodes." }
                </p>
                <p class="hint">
                    { "Through a loudspeaker, twist and distortion cannot be measured. Deviation needs a dongle, which \
                       is started in Listen, or an IQ file." }
                </p>
            }
        </section>
    }
}

fn open(files: Vec<File>) {
    let (metadata, samples) = files.into_iter().partition(|file| recordings::is_metadata(file, &[]));
    spawn_local(recordings::open(samples, metadata));
}

/// Only Listen has the controls for a file that needs more than opening.
fn fruitless_file(shelf: &Shelf) -> Option<Html> {
    shelf.files().iter().find_map(|file| {
        let name = file.name();
        let title = match file.stage() {
            Stage::Failed(error) => format!("Cannot read {name}: {error}."),
            Stage::Done if shelf.sound_of(file).is_some_and(|sound| !sound.listings().is_empty()) => {
                return None;
            }
            Stage::Done | Stage::NeedsChannel => format!("No transmission was found in {name}."),
            Stage::NeedsDescription => format!("{name} holds IQ samples, and needs its sample rate."),
            Stage::NeedsSamples => format!("{name} needs the file with its samples."),
            Stage::Unfinished => format!("{name} has not been read to its end."),
        };
        Some(html! {
            <Notice severity={Severity::Warning} {title}>
                <a href={Route::Listen.href()}>{ "See what Listen offers for it." }</a>
            </Notice>
        })
    })
}

/// For our firmware, while its console is open.
#[component]
fn TestButtons() -> Html {
    let bench = flasher::use_current();
    if !bench.can_send_test_beacon() {
        return Html::default();
    }
    html! {
        <div class="toolbar">
            <button onclick={single_click(flasher::send_test_beacon)}>{ "Send a test beacon" }</button>
            for tone in Tone::BOTH {
                <button onclick={single_click(move || flasher::send_test_tone(tone))}>
                    { format!("Send {} Hz", tone.hz()) }
                </button>
            }
            if let Some(activity) = &bench.console().activity {
                <code class="quiet" role="status">{ activity }</code>
            }
        </div>
    }
}
