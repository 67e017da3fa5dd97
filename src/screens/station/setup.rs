//! Choosing the way to the air, and turning the station on.

use aprs_station::{Hold, Keying, Radio, Sender};
use web_sys::MediaDeviceKind::Audiooutput;
use yew::prelude::*;

use crate::components::{
    Checkbox, InputStatus, Meter, Notice, Select, Severity, Slider, TextField, use_devices,
};
use crate::platform::{audio::Output, bluetooth, serial};
use crate::services::receiver;
use crate::services::settings::{self, Settings};
use crate::services::transmitter::{self, Phase, Transmitter};

/// Each with whether it is by Bluetooth.
const KEYINGS: [((Keying, bool), &str); 6] = [
    ((Keying::Speaker, false), "No radio: the speaker"),
    ((Keying::Vox, false), "Radio, keyed by VOX"),
    ((Keying::Rts, false), "Radio, keyed by RTS (Digirig)"),
    ((Keying::Dtr, false), "Radio, keyed by DTR (AIOC)"),
    ((Keying::Kiss, false), "KISS TNC or LoRa board"),
    ((Keying::Kiss, true), "Bluetooth TNC"),
];
const SERIAL_BAUDS: [u32; 7] = [1200, 4800, 9600, 19_200, 38_400, 57_600, 115_200];

#[component]
pub fn Setup() -> Html {
    let station = transmitter::use_current();
    let settings = settings::use_current();
    let input = receiver::use_current();
    let outputs = use_devices(Audiooutput, input.has_microphone());
    let radio = station.radio().unwrap_or(settings.radio());
    let is_on = station.radio().is_some();
    let callsign = station.sender().map_or(settings.callsign().into(), Sender::name);
    // Once ticked, the note stays until the next visit, so that the page does not jump.
    let was_licensed = *use_memo((), |()| radio.is_licensed(&callsign));
    html! {
        <section class="panel" aria-label="Radio">
            <h1>{ "Your station" }</h1>
            <fieldset disabled={station.phase() != Phase::Off}>
                { fields(&callsign, radio, outputs) }
                <p class="quiet">{ explanation(radio.keying()) }</p>
                if radio.keying() != Keying::Speaker && !(was_licensed && radio.is_licensed(&callsign)) {
                    { licence_note(radio, &callsign) }
                }
            </fieldset>
            { switch(&station, &settings) }
            if let Some(fault) = station.fault() {
                <Notice severity={Severity::Error} title={format!("The station is off: {fault}.")}>
                    { "Nothing more will be sent." }
                </Notice>
            }
            if radio.keying() != Keying::Kiss {
                if is_on && input.is_listening_in(settings.mode()) {
                    <Meter scope={receiver::scope()} />
                } else if is_on && !input.is_starting() {
                    <Notice severity={Severity::Warning} title="The station is not listening,">
                        { "so it hears no answers, and keys no radio. " }
                        <button onclick={|_| receiver::start_microphone()}>{ "Start microphone" }</button>
                    </Notice>
                }
                <InputStatus
                    status={input.status()}
                    on_resume={|()| receiver::resume()}
                    on_cancel={|()| receiver::stop()}
                />
            }
        </section>
    }
}

fn edit<T: 'static>(set: fn(&mut Radio, T)) -> Callback<T> {
    Callback::from(move |value| settings::edit_radio(|radio| set(radio, value)))
}

fn choose(radio: &mut Radio, (keying, bluetooth): (Keying, bool)) {
    radio.choose(keying);
    radio.bluetooth = bluetooth;
}

fn fields(callsign: &str, radio: &Radio, mut outputs: Vec<(String, String)>) -> Html {
    if !outputs.iter().any(|(id, _)| *id == radio.output) {
        outputs.push((radio.output.clone(), "The one last used".into()));
    }
    let is_unnamed = outputs.len() == 1 && !receiver::current().has_microphone();
    html! {
        <div class="fields">
            <TextField
                label="Your callsign"
                example="With SSID, if any"
                value={callsign.to_string()}
                on_change={settings::set_callsign}
            />
            <TextField
                label="Path for messages"
                value={radio.path.clone()}
                on_change={edit(|radio, path| radio.path = path)}
            />
            <Select<(Keying, bool)>
                label="Send through"
                value={(radio.keying(), radio.is_wireless())}
                on_change={edit(choose)}
                options={KEYINGS.map(|(keying, name)| (keying, name.to_string())).to_vec()}
            />
            if radio.keying() == Keying::Kiss && !radio.is_wireless() {
                <Select<u32>
                    label="Serial speed"
                    value={radio.serial_baud}
                    on_change={edit(|radio, baud| radio.serial_baud = baud)}
                    options={SERIAL_BAUDS.map(|baud| (baud, format!("{baud} baud"))).to_vec()}
                />
                <Checkbox
                    label="Raise DTR and RTS, if it stays silent"
                    checked={radio.raises_lines}
                    on_change={edit(|radio, on| radio.raises_lines = on)}
                />
            } else if radio.keying() != Keying::Kiss && Output::can_choose() {
                <Select<String>
                    label="Output"
                    options={outputs}
                    value={radio.output.clone()}
                    on_change={edit(|radio, id| radio.output = id)}
                />
                if is_unnamed {
                    <button class="aside" onclick={|_| receiver::start_microphone()}>
                        { "Allow the microphone to list devices" }
                    </button>
                }
            }
            if radio.keying() == Keying::Vox {
                <Slider<u32>
                    label="VOX lead-in"
                    unit="ms"
                    range={0..=2000}
                    step=50
                    value={radio.vox_lead_ms}
                    on_change={edit(|radio, ms| radio.vox_lead_ms = ms)}
                />
            }
        </div>
    }
}

