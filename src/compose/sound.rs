//! Playing a frame, and saving it as sound.

use aprs_packet::ax25::Frame;
use yew::prelude::*;

use crate::audio::Playback;
use crate::studio::{studio, use_watched};
use crate::widgets::{Checkbox, Notice, Severity, Slider};
use crate::{browser, settings};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// `None` while the packet cannot be sent.
    pub frame: Option<Frame>,
}

#[component]
pub fn Sound(Props { frame }: &Props) -> Html {
    let settings = use_watched(&studio().settings);
    let playback = use_state(|| None::<Result<Playback, String>>);
    let (modulator, bytes) = (settings.modulator(), frame.as_ref().map(Frame::emit).unwrap_or_default());
    let play = {
        let (playback, bytes) = (playback.setter(), bytes.clone());
        move |_| {
            let finished = playback.clone();
            let started =
                Playback::start(modulator.rate, modulator.transmit(&bytes), move || finished.set(None));
            playback.set(Some(started.map_err(|error| browser::message(&error))));
        }
    };
    let stop = {
        let playback = playback.setter();
        move |_| playback.set(None)
    };
    let size = format!("{} bytes, {:.0} ms on the air", bytes.len() + 2, 1000.0 * modulator.airtime(&bytes));
    let save = move |_| {
        let silence = std::iter::repeat_n(0.0, modulator.rate.samples(0.1));
        let samples = silence.clone().chain(modulator.transmit(&bytes)).chain(silence);
        browser::download("packet.wav", "audio/wav", &aprs_audio::wav(modulator.rate, samples));
    };
    html! {
        <>
            <div class="toolbar">
                if let Some(Ok(_)) = &*playback {
                    <button class="primary" onclick={stop}>{ "Stop" }</button>
                } else {
                    <button class="primary" onclick={play} disabled={frame.is_none()}>{ "Play" }</button>
                }
                <button onclick={save} disabled={frame.is_none()}>{ "Download WAV" }</button>
                if frame.is_some() {
                    <span class="quiet">{ size }</span>
                }
            </div>
            if let Some(Err(cause)) = &*playback {
                <Notice severity={Severity::Error} title={format!("Cannot play: {cause}.")}>
                    { "Check that a speaker is connected, or download the WAV file." }
                </Notice>
            }
            <details>
                <summary>{ "Sound settings" }</summary>
                <div class="fields">
                    <Slider label="Preamble" unit="ms" range={10..=1500} step=10 value={settings.preamble_ms}
                        on_change={|ms| settings::change(|s| s.preamble_ms = ms)} />
                    <Slider label="Tail" unit="ms" range={10..=300} step=10 value={settings.tail_ms}
                        on_change={|ms| settings::change(|s| s.tail_ms = ms)} />
                    <Slider label="Level" unit="%" range={1..=100} step=1 value={settings.level_pct}
                        on_change={|pct| settings::change(|s| s.level_pct = pct)} />
                    <Checkbox label="Pre-emphasis" checked={settings.pre_emphasis}
                        on_change={|on| settings::change(|s| s.pre_emphasis = on)} />
                </div>
            </details>
        </>
    }
}
