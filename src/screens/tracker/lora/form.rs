//! The form for the tracker's everyday settings.

use std::collections::BTreeMap;

use aprs_flash::{Config, Warning};
use aprs_packet::aprs::Symbol;
use aprs_station::example_place;
use yew::prelude::*;

use super::write::{EditorProps, Write};
use crate::components::{Checkbox, FileButton, Notice, Select, Severity, SymbolPicker, TextField};
use crate::platform::browser;
use crate::services::flasher::{self, lora};
use crate::services::settings;

/// Walking, cycling and driving.
const PACES: usize = 3;

/// The settings with all that has been typed, and the controls that change them.
struct Edited<'a> {
    config: Config,
    typed: &'a BTreeMap<String, String>,
    /// By key: what it has to be.
    faults: BTreeMap<String, String>,
    /// By key: what is odd about it.
    doubts: BTreeMap<String, &'static str>,
}

impl<'a> Edited<'a> {
    fn new(start: &Config, typed: &'a BTreeMap<String, String>) -> Self {
        let mut config = start.clone();
        let refused =
            |(key, text): (&String, &String)| Some((key.clone(), config.set(key, text).err()?.to_string()));
        let refusals: Vec<_> = typed.iter().filter_map(refused).collect();
        let broken = config.faults(start).into_iter().map(|(key, rule)| (key, format!("has to be {rule}")));
        let doubts = config.warnings().into_iter().filter_map(doubt).collect();
        Self { faults: broken.chain(refusals).collect(), doubts, config, typed }
    }

    fn shown(&self, key: &str) -> String {
        self.typed.get(key).cloned().unwrap_or_else(|| self.config.get(key))
    }

    fn text(&self, key: impl Into<String>) -> Html {
        let key = key.into();
        let label = Config::field_label(&key).to_string();
        let value = self.shown(&key);
        let error = self.faults.get(&key).map(|rule| format!("It {rule}."));
        let doubt = self.doubts.get(&key).copied();
        html!(
            <TextField
                {label}
                {value}
                {error}
                {doubt}
                on_change={move |text: String| lora::edit(&key, text)}
            />
        )
    }

    fn switch(&self, key: impl Into<String>) -> Html {
        let key = key.into();
        let label = Config::field_label(&key).to_string();
        let checked = self.shown(&key) == "true";
        html!(
            <Checkbox {label} {checked} on_change={move |is_on: bool| lora::edit(&key, is_on.to_string())} />
        )
    }

    /// A choice among values that [`Config::value_label`] names.
    fn choice(&self, key: impl Into<String>, values: impl Iterator<Item = String>) -> Html {
        let key = key.into();
        let options = values.map(|value| (value.clone(), self.config.value_label(&key, value))).collect();
        self.select(key, options)
    }

    fn select(&self, key: String, mut options: Vec<(String, String)>) -> Html {
        let label = Config::field_label(&key).to_string();
        let value = self.shown(&key);
        if options.iter().all(|(option, _)| *option != value) {
            options.push((value.clone(), self.config.value_label(&key, value.clone())));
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
        // Code 000 is Emergency, which is not offered.
        let mic_e_codes = (1..8).rev().map(|code| format!("{code:03b}"));
        let formats = [String::new()].into_iter().chain(mic_e_codes);
        html! {
            <fieldset class="profile">
                <legend>{ format!("Profile {}", index + 1) }</legend>
                <div class="fields">
                    { self.text(key("callsign")) }
                    <SymbolPicker
                        chosen={table.zip(code).map(|(table, code)| Symbol { table, code })}
                        {on_pick}
                    />
                    { self.text(key("comment")) }
                    { self.text(key("status")) }
                    { self.text(key("profileLabel")) }
                    { self.choice(key("micE"), formats) }
                    { self.choice(key("smartBeaconSetting"), places(PACES)) }
                    { self.switch(key("smartBeaconActive")) }
                    { self.switch(key("gpsEcoMode")) }
                </div>
            </fieldset>
        }
    }

    fn channel(&self) -> Html {
        let region = |place: String| {
            let mhz = self.config.get(&format!("lora.{place}.frequency")).parse().unwrap_or(0.0) / 1e6;
            let name = self.config.value_label(Config::CHANNEL, place.clone());
            (place, format!("{name}: {mhz} MHz"))
        };
        let key = |name: &str| format!("lora.{}.{name}", self.shown(Config::CHANNEL));
        html! {
            <div class="fields">
                <div class="field wide">
                    { self.select(Config::CHANNEL.into(), places(self.config.len_of("lora")).map(region).collect()) }
                </div>
                { self.text(key("frequency")) }
                { self.text(key("spreadingFactor")) }
                { self.text(key("signalBandwidth")) }
                { self.text(key("codingRate4")) }
                { self.text(key("power")) }
            </div>
        }
    }
}

/// The places in a list, as the tracker stores a choice from it.
fn places(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|place| place.to_string())
}

