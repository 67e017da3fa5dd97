//! The station's callsign, and how it reaches the air.

use aprs_station::{Interface, RadioSettings, Sender};
use web_sys::MediaDeviceKind::Audiooutput;
use yew::prelude::*;

use crate::components::{Checkbox, Meter, Notice, Select, Severity, Slider, TextField, use_devices};
use crate::platform::audio::Output;
use crate::services::transmitter::{self, Phase};
use crate::services::{receiver, settings};

const INTERFACES: [(Interface, &str); 6] = [
    (Interface::Speaker, "No radio: the speaker"),
    (Interface::Vox, "Radio, keyed by VOX"),
    (Interface::Rts, "Radio, keyed by RTS (Digirig)"),
    (Interface::Dtr, "Radio, keyed by DTR (AIOC)"),
    (Interface::SerialTnc, "KISS TNC or LoRa board"),
    (Interface::BluetoothTnc, "Bluetooth TNC"),
];
const SERIAL_BAUDS: [u32; 7] = [1200, 4800, 9600, 19_200, 38_400, 57_600, 115_200];

#[component]
pub fn Radio() -> Html {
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
            <h2>{ "Your station" }</h2>
            <fieldset disabled={station.phase() != Phase::Off}>
                { fields(&callsign, radio, outputs) }
                <p class="quiet">{ explanation(radio.interface()) }</p>
                if radio.interface() != Interface::Speaker && !(was_licensed && radio.is_licensed(&callsign)) {
                    { licence_note(radio, &callsign) }
                }
            </fieldset>
            if is_on {
                <p class="hint">{ "To change these settings, stop the station." }</p>
                if !radio.interface().is_tnc() && input.is_listening_in(settings.mode()) {
                    <Meter scope={receiver::scope()} />
                }
            }
        </section>
    }
}

fn edit<T: 'static>(set: fn(&mut RadioSettings, T)) -> Callback<T> {
    Callback::from(move |value| settings::edit_radio(|radio| set(radio, value)))
}

fn fields(callsign: &str, radio: &RadioSettings, mut outputs: Vec<(String, String)>) -> Html {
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
            <Select<Interface>
                label="Send through"
                value={radio.interface()}
                on_change={edit(RadioSettings::set_interface)}
                options={INTERFACES.map(|(interface, name)| (interface, name.to_string())).to_vec()}
            />
            if radio.interface() == Interface::SerialTnc {
                <Select<u32>
                    label="Serial speed"
                    value={radio.serial_baud}
                    on_change={edit(|radio, baud| radio.serial_baud = baud)}
                    options={SERIAL_BAUDS.map(|baud| (baud, format!("{baud} baud"))).to_vec()}
                />
                <Checkbox
                    label="Raise DTR and RTS, if the TNC is silent"
                    checked={radio.raises_lines}
                    on_change={edit(|radio, on| radio.raises_lines = on)}
                />
            } else if !radio.interface().is_tnc() && Output::can_choose() {
                <Select<String>
                    label="Output"
                    options={outputs}
                    value={radio.output.clone()}
                    on_change={edit(|radio, id| radio.output = id)}
                />
                if is_unnamed {
                    <button class="plain wide" onclick={|_| receiver::start_microphone()}>
                        { "Allow the microphone to list devices" }
                    </button>
                }
            }
            if radio.interface() == Interface::Vox {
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

fn explanation(interface: Interface) -> &'static str {
    match interface {
        Interface::Speaker => {
            "Packets go to the speaker and come from the microphone, so two computers in a room can talk. \
             Any name of up to six letters or digits will do as a callsign: CHARLI for Charlotte."
        }
        Interface::Vox => {
            "The radio keys itself when it hears sound, including any other sound on that output. Lengthen \
             the lead-in until no packet is cut off."
        }
        Interface::Rts | Interface::Dtr => {
            "The cable's serial port keys the radio. The radio may key up for an instant as the port opens."
        }
        Interface::SerialTnc => {
            "Put the TNC in KISS mode first. It modulates, waits for a clear channel and keys the radio."
        }
        Interface::BluetoothTnc => {
            "Put the TNC in KISS mode first. It gets one packet every 7 s or more, since a LoRa tracker holds \
             only one. A kv4p HT transmits only after you have allowed that in its own app, and does not \
             report the packets that it drops."
        }
        _ => "",
    }
}

fn licence_note(radio: &RadioSettings, callsign: &str) -> Html {
    let name = callsign.to_string();
    let accept =
        move |is_ticked: bool| settings::edit_radio(|radio| radio.license(is_ticked.then_some(&name)));
    html! {
        <Notice severity={Severity::Warning} title="Transmitting needs an amateur radio licence.">
            { "You are responsible for everything that this page sends through your radio, acknowledgements and \
               beacons included. Keep to your licence's bands and its rules on unattended stations." }
            <Checkbox
                label="I am licensed, and this callsign is mine"
                checked={radio.is_licensed(callsign)}
                on_change={accept}
            />
        </Notice>
    }
}
