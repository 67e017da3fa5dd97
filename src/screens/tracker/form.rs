//! The settings form: a purpose, a callsign, a region and the wiring. The rest is folded away.

use aprs_packet::aprs;
use aprs_tracker::{FirmwareKind, Parameter, Role, Schedule, Wiring};
use yew::prelude::*;

use super::choose::card;
use crate::components::{Fold, Notice, Select, Severity, SymbolPicker, TextField, icon};
use crate::services::flasher::{self, Draft, Form, edit};

/// Where 1200 baud APRS is found.
const REGIONS: [(&str, &str); 8] = [
    ("144.39", "North America, Chile, Indonesia"),
    ("144.8", "Europe, Africa, Russia"),
    ("145.175", "Australia"),
    ("144.575", "New Zealand"),
    ("144.66", "Japan"),
    ("144.64", "China, Taiwan"),
    ("145.57", "Brazil"),
    ("144.93", "Argentina, Uruguay"),
];

const IN_VIEW: [Parameter; 3] = [Parameter::Callsign, Parameter::Ssid, Parameter::Frequency];

pub fn view(form: Form, draft: &Draft, firmware: FirmwareKind) -> Html {
    html! {
        <>
            { roles(form, draft) }
            if draft.is_begun() { { identity(form, draft, firmware) }{ others(form, draft, firmware) } }
        </>
    }
}

fn roles(form: Form, draft: &Draft) -> Html {
    let role = |role: Role, icon, name, line| {
        let has_its_symbol = |&(parameter, text): &(Parameter, &str)| {
            parameter == Parameter::Symbol && draft.text(parameter) == text
        };
        card(icon, name, line, role.preset(FirmwareKind::Studio).iter().any(has_its_symbol), move || {
            flasher::choose_role(form, role)
        })
    };
    html! {
        <div class="choices four" role="group" aria-label="Purpose">
            { role(Role::Car, icon!("car"), "Car", "Beacons often on the move") }
            { role(Role::Walker, icon!("person-walking"), "Walker", "Beacons every few minutes") }
            { role(Role::Balloon, icon!("balloon"), "Balloon", "No digipeaters at altitude") }
            { role(Role::Fixed, icon!("house"), "Fixed", "Beacons twice an hour") }
        </div>
    }
}

fn identity(form: Form, draft: &Draft, firmware: FirmwareKind) -> Html {
    let typed = draft.text(Parameter::Frequency);
    let frequency = Parameter::Frequency.parse(&typed).map(|mhz| mhz.to_string()).unwrap_or_default();
    let regions = [("", "Choose a region")].into_iter().chain(REGIONS);
    // With the wrong wiring a tracker looks healthy and never transmits, so that is not folded away.
    let has_wiring = form == Form::Tracker && firmware == FirmwareKind::Studio;
    let [callsign, ssid, mhz] = IN_VIEW.map(|parameter| field(form, draft, parameter));
    html! {
        <>
            <div class="fields identity">
                { callsign }
                { ssid }
                <Select<String>
                    label="Region"
                    options={regions.map(|(mhz, region)| (mhz.to_string(), region.to_string())).collect::<Vec<_>>()}
                    value={frequency.clone()}
                    on_change={move |mhz: String| if !mhz.is_empty() { edit(form, Parameter::Frequency, mhz) }}
                />
                { mhz }
                if has_wiring { { field(form, draft, Parameter::Board) } }
            </div>
            if typed.is_empty() || draft.text(Parameter::Callsign).is_empty() {
                <p class="quiet">
                    { "Enter your callsign and choose your region. The SSID distinguishes this tracker from \
                       your other stations." }
                </p>
            }
            if !frequency.is_empty() && REGIONS.iter().all(|(mhz, _)| *mhz != frequency) {
                <Notice
                    severity={Severity::Warning}
                    title={format!("{frequency} MHz is not a usual APRS frequency.")}
                >
                    { "There may be no digipeater there. Choose your region for the usual frequency." }
                </Notice>
            }
        </>
    }
}

fn others(form: Form, draft: &Draft, firmware: FirmwareKind) -> Html {
    let schedule = Schedule::named(&draft.text(Parameter::Schedule));
    let applies = |parameter: &Parameter| match parameter {
        _ if draft.error(*parameter).is_some() => true,
        Parameter::SlowSpeed | Parameter::FastSpeed | Parameter::FastInterval | Parameter::TurnAngle => {
            schedule == Some(Schedule::Smart)
        }
        Parameter::PathCeiling => schedule == Some(Schedule::Balloon),
        _ => true,
    };
    let is_in_view = |parameter: &Parameter| *parameter == Parameter::Board || IN_VIEW.contains(parameter);
    let folded = firmware.parameters().iter().copied().filter(move |parameter| !is_in_view(parameter));
    let faults: Vec<_> =
        folded.clone().filter(|&it| draft.error(it).is_some()).map(Parameter::label).collect();
    let symbol =
        <[u8; 2]>::try_from((draft.text(Parameter::SymbolTable) + &draft.text(Parameter::Symbol)).as_bytes());
    let pick = move |aprs::Symbol { table, code }| {
        edit(form, Parameter::SymbolTable, char::from(table));
        edit(form, Parameter::Symbol, char::from(code));
    };
    html! {
        <Fold name="tracker.more" class="more">
            <summary>
                { "More settings" }
                if !faults.is_empty() {
                    <strong class="fault">{ format!(" Check: {}", faults.join("; ")) }</strong>
                }
            </summary>
            <div class="fields">
                <SymbolPicker
                    chosen={symbol.ok().map(|[table, code]| aprs::Symbol { table, code })}
                    on_pick={pick}
                />
                { for folded.filter(applies).map(|parameter| field(form, draft, parameter)) }
            </div>
        </Fold>
    }
}

fn field(form: Form, draft: &Draft, parameter: Parameter) -> Html {
    let label = parameter.label();
    let value = draft.field_text(parameter);
    let on_change = move |text: String| edit(form, parameter, text);
    if parameter.choices().contains(&value.as_str()) {
        let options: Vec<_> =
            parameter.choices().iter().map(|&word| (word.to_string(), choice_name(word))).collect();
        return html!(<Select<String> key={label} {label} {value} {on_change} {options} />);
    }
    let is_awaited = value.is_empty() && IN_VIEW.contains(&parameter);
    let error = draft.error(parameter).filter(|_| !is_awaited).map(|error| error.to_string());
    html!(<TextField key={label} {label} {value} {on_change} {error} />)
}

pub fn choice_name(word: &str) -> String {
    match (Schedule::named(word), Wiring::named(word)) {
        (Some(Schedule::Fixed), _) => "Fixed interval".into(),
        (Some(Schedule::Smart), _) => "SmartBeaconing".into(),
        (_, Some(wiring)) => super::wiring::name(wiring).into(),
        _ if word == "mic-e" => "Mic-E".into(),
        _ => word[..1].to_uppercase() + &word[1..],
    }
}