/// The key that a warning is about, and the warning in brief.
fn doubt(warning: Warning) -> Option<(String, &'static str)> {
    let (profile, brief) = match warning {
        Warning::NotAmateur { profile, .. } => (profile, "This is not an amateur callsign."),
        Warning::BadSsid { profile, .. } => (profile, "An SSID is from 0 to 15."),
        _ => return None,
    };
    Some((format!("beacons.{profile}.callsign"), brief))
}

#[component]
pub(super) fn Form(EditorProps { stored, start }: &EditorProps) -> Html {
    let bench = flasher::use_current();
    let form = Edited::new(start, bench.draft().lora_edits());
    let new = form.faults.is_empty().then(|| form.config.clone());
    let profiles = 0..form.config.len_of("beacons");
    let place = settings::current().home().unwrap_or_else(example_place);
    html! {
        <>
            <div class="toolbar">
                { form.choice(Config::PROFILE, places(profiles.len())) }
                { form.switch("wifiAP.active") }
            </div>
            { for profiles.map(|index| form.profile(index)) }
            <h3>{ "Channel" }</h3>
            { form.channel() }
            <h3>{ "Path and intervals" }</h3>
            <div class="fields">
                { form.text("other.path") }
                { form.text("other.nonSmartBeaconRate") }
                { form.text("other.standingUpdateTime") }
                { form.text("other.sendCommentAfterXBeacons") }
            </div>
            <h3>{ "Bluetooth" }</h3>
            <div class="fields">
                { form.text("bluetooth.deviceName") }
                { form.switch("bluetooth.active") }
                { form.switch("bluetooth.useBLE") }
                { form.switch("bluetooth.useKISS") }
            </div>
            if let Some((packet, seconds)) = new.as_ref().and_then(|new| new.beacon(place)) {
                <div class="toolbar beacon">
                    <code class="line spacer" aria-label="Beacon">{ packet.to_string() }</code>
                    <strong>{ format!("{seconds:.2} s on the air") }</strong>
                </div>
                <p class="quiet">
                    { "The tracker's beacon will look like this. The GPS gives the real position, and any \
                       telemetry makes the beacon longer." }
                </p>
            }
            for (key, rule) in &form.faults {
                <Notice severity={Severity::Error} title="This cannot be written:">
                    { format!("{} {rule}.", form.config.label(key)) }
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
        if let Some(text) = &profile {
            browser::download("lora-tracker.json", "application/json", text.as_bytes());
        }
    };
    html! {
        <details class="more">
            <summary>{ "Settings as a file" }</summary>
            <div class="toolbar">
                <button disabled={new.is_none()} onclick={save}>{ "Save as a profile" }</button>
                <Checkbox
                    label="Include passwords"
                    checked={*with_passwords}
                    on_change={move |is_on| with_passwords.set(is_on)}
                />
                <FileButton label="Load a profile" on_file={lora::load_profile} />
            </div>
        </details>
    }
}
