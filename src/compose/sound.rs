//! Playing a frame, and saving it as sound.

use aprs_modem::CheckBytes;
use aprs_packet::ax25::Frame;
use yew::prelude::*;

use crate::listen::ModeSelect;
use crate::station::TransmitButton;
use crate::studio::{studio, use_watched};
use crate::widgets::{self, Checkbox, Notice, PlayButton, Select, Severity, Slider};
use crate::{browser, lora, settings, signal};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// `None` while the packet cannot be sent.
    pub frame: Option<Frame>,
}

#[component]
pub fn Sound(Props { frame }: &Props) -> Html {
    let settings = use_watched(&studio().settings);
    let (modulator, bytes) = (settings.modulator(), frame.as_ref().map(Frame::emit).unwrap_or_default());
    let sound = {
        let bytes = bytes.clone();
        move |()| widgets::Sound::as_it_is(modulator.rate, modulator.transmit(&bytes).collect())
    };
    let inspect = {
        let frame = frame.clone();
        move |_| frame.iter().for_each(signal::show_composed)
    };
    let line = frame.as_ref().map(Frame::to_string);
    let size = format!("{} bytes, {:.0} ms on the air", bytes.len() + 2, 1000.0 * modulator.airtime(&bytes));
    let is_unprotected = modulator.fx25.is_some_and(|check| !check.can_protect(&bytes));
    let save = move |_| {
        let silence = std::iter::repeat_n(0.0, modulator.rate.samples(0.1));
        let samples = silence.clone().chain(modulator.transmit(&bytes)).chain(silence);
        browser::download("packet.wav", "audio/wav", &aprs_audio::wav(modulator.rate, samples));
    };
    html! {
        <>
            <div class="toolbar">
                <PlayButton label="Play" primary=true disabled={frame.is_none()} {sound} />
                <TransmitButton frame={frame.clone()} />
                <button onclick={save} disabled={frame.is_none()}>{ "Download WAV" }</button>
                <button onclick={inspect} disabled={frame.is_none()}>{ "See the signal" }</button>
                <button onclick={move |_| line.iter().for_each(|line| lora::open(line))} disabled={frame.is_none()}>{ "Open in LoRa" }</button>
                if frame.is_some() {
                    <span class="quiet">{ size }</span>
                }
            </div>
            if is_unprotected {
                <Notice severity={Severity::Warning} title="This frame is too long for FX.25 of that strength,">{ "so it goes without." }</Notice>
            }
            <details>
                <summary>{ format!("Sound settings: {}", modulator.mode) }</summary>
                <SoundSettings />
            </details>
        </>
    }
}

/// How frames are turned into sound, here and at the station.
#[component]
pub fn SoundSettings() -> Html {
    let settings = use_watched(&studio().settings);
    let strengths = CheckBytes::ALL.map(|check| (Some(check), format!("{} check bytes", check.get())));
    html! {
        <div class="fields">
            <ModeSelect />
            <Select<Option<CheckBytes>> label="FX.25" value={settings.fx25} on_change={|check| settings::change(|s| s.fx25 = check)}
                options={[(None, "Off".into())].into_iter().chain(strengths).collect::<Vec<_>>()} />
            <Slider<u32> label="Level" unit="%" range={1..=100} step=1 value={settings.level_pct}
                on_change={|pct| settings::change(|s| s.level_pct = pct)} />
            <Slider<u32> label="Preamble" unit="ms" range={10..=1500} step=10 value={settings.preamble_ms}
                on_change={|ms| settings::change(|s| s.preamble_ms = ms)} />
            <Slider<u32> label="Tail" unit="ms" range={10..=300} step=10 value={settings.tail_ms}
                on_change={|ms| settings::change(|s| s.tail_ms = ms)} />
            if settings.mode.tones().is_some() {
                <Checkbox label="Pre-emphasis" checked={settings.pre_emphasis}
                    on_change={|on| settings::change(|s| s.pre_emphasis = on)} />
            }
        </div>
    }
}
