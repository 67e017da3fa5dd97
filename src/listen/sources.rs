//! Choosing what to listen to, and seeing it.

use gloo::{events::EventListener, utils::window};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::meter::Meter;
use crate::audio::{self, Device, Input, Source};
use crate::plots::Spectrogram;
use crate::settings::{self, Settings};
use crate::studio::{studio, use_watched};
use crate::tracker::OnAirCheck;
use crate::widgets::{Checkbox, FileButton, Notice, Select, Severity};

#[component]
pub fn Sources() -> Html {
    let input = use_watched(&studio().input);
    let settings = use_watched(&studio().settings);
    let listening = matches!(input.source, Source::Microphone(..));
    let devices = use_devices(listening);
    let devices = devices.iter().map(|device| (device.id.clone(), device.name.clone()));
    let options: Vec<_> = [(String::new(), "System default".into())].into_iter().chain(devices).collect();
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
                <Select<String> label="Input" {options} value={settings.microphone.clone()}
                    on_change={|id| reconfigure(|settings| settings.microphone = id)} />
                <Checkbox label="Repair weak frames" checked={settings.repair}
                    on_change={|repair| reconfigure(|settings| settings.repair = repair)} />
            </div>
            { input_status(&input) }
            <OnAirCheck />
            <Spectrogram live={input.live_rate().is_some()}>
                if untouched {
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

/// Changes a setting, and restarts the microphone so that it applies at once.
fn reconfigure(edit: impl FnOnce(&mut Settings)) {
    settings::change(edit);
    if matches!(studio().input.get().source, Source::Microphone(..)) {
        audio::start_microphone();
    }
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
            if let Some(outcome) = &input.outcome {
                <Notice severity={Severity::Info} title={outcome.clone()} />
            }
        </>
    }
}

/// The input devices, listed again when one comes or goes, and when `allowed` reveals their names.
#[hook]
fn use_devices(allowed: bool) -> UseStateHandle<Vec<Device>> {
    let devices = use_state_eq(Vec::new);
    let setter = devices.setter();
    use_effect_with(allowed, |_| {
        let refresh = move || {
            let setter = setter.clone();
            spawn_local(async move { setter.set(audio::devices().await.unwrap_or_default()) });
        };
        let media = window().navigator().media_devices().ok().filter(|media| media.is_truthy());
        let listener = media
            .inspect(|_| refresh())
            .map(|media| EventListener::new(&media, "devicechange", move |_| refresh()));
        move || drop(listener)
    });
    devices
}
