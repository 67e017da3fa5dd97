//! The sources other than sound: a dongle, and a Bluetooth TNC.

use aprs_sdr::CHANNELS;
use aprs_station::{Hold, Interface};
use yew::prelude::*;

use crate::components::plots::Band;
use crate::components::{Checkbox, Notice, Select, Severity, Slider, VolumeSlider, single_click};
use crate::platform::bluetooth;
use crate::services::receiver::{self, dongle};
use crate::services::settings;
use crate::services::transmitter::{self, Phase};

/// What is shown on each side of the channel.
const SHOWN_HZ: f64 = 100_000.0;

#[component]
pub fn Radios() -> Html {
    let settings = settings::use_current();
    let input = receiver::use_current();
    let is_on = input.has_dongle();
    let channels = CHANNELS.map(|(name, hz)| (hz, format!("{name}: {:.3} MHz", f64::from(hz) / 1e6)));
    html! {
        <div class="radios">
            <div class="toolbar">
                if is_on {
                    <button onclick={|_| receiver::stop()}>{ "Stop the dongle" }</button>
                } else if input.is_starting() {
                    <button onclick={single_click(receiver::stop)}>{ "Cancel" }</button>
                } else {
                    <button onclick={single_click(dongle::start)}>{ "Start an RTL-SDR dongle" }</button>
                }
                <Select<u32>
                    label="Region"
                    value={settings.channel_hz()}
                    on_change={settings::choose_channel}
                    options={channels.to_vec()}
                />
                <Slider<u32>
                    label="Gain"
                    unit="dB"
                    range={0..=49}
                    step=1
                    value={settings.gain_db()}
                    on_change={dongle::set_gain}
                />
                <span class="spacer" />
                <BluetoothTnc />
            </div>
            if is_on { <Tuner /> }
        </div>
    }
}

#[component]
fn Tuner() -> Html {
    let radio = dongle::use_radio();
    let offset_hz = f64::from(dongle::OFFSET_HZ);
    let centre_hz = f64::from(settings::current().channel_hz()) - offset_hz;
    html! {
        <>
            <div class="tuner">
                if let Some(spectrum) = radio.spectrum() {
                    <Band
                        spectrum={spectrum.clone()}
                        {centre_hz}
                        shown={offset_hz - SHOWN_HZ..offset_hz + SHOWN_HZ}
                        channel={offset_hz}
                    />
                }
                <div>
                    <p class="quiet">
                        { format!("Last carrier: {:+.1} kHz off", radio.carrier_hz() / 1000.0) }
                    </p>
                    <div class="toolbar">
                        <Checkbox
                            label="Monitor the audio"
                            checked={radio.is_audible()}
                            on_change={dongle::set_audible}
                        />
                        <VolumeSlider />
                    </div>
                </div>
            </div>
            if radio.is_overloaded() {
                <Notice severity={Severity::Warning} title="The dongle is overloaded.">
                    { "Turn the gain down until this warning clears, or weak packets will be lost." }
                </Notice>
            }
            if radio.is_losing_samples() {
                <Notice severity={Severity::Warning} title="Samples are being lost.">
                    { "Plug the dongle straight into the computer, not a hub, and close other busy tabs." }
                </Notice>
            }
        </>
    }
}

#[component]
fn BluetoothTnc() -> Html {
    let station = transmitter::use_current();
    let was_refused = use_state(|| false);
    let refuse = was_refused.setter();
    let start = single_click(move || {
        if bluetooth::is_available() { transmitter::listen_by_bluetooth() } else { refuse.set(true) }
    });
    let state = match station.phase() {
        Phase::Waiting(Hold::OutOfRange) => "Out of range. Trying again…",
        _ => "Listening through the TNC.",
    };
    html! {
        <>
            if station.interface() == Some(Interface::BluetoothTnc) {
                <span role="status">{ state }</span>
                <button onclick={|_| transmitter::switch_off()}>{ "Disconnect the TNC" }</button>
            } else if station.phase() == Phase::Opening {
                <span role="status">{ "Connecting…" }</span>
                <button onclick={single_click(transmitter::switch_off)}>{ "Cancel" }</button>
            } else {
                <button disabled={station.phase() != Phase::Off} onclick={start}>
                    { "Listen through a Bluetooth TNC" }
                </button>
            }
            if *was_refused {
                <Notice severity={Severity::Warning} title={bluetooth::UNAVAILABLE} />
            } else if let Some(fault) = station.fault() {
                <Notice
                    severity={Severity::Error}
                    title={format!("The TNC or the station is off: {fault}.")}
                />
            }
        </>
    }
}
