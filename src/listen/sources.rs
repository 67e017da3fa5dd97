//! Choosing what to listen to, and seeing it.

use aprs_modem::Mode;
use web_sys::{File, MediaDeviceKind::Audioinput};
use yew::prelude::*;

use super::meter::Meter;
use crate::audio::{self, Input, Source};
use crate::plots::Spectrogram;
use crate::settings;
use crate::studio::{studio, use_watched};
use crate::tracker::OnAirCheck;
use crate::widgets::{Checkbox, FileButton, Notice, Select, Severity};

#[component]
pub fn Sources() -> Html {
    let input = use_watched(&studio().input);
    let settings = use_watched(&studio().settings);
    let (listening, mode) = (input.has_microphone(), input.live_mode().unwrap_or(settings.mode));
    let untouched = matches!(input.source, Source::None) && studio().scope.borrow().columns().is_empty();
    html! {
        <section class="panel sources" aria-label="Audio input">
            <div class="toolbar">
                if listening {
                    <button class="primary" onclick={|_| audio::stop()}>{ "Stop microphone" }</button>
                } else {
                    <button class="primary" onclick={|_| audio::start_microphone()}>{ "Start microphone" }</button>
                }
                <FileButton label="Open a recording" on_file={audio::open_recording} />
                if matches!(input.source, Source::Demo(_)) {
                    <button onclick={|_| audio::stop()}>{ "Stop the demo" }</button>
                } else {
                    <button onclick={|_| audio::start_demo()}>{ "Play a demo" }</button>
                }
                <span class="spacer" />
                <ModeSelect />
                <InputSelect />
                <Checkbox label="Repair weak frames" checked={settings.repair}
                    on_change={|repair| audio::reconfigure(|settings| settings.repair = repair)} />
            </div>
            { input_status(&input) }
            if let Some(outcome) = &input.outcome {
                <Notice severity={Severity::Info} title={outcome.summary.clone()}>
                    { outcome.fruitless.as_ref().map(|(file, mode)| other_modes(file, *mode)) }
                </Notice>
            }
            { mode_advice(mode) }
            <OnAirCheck />
            <Spectrogram {mode} live={input.live_rate().is_some()}>
                if untouched && mode == Mode::Afsk1200 {
                    <p class="invitation">
                        { "Tune a radio to 144.390 MHz (North America) or 144.800 MHz (Europe) and hold it near the \
                           microphone. Or drop a recording here. The sound never leaves this browser." }
                    </p>
                }
            </Spectrogram>
            if input.live_rate().is_some() {
                <Meter />
            }
        </section>
    }
}

#[component]
pub fn InputSelect() -> Html {
    let (options, value) =
        (audio::use_devices(Audioinput), use_watched(&studio().settings).microphone.clone());
    html!(<Select<String> label="Input" {options} {value} on_change={|id| audio::reconfigure(|s| s.microphone = id)} />)
}

#[component]
pub fn ModeSelect() -> Html {
    let name = |mode| match mode {
        Mode::Afsk1200 => format!("{mode}, VHF"),
        Mode::Afsk300 => format!("{mode}, HF"),
        Mode::G3ruh9600 => format!("{mode}, data port"),
    };
    let (options, value) =
        (Mode::ALL.map(|mode| (mode, name(mode))).to_vec(), use_watched(&studio().settings).mode);
    html!(<Select<Mode> label="Mode" {options} {value} on_change={|mode| audio::reconfigure(|s| s.mode = mode)} />)
}

/// What a radio needs for the less usual modes.
pub fn mode_advice(mode: Mode) -> Option<Html> {
    let (title, advice) = match mode {
        Mode::Afsk1200 => return None,
        Mode::Afsk300 => (
            "300 baud is for a sideband radio.",
            "Tune until the signal lies on 1600 and 1800 Hz, give or take 100. On 30 m that is 10.1476 MHz USB.",
        ),
        Mode::G3ruh9600 => (
            "9600 baud needs a cable to the radio's data port.",
            "It does not survive a speaker or a microphone, or their sockets.",
        ),
    };
    Some(html!(<Notice severity={Severity::Info} {title}>{ advice }</Notice>))
}

/// Whatever needs saying about the input.
pub fn input_status(input: &Input) -> Html {
    let processing = match &input.source {
        Source::Microphone(_, microphone) => microphone.processing(),
        _ => Vec::new(),
    };
    html! {
        <>
            if let Some(trouble) = &input.trouble {
                <Notice severity={Severity::Error} title={trouble.title() + "."}>{ trouble.advice() }</Notice>
            }
            if input.is_suspended() {
                <Notice severity={Severity::Warning} title="The browser has paused audio.">
                    <button onclick={|_| audio::resume()}>{ "Resume audio" }</button>
                </Notice>
            }
            if !processing.is_empty() {
                <Notice severity={Severity::Warning} title={format!("The browser kept {} on.", processing.join(" and "))}>
                    { "That damages packets. Turn it off in the system's sound settings, or try another input or browser." }
                </Notice>
            }
            if let Source::Recording { name, done, .. } = &input.source {
                <div class="toolbar">
                    <span>{ format!("Decoding {name}") }</span>
                    <progress aria-label="Decoding" value={done.to_string()} />
                    <button onclick={|_| audio::stop()}>{ "Cancel" }</button>
                </div>
            }
        </>
    }
}

fn other_modes(file: &File, tried: Mode) -> Html {
    let button = |mode: Mode| {
        let file = file.clone();
        let onclick = move |_| {
            settings::change(|settings| settings.mode = mode);
            audio::open_recording(file.clone());
        };
        html!(<>{ " " }<button {onclick}>{ format!("Try {mode}") }</button></>)
    };
    html! {
        <>
            { "If you can hear some, they may be in another mode, drowned in echo, or saved at the wrong speed." }
            { for Mode::ALL.into_iter().filter(|&mode| mode != tried).map(button) }
        </>
    }
}
