//! The fields of the settings form. Only those that matter are shown.

use aprs_packet::aprs;
use aprs_tracker::{Key, Schedule as Rule};
use yew::prelude::*;

use crate::components::{Notice, Select, Severity, SymbolPicker, TextField};
use crate::services::flasher::{Flasher, edit};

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

pub fn view(bench: &Flasher, keys: &[Key]) -> Html {
    use Key::*;
    let schedule = Rule::named(&bench.text(Schedule));
    let is_begun = !bench.text(Callsign).is_empty();
    let fault = |key: Key| key.parse(&bench.text(key)).err();
    let applies = |key: &Key| match key {
        SlowSpeed | FastSpeed | FastInterval | TurnAngle => schedule == Some(Rule::Smart),
        PathCeiling => schedule == Some(Rule::Balloon),
        _ => true,
    };
    let fields = |some: &[Key]| -> Html {
        let shown = some.iter().filter(|key| keys.contains(key) && (applies(key) || fault(**key).is_some()));
        shown.map(|&key| field(key, bench.shown(key))).collect()
    };
    let symbol = <[u8; 2]>::try_from((bench.text(SymbolTable) + &bench.text(Symbol)).as_bytes());
    let pick = |aprs::Symbol { table, code }| {
        edit(SymbolTable, char::from(table).into());
        edit(Symbol, char::from(code).into());
    };
    let frequency = Frequency.parse(&bench.text(Frequency)).map(|mhz| mhz.to_string()).unwrap_or_default();
    let regions = [("", "Choose a region")]
        .into_iter()
        .chain(REGIONS)
        .map(|(mhz, region)| (mhz.to_string(), region.to_string()));
    html! {
        <>
            <div class="fields">
                { fields(&[Callsign, Ssid]) }
                <Select<String>
                    label="Region"
                    options={regions.collect::<Vec<_>>()}
                    value={frequency.clone()}
                    on_change={|mhz: String| if !mhz.is_empty() { edit(Frequency, mhz) }}
                />
                { fields(&[Frequency, Path1, Path1Ssid, Path2, Path2Ssid, Interval, Preamble, Tail]) }
            </div>
            <div class="fields">
                { fields(&[SymbolTable, Symbol]) }
                <SymbolPicker
                    chosen={symbol.ok().map(|[table, code]| aprs::Symbol { table, code })}
                    on_pick={pick}
                />
            </div>
            <div class="fields">{ fields(&Key::ALL[Key::COMMON.len()..]) }</div>
            for fault in keys.iter().copied().filter_map(fault) {
                if fault.key == Callsign && !is_begun {
                    <p class="quiet">{ "Type your callsign and choose your region to go on." }</p>
                } else {
                    <Notice severity={Severity::Error} title={format!("{}:", fault.key.label())}>
                        { format!("it has to be {}.", fault.rule) }
                    </Notice>
                }
            }
            if is_begun && !frequency.is_empty() && REGIONS.iter().all(|(mhz, _)| *mhz != frequency) {
                <Notice
                    severity={Severity::Warning}
                    title={format!("{frequency} MHz is not a usual APRS frequency.")}
                >
                    { "No digipeater may be listening there. Choose your region, unless you mean it." }
                </Notice>
            }
        </>
    }
}

fn field(key: Key, value: String) -> Html {
    let (label, on_change) = (key.label(), move |text| edit(key, text));
    let name = |word: &str| match Rule::named(word) {
        Some(Rule::Fixed) => "Fixed interval".into(),
        Some(Rule::Smart) => "SmartBeaconing".into(),
        None if word == "mic-e" => "Mic-E".into(),
        _ => word[..1].to_uppercase() + &word[1..],
    };
    match key.choices() {
        words if words.contains(&value.as_str()) => {
            html!(
                <Select<String>
                    {label}
                    {value}
                    {on_change}
                    options={words.iter().map(|word| (word.to_string(), name(word))).collect::<Vec<_>>()}
                />
            )
        }
        _ => html!(<TextField {label} {value} {on_change} />),
    }
}
