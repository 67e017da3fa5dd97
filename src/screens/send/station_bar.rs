//! The station's state and its switch, above each of Send's views.

use aprs_station::{Hold, Interface};
use yew::prelude::*;

use super::wording::remedy;
use crate::components::{InputStatus, Notice, Severity, single_click};
use crate::platform::{bluetooth, serial};
use crate::services::navigation::Route;
use crate::services::receiver;
use crate::services::settings::{self, Settings};
use crate::services::transmitter::{self, Phase, Transmitter};

struct Status {
    /// The class that colours the lamp.
    tone: Option<&'static str>,
    text: String,
    prevents_start: bool,
}

impl Status {
    fn of(station: &Transmitter, settings: &Settings) -> Self {
        let (tone, text) = match station.phase() {
            Phase::Off => return Self::while_off(settings),
            Phase::Opening => ("warning", "Connecting…"),
            Phase::Sending => ("error", "Transmitting."),
            Phase::Waiting(hold) => ("warning", reason_to_wait(hold)),
            Phase::Idle if station.is_deaf() && station.interface() == Some(Interface::Speaker) => {
                ("warning", "No audio from the microphone. You can send, but will hear no replies.")
            }
            Phase::Idle if station.is_deaf() => (
                "warning",
                "No audio from the microphone. The radio is not keyed until the channel can be heard.",
            ),
            Phase::Idle if station.sender().is_err() => {
                ("warning", "Receiving only. To transmit, stop the station and set it up under Radio.")
            }
            Phase::Idle => ("good", "Ready."),
        };
        Self { tone: Some(tone), text: text.into(), prevents_start: false }
    }

    fn while_off(settings: &Settings) -> Self {
        let interface = settings.radio().interface();
        let obstacle = |text: &str| Self { tone: None, text: format!("Off. {text}"), prevents_start: true };
        let note = |text: &str| Self { prevents_start: false, ..obstacle(text) };
        match settings.radio().sender(settings.callsign()) {
            _ if interface == Interface::BluetoothTnc && !bluetooth::is_available() => {
                obstacle(bluetooth::UNAVAILABLE)
            }
            _ if interface.needs_serial_port() && !serial::is_available() => {
                obstacle("This browser has no Web Serial. Use VOX, or a recent Chrome, Edge or Firefox.")
            }
            Err(cause) if interface.is_tnc() => {
                note(&format!("The TNC would only receive. {}", remedy(&cause)))
            }
            Err(cause) => obstacle(&remedy(&cause)),
            Ok(_) => note("Starting the station transmits nothing."),
        }
    }
}

fn reason_to_wait(hold: Hold) -> &'static str {
    match hold {
        Hold::Busy => "Waiting for a clear channel.",
        Hold::OutOfRange => "The TNC is out of range, and what was waiting has been dropped. Reconnecting…",
        Hold::RateCap => {
            "Waiting: beacons, acks and retries are limited to 6 a minute, and 20 in five minutes."
        }
        Hold::TncBusy => "Waiting for the TNC to send the last packet.",
        _ => "Waiting for the microphone, to tell whether the channel is clear.",
    }
}

fn way_out(interface: Interface) -> &'static str {
    match interface {
        Interface::Speaker => "speaker, no radio",
        Interface::Vox => "radio on VOX",
        Interface::Rts => "radio on RTS",
        Interface::Dtr => "radio on DTR",
        Interface::BluetoothTnc => "Bluetooth TNC",
        _ => "KISS TNC",
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub route: Route,
}

#[component]
pub fn StationBar(Props { route }: &Props) -> Html {
    let station = transmitter::use_current();
    let settings = settings::use_current();
    let input = receiver::use_current();
    let Status { tone, text, prevents_start } = Status::of(&station, &settings);
    let interface = station.interface().unwrap_or(settings.radio().interface());
    let name = match station.sender() {
        Ok(sender) => sender.name(),
        Err(_) if settings.callsign().trim().is_empty() => "Your station".into(),
        Err(_) => settings.callsign().trim().to_uppercase(),
    };
    let needs_microphone = station.radio().is_some() && !interface.is_tnc();
    let lacks_microphone =
        needs_microphone && !input.is_listening_in(settings.mode()) && !input.is_starting();
    // The packet form is of use with the station off, so it keeps the primary action.
    let primary = (*route != Route::Compose).then_some("primary");
    let switch_off = single_click(transmitter::switch_off);
    html! {
        <section class="panel station" aria-label="Station">
            <div class="toolbar">
                <div class={classes!("lamp", tone)}>
                    <strong>{ name }</strong>
                    <span class="quiet">{ format!(" · {}", way_out(interface)) }</span>
                    <p role="status">{ text }</p>
                </div>
                if lacks_microphone {
                    <button onclick={|_| receiver::start_microphone()}>{ "Start microphone" }</button>
                }
                if station.phase() == Phase::Opening {
                    <button onclick={switch_off}>{ "Cancel" }</button>
                } else if station.radio().is_some() {
                    <button class="plain" onclick={single_click(transmitter::halt)}>
                        { "Stop all sending" }
                    </button>
                    <button onclick={switch_off}>{ "Stop the station" }</button>
                } else if prevents_start && *route != Route::Radio {
                    <a class={classes!("button", primary)} href={Route::Radio.href()}>
                        { "Set up the station" }
                    </a>
                } else {
                    <button
                        class={primary}
                        disabled={prevents_start}
                        onclick={single_click(transmitter::switch_on)}
                    >
                        { "Start the station" }
                    </button>
                }
            </div>
            if let Some(fault) = station.fault() {
                <Notice severity={Severity::Error} title={format!("The station is off: {fault}.")}>
                    { "Nothing more will be sent. " }
                    <button class="plain" onclick={|_| transmitter::dismiss_fault()}>{ "Dismiss" }</button>
                </Notice>
            }
            if needs_microphone {
                <InputStatus
                    status={input.status()}
                    on_resume={|()| receiver::resume()}
                    on_cancel={|()| receiver::stop()}
                />
            }
        </section>
    }
}
