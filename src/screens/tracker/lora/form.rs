//! The form for the tracker's everyday settings.

use std::collections::BTreeMap;

use aprs_flash::Config;
use aprs_packet::aprs::{MicEStatus, Symbol};
use aprs_station::example_place;
use yew::prelude::*;

use super::EditorProps;
use super::write::Write;
use crate::components::{Checkbox, FileButton, Notice, Select, Severity, SymbolPicker, TextField};
use crate::platform::browser;
use crate::services::flasher::{self, lora};
use crate::services::settings;

/// In the order in which the tracker lists its channels.
const REGIONS: [&str; 4] = ["Europe, and most of the world", "Poland", "United Kingdom", "USA, on 33 cm"];
const PACES: [&str; 3] = ["Walking", "Cycling", "Driving"];

/// The settings with all that has been typed, and the controls that change them.
struct Edited<'a> {
    config: Config,
    typed: &'a BTreeMap<String, String>,
    /// By key: what it has to be.
    faults: BTreeMap<String, String>,
}

impl<'a> Edited<'a> {
    fn new(start: &Config, typed: &'a BTreeMap<String, String>) -> Self {
        let mut config = start.clone();
        let refused =
            |(key, text): (&String, &String)| Some((key.clone(), config.set(key, text).err()?.to_string()));
        let refusals: Vec<_> = typed.iter().filter_map(refused).collect();
        let broken = config.faults(start).into_iter().map(|(key, rule)| (key, format!("has to be {rule}")));
        Self { faults: broken.chain(refusals).collect(), config, typed }
    }

    fn shown(&self, key: &str) -> String {
        self.typed.get(key).cloned().unwrap_or_else(|| self.config.get(key))
    }

    fn text(&self, label: &'static str, key: impl Into<String>) -> Html {
        let key = key.into();
        let (value, error) = (self.shown(&key), self.faults.get(&key).map(|rule| format!("It {rule}.")));
        html!(<TextField {label} {value} {error} on_change={move |text: String| lora::edit(&key, text)} />)
    }

    fn switch(&self, label: &'static str, key: impl Into<String>) -> Html {
        let key = key.into();
        let checked = self.shown(&key) == "true";
        html!(
            <Checkbox {label} {checked} on_change={move |is_on: bool| lora::edit(&key, is_on.to_string())} />
        )
    }

    fn choice(
        &self,
        label: &'static str,
        key: impl Into<String>,
        options: impl IntoIterator<Item = (String, String)>,
    ) -> Html {
        let key = key.into();
        let (value, mut options) = (self.shown(&key), Vec::from_iter(options));
        if options.iter().all(|(option, _)| *option != value) {
            options.push((value.clone(), value.clone()));
        }
        html!(
            <Select<String> {label} {value} {options} on_change={move |text: String| lora::edit(&key, text)} />
        )
    }

    fn profile(&self, index: usize) -> Html {
        let key = move |name: &str| format!("beacons.{index}.{name}");
        let [table, code] = ["overlay", "symbol"].map(|name| self.shown(&key(name)).bytes().next());
        let on_pick = move |symbol: Symbol| {
            lora::edit(key("overlay"), char::from(symbol.table));
            lora::edit(key("symbol"), char::from(symbol.code));
        };
        let mic_e = (0..7).map(|status| {
            (format!("{:03b}", 7 - status), format!("Mic-E: {}", MicEStatus::Standard(status)))
        });
        let formats = [(String::new(), "Compressed".into())].into_iter().chain(mic_e);
        html! {
            <fieldset class="profile">
                <legend>{ format!("Profile {}", index + 1) }</legend>
                <div class="fields">
                    { self.text("Callsign", key("callsign")) }
                    <SymbolPicker
                        chosen={table.zip(code).map(|(table, code)| Symbol { table, code })}
                        {on_pick}
                    />
                    { self.text("Comment", key("comment")) }
                    { self.text("Status", key("status")) }
                    { self.text("Name on its screen", key("profileLabel")) }
                    { self.choice("Format", key("micE"), formats) }
                    { self.choice("Pace", key("smartBeaconSetting"), numbered(PACES.map(String::from))) }
                    { self.switch("SmartBeaconing", key("smartBeaconActive")) }
                    { self.switch("Let the GPS sleep", key("gpsEcoMode")) }
                </div>
            </fieldset>
        }
    }

