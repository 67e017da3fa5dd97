//! What can be done with the finished packet.

use aprs_packet::ax25::Frame;
use yew::prelude::*;

use super::transmit::Transmit;
use crate::components::{self, Fold, Menu, Notice, PlayButton, Severity, ShareButton, SoundSettings, icon};
use crate::platform::browser;
use crate::services::navigation::{Handover, Route, Transmission, hand_over, link, show_signal};
use crate::services::{settings, transmitter};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// `None` while the packet cannot be sent.
    pub frame: Option<Frame>,
}

#[component]
pub fn Actions(Props { frame }: &Props) -> Html {
    let settings = settings::use_current();
    let is_station_off = transmitter::use_current().radio().is_none();
    let modulator = settings.modulator();
    let bytes = frame.as_ref().map(Frame::emit).unwrap_or_default();
    let sound = {
        let bytes = bytes.clone();
        move |()| components::Sound::as_it_is(modulator.rate, modulator.transmit(&bytes).collect())
    };
    let inspect = {
        let frame = frame.clone();
        move |_| {
            if let Some(frame) = &frame {
                show_signal(Transmission::Composed(frame.clone()));
            }
        }
    };
    let line = frame.as_ref().map(Frame::to_string);
    let href = line.as_deref().map(|line| link::href(&Route::Compose, [("packet", line)]));
    let open_in_lora = move |_| {
        if let Some(line) = &line {
            hand_over(Handover::Lora(line.clone()));
        }
    };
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
                <Transmit frame={frame.clone()} />
                <PlayButton label="Play" primary={is_station_off} disabled={frame.is_none()} {sound} />
                <button class="plain" onclick={inspect} disabled={frame.is_none()}>
                    { "See the signal" }
                </button>
                if let Some(href) = href {
                    <ShareButton {href} />
                    <Menu label="More actions" icon={icon!("ellipsis")} class="compact">
                        <button class="item" onclick={|_| Route::Beacons.go()}>
                            { "Repeat as a beacon" }
                        </button>
                        <button class="item" onclick={save}>{ "Download WAV" }</button>
                        <button class="item" onclick={open_in_lora}>{ "Open in the LoRa calculator" }</button>
                    </Menu>
                }
            </div>
            if is_unprotected {
                <Notice
                    severity={Severity::Warning}
                    title="This frame is too long for FX.25 of that strength,"
                >
                    { "so it is sent without FX.25." }
                </Notice>
            }
            <Fold
                name="send.sound"
            >
                <summary>
                    { format!("Sound settings: {}", modulator.mode) }
                    if frame.is_some() { <span class="quiet">{ format!(" · {size}") }</span> }
                </summary>
                <SoundSettings sound={modulator} on_change={settings::set_sound} />
            </Fold>
        </>
    }
}