fn explanation(keying: Keying) -> &'static str {
    match keying {
        Keying::Speaker => {
            "Packets go to the speaker and come from the microphone, so two computers in a room can talk. \
             Any name of up to six letters or digits will do as a callsign: CHARLI for Charlotte."
        }
        Keying::Vox => {
            "The radio keys itself when it hears sound, including any other sound on that output. Lengthen \
             the lead-in until no packet is cut off."
        }
        Keying::Rts | Keying::Dtr => {
            "The cable's serial port keys the radio. It may do so for an instant as the port opens."
        }
        Keying::Kiss => {
            "The TNC has to be in KISS mode already. It does the modulating and keying, and waits for a clear channel."
        }
    }
}

fn licence_note(radio: &Radio, callsign: &str) -> Html {
    let name = callsign.to_string();
    let accept =
        move |is_ticked: bool| settings::edit_radio(|radio| radio.license(is_ticked.then_some(&name)));
    html! {
        <Notice severity={Severity::Warning} title="Transmitting needs an amateur radio licence.">
            { "You answer for everything that this page sends through your radio, acknowledgements and beacons \
               included. Keep to your licence's bands and its rules on unattended stations." }
            <Checkbox
                label="I am licensed, and this callsign is mine"
                checked={radio.is_licensed(callsign)}
                on_change={accept}
            />
        </Notice>
    }
}

fn switch(station: &Transmitter, settings: &Settings) -> Html {
    let radio = station.radio().unwrap_or(settings.radio());
    let is_off = station.phase() == Phase::Off;
    let inhibit = if is_off { radio.sender(settings.callsign()).err() } else { station.sender().err() };
    let (is_blocked, status) = match (station.phase(), inhibit) {
        (Phase::Off, _) if radio.is_wireless() && !bluetooth::is_available() => {
            (true, bluetooth::UNAVAILABLE.into())
        }
        (Phase::Waiting(Hold::OutOfRange), _) => (
            false,
            "The TNC is out of range. It will be found again, and what was waiting is dropped.".into(),
        ),
        (Phase::Off, _) if radio.keying().needs_port() && !radio.is_wireless() && !serial::is_available() => {
            (true, "This browser has no Web Serial. Use VOX, or a recent Chrome, Edge or Firefox.".into())
        }
        (Phase::Opening, _) => (true, "Opening…".into()),
        (_, Some(cause)) if radio.keying() == Keying::Kiss => {
            (false, format!("For receiving only, since {cause}."))
        }
        (_, Some(cause)) => (true, format!("It cannot start yet: {cause}.")),
        (Phase::Off, None) => (false, "Off. Starting it sends nothing by itself.".into()),
        (Phase::Idle, None) => (false, "Ready.".into()),
        (Phase::Waiting(Hold::Busy), None) => (false, "Waiting for a clear channel.".into()),
        (Phase::Waiting(Hold::RateCap), None) => (
            false,
            "Holding back: it sends by itself at most 6 times a minute, and 20 in five minutes.".into(),
        ),
        (Phase::Waiting(_), None) => {
            (false, "Waiting for the microphone, to tell whether the channel is clear.".into())
        }
        (Phase::Sending, None) => (false, "Transmitting.".into()),
    };
    html! {
        <div class="toolbar">
            if station.radio().is_some() {
                <button class="primary" onclick={|_| transmitter::switch_off()}>
                    { "Stop the station" }
                </button>
                <button onclick={|_| transmitter::halt()}>{ "Stop all sending" }</button>
            } else {
                <button class="primary" disabled={is_blocked} onclick={|_| transmitter::switch_on()}>
                    { "Start the station" }
                </button>
            }
            <span role="status">{ status }</span>
        </div>
    }
}