    fn channel(&self) -> Html {
        let region = |index: usize| {
            let mhz = self.config.get(&format!("lora.{index}.frequency")).parse().unwrap_or(0.0) / 1e6;
            format!("{}: {mhz} MHz", REGIONS.get(index).unwrap_or(&"Another"))
        };
        let key = |name: &str| format!("lora.{}.{name}", self.shown(Config::CHANNEL));
        html! {
            <div class="fields">
                <div class="field wide">
                    { self.choice("Region", Config::CHANNEL, numbered((0..self.config.len_of("lora")).map(region))) }
                </div>
                { self.text("Frequency (Hz)", key("frequency")) }
                { self.text("Spreading factor", key("spreadingFactor")) }
                { self.text("Bandwidth (Hz)", key("signalBandwidth")) }
                { self.text("Coding rate, 4 in", key("codingRate4")) }
                { self.text("Power (dBm)", key("power")) }
            </div>
        }
    }
}

fn numbered(names: impl IntoIterator<Item = String>) -> impl Iterator<Item = (String, String)> {
    names.into_iter().enumerate().map(|(index, name)| (index.to_string(), name))
}

#[component]
pub(super) fn Form(EditorProps { stored, start }: &EditorProps) -> Html {
    let bench = flasher::use_current();
    let form = Edited::new(start, bench.draft().lora_edits());
    let new = form.faults.is_empty().then(|| form.config.clone());
    let profiles = 0..form.config.len_of("beacons");
    let names = profiles.clone().map(|index| format!("Profile {}", index + 1));
    let place = settings::current().home().unwrap_or_else(example_place);
    html! {
        <>
            <div class="toolbar">
                { form.choice("In use", Config::PROFILE, numbered(names)) }
                { form.switch("Start in Wi-Fi set-up", "wifiAP.active") }
            </div>
            { for profiles.map(|index| form.profile(index)) }
            <h3>{ "Channel" }</h3>
            { form.channel() }
            <h3>{ "Path and intervals" }</h3>
            <div class="fields">
                { form.text("Path", "other.path") }
                { form.text("Fixed interval (min)", "other.nonSmartBeaconRate") }
                { form.text("Interval at rest (min)", "other.standingUpdateTime") }
                { form.text("Beacons per comment", "other.sendCommentAfterXBeacons") }
            </div>
            <h3>{ "Bluetooth" }</h3>
            <div class="fields">
                { form.text("Bluetooth name", "bluetooth.deviceName") }
                { form.switch("Bluetooth on", "bluetooth.active") }
                { form.switch("Low Energy", "bluetooth.useBLE") }
                { form.switch("KISS, not text", "bluetooth.useKISS") }
            </div>
            if let Some((packet, seconds)) = new.as_ref().and_then(|new| new.beacon(place)) {
                <div class="toolbar beacon">
                    <code class="line spacer" aria-label="Beacon">{ packet.to_string() }</code>
                    <strong>{ format!("{seconds:.2} s on the air") }</strong>
                </div>
                <p class="quiet">
                    { "Its beacon will look like this. The GPS gives the real position, and any telemetry adds to it." }
                </p>
            }
            for (key, rule) in &form.faults {
                <Notice severity={Severity::Error} title="This cannot be written:">
                    { format!("{key} {rule}.") }
                </Notice>
            }
            <Write stored={stored.clone()} start={start.clone()} new={new.clone()} />
            <Profiles {new} />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct ProfilesProps {
    new: Option<Config>,
}

#[component]
fn Profiles(ProfilesProps { new }: &ProfilesProps) -> Html {
    let with_passwords = use_state(|| false);
    let profile = new.as_ref().map(|new| new.to_profile(*with_passwords));
    let save = move |_| {
        profile
            .iter()
            .for_each(|text| browser::download("lora-tracker.json", "application/json", text.as_bytes()))
    };
    html! {
        <details class="more">
            <summary>{ "Settings as a file" }</summary>
            <div class="toolbar">
                <button disabled={new.is_none()} onclick={save}>{ "Save as a profile" }</button>
                <Checkbox
                    label="With its passwords"
                    checked={*with_passwords}
                    on_change={move |is_on| with_passwords.set(is_on)}
                />
                <FileButton label="Load a profile" on_file={lora::load_profile} />
                <button onclick={|_| lora::discard_edits()}>{ "Back to the board's settings" }</button>
            </div>
        </details>
    }
}
