//! How the station sounds, and the tones for setting its level.

use aprs_modem::{Mode, Tone};
use yew::prelude::*;

use super::{operator, radio::Keying};
use crate::compose::SoundSettings;
use crate::listen::{InputSelect, mode_advice};
use crate::studio::{studio, use_watched};

#[component]
pub fn Sound() -> Html {
    let (operator, settings) = (use_watched(&studio().operator), use_watched(&studio().settings));
    html! {
        if operator.rig.as_ref().map_or(&settings.radio, |rig| &rig.radio).keying != Keying::Kiss {
            <section class="panel" aria-label="Sound">
                <h2>{ "Sound" }</h2>
                <InputSelect />
                <SoundSettings />
                { mode_advice(settings.mode) }
                { calibration(settings.mode, operator.sender.is_ok()) }
            </section>
        }
    }
}

fn calibration(mode: Mode, may_send: bool) -> Html {
    let patterns: &[_] = match mode.tones() {
        Some(_) => {
            &[("Send mark", [Tone::Mark; 2]), ("Send space", [Tone::Space; 2]), ("Send both", Tone::BOTH)]
        }
        None => &[("Send a test pattern", Tone::BOTH)],
    };
    let advice = match mode {
        Mode::Afsk300 => "Raise the level until the radio's ALC just moves, and go back a little.",
        Mode::G3ruh9600 => "A data port has no limiter, so set 3 kHz of deviation with a meter or an SDR.",
        Mode::Afsk1200 => {
            "Listen on a second radio. Raise the level until the sound stops getting louder, then halve it; \
              that is about 3 kHz of deviation."
        }
    };
    html! {
        <>
            <h2>{ "Setting the level" }</h2>
            <p class="quiet">{ "Each of these transmits for five seconds at the level that is set, with no callsign: use a dummy load, or identify afterwards. " }{ advice }</p>
            <div class="toolbar">
                for &(name, tones) in patterns {
                    <button disabled={!may_send} onclick={move |_| operator::change(|operator| operator.calibrate(tones))}>{ name }</button>
                }
            </div>
        </>
    }
}
