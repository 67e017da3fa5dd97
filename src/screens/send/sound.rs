//! How the station sounds, and the tones for setting its level.

use aprs_modem::{Mode, Tone};
use yew::prelude::*;

use crate::components::{SoundSettings, mode_advice, single_click};
use crate::services::{settings, transmitter};

#[component]
pub fn Sound() -> Html {
    let station = transmitter::use_current();
    let settings = settings::use_current();
    html! {
        if !station.radio().unwrap_or(settings.radio()).interface().is_tnc() {
            <section class="panel" aria-label="Sound">
                <h2>{ "Transmit audio" }</h2>
                <SoundSettings sound={settings.modulator()} on_change={settings::set_sound} />
                if let Some(advice) = mode_advice(settings.mode()) { { advice } }
                { calibration(settings.mode(), station.sender().is_ok()) }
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
            <h3>{ "Test tones" }</h3>
            <p class="quiet">
                { "Each transmits for five seconds at this level, with no callsign. \
                   Use a dummy load, or identify afterwards. " }
                { advice }
            </p>
            <div class="toolbar">
                for &(name, tones) in patterns {
                    <button
                        disabled={!may_send}
                        onclick={single_click(move || transmitter::send_test_tone(tones))}
                    >
                        { name }
                    </button>
                }
            </div>
        </>
    }
}
