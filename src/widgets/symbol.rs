//! APRS symbols, drawn with the Lucide icons.

use aprs_packet::aprs::Symbol;
use yew::prelude::*;

/// Each icon, with the codes that it stands for in the primary and the alternate table.
/// An older name of an icon draws nothing, since `scripts/stage` does not follow aliases.
#[rustfmt::skip]
const ICONS: &[(&str, &str, &str)] = &[
    ("activity", "", "Q"), ("ambulance", "a", ""), ("balloon", "O", ""), ("bed", "H", ""), ("bus", "U", ""),
    ("car", ">Pj", ">k"), ("caravan", "R", ""), ("church", "", "+"), ("circle", "0123456789", "0o"),
    ("circle-dot", "/n", ""), ("circle-question-mark", "", "."), ("cloud", "", "(["), ("cloud-drizzle", "", "D"),
    ("cloud-fog", "", "{"), ("cloud-hail", "", ":e"), ("cloud-lightning", "", "Ty"), ("cloud-rain", "", "FI`"),
    ("cloud-snow", "", "BG*"), ("cloud-sun", "W", "Wp"), ("compass", "\\", "V"), ("construction", "", "j"),
    ("cross", "+A", ""), ("diamond", "", "aA"), ("dog", "pe", ""), ("droplet", "w", ""), ("eye", "E", ""),
    ("flag", "co", "<g"), ("flame", ":d", "E"), ("fuel", "t", "9"), ("globe", "&I%", "&d"), ("grid-3x3", "Gq", ""),
    ("haze", "", "Hb"), ("helicopter", "X", ""), ("hospital", "h", ""), ("house", "-yz", "-z"), ("info", "", "?"),
    ("landmark", "", "$"), ("laptop", "LMZlx", ""), ("life-buoy", "", "CN"), ("lightbulb", "", "L"),
    ("mail", "BN]", ""), ("motorbike", "<", ""), ("person-cycling", "b", ""), ("person-walking", "[", ""),
    ("person-wheelchair-mobility", ")", ""), ("phone", "$", ""), ("pill", "", "X"), ("plane", "'^g", "^"),
    ("radio", "", "K"), ("radio-tower", "#mr", "#"), ("rocket", "S", "O"), ("sailboat", "CY", ""),
    ("satellite", "", "S)"), ("satellite-dish", "(`", ""), ("school", "K", ""), ("server", "?", ""),
    ("shield", "!", "c"), ("ship", "s", "s"), ("signpost", "", "m"), ("snowflake", "*", ""),
    ("square-letter-p", "", "P"), ("store", "", "h"), ("sun", "", "U"), ("tent", ",;", ","), ("thermometer", "_", "_"),
    ("toilet", "", "r"), ("tornado", "@", "@ft"), ("tractor", "F", ""), ("train-front", "=", ""),
    ("tree-palm", "i", ""), ("trees", "", ";"), ("triangle", "", "n"), ("triangle-exclamation-point", "", "!'"),
    ("truck", "fku", "u"), ("tv", "TV", ""), ("utensils", "", "R"), ("van", "v", "v"), ("waves-horizontal", "", "w"),
    ("wifi", "", "8"), ("x", ".", ""), ("zap", "", "J"),
];

pub fn icon_name(symbol: Symbol) -> &'static str {
    let has_code = |primary: &str, alternate: &str| {
        if symbol.table == b'/' { primary } else { alternate }.contains(char::from(symbol.code))
    };
    ICONS
        .iter()
        .find(|(_, primary, alternate)| has_code(primary, alternate))
        .map_or("map-pin", |(icon, ..)| icon)
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub icon: &'static str,
    #[prop_or_default]
    pub overlay: Option<char>,
}

#[component]
pub fn SymbolIcon(props: &Props) -> Html {
    html! {
        <span class="symbol" aria-hidden="true" data-overlay={props.overlay.map(String::from)}>
            <svg><use href={format!("#{}", props.icon)} /></svg>
        </span>
    }
}

#[derive(PartialEq, Properties)]
pub struct PickerProps {
    pub chosen: Option<Symbol>,
    pub on_pick: Callback<Symbol>,
}

#[component]
pub fn SymbolPicker(props: &PickerProps) -> Html {
    let (open, chosen) = (use_state(|| false), props.chosen);
    let pick = |symbol: Option<Symbol>| {
        let (open, on_pick) = (open.clone(), props.on_pick.clone());
        move |_| {
            symbol.inspect(|&symbol| on_pick.emit(symbol));
            open.set(!*open);
        }
    };
    html! {
        <>
            <button class="chosen-symbol" aria-expanded={open.to_string()} onclick={pick(None)}>
                <SymbolIcon icon={chosen.map_or("map-pin", icon_name)} overlay={chosen.and_then(Symbol::overlay)} />
                { chosen.map_or("Choose", Symbol::name) }{ "…" }
            </button>
            if *open {
                <div class="symbols wide" role="group" aria-label="Symbols">
                    for symbol in Symbol::all() {
                        <button onclick={pick(Some(symbol))}><SymbolIcon icon={icon_name(symbol)} />{ symbol.name() }</button>
                    }
                </div>
            }
        </>
    }
}
