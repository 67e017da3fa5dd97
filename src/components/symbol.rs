//! APRS symbols, drawn with the Lucide icons.

use aprs_log::StationKind;
use aprs_packet::aprs::Symbol;
use yew::prelude::*;

use super::icon::{Icon, SymbolIcon, icon};

/// Each icon, with the codes that it stands for in the primary and the alternate table.
#[rustfmt::skip]
const ICONS: &[(Icon, &str, &str)] = &[
    (icon!("activity"), "", "Q"), (icon!("ambulance"), "a", ""), (icon!("balloon"), "O", ""),
    (icon!("bed"), "H", ""), (icon!("bus"), "U", ""), (icon!("car"), ">Pj", ">k"),
    (icon!("caravan"), "R", ""), (icon!("church"), "", "+"), (icon!("circle"), "0123456789", "0o"),
    (icon!("circle-dot"), "/n", ""), (icon!("circle-question-mark"), "", "."), (icon!("cloud"), "", "(["),
    (icon!("cloud-drizzle"), "", "D"), (icon!("cloud-fog"), "", "{"), (icon!("cloud-hail"), "", ":e"),
    (icon!("cloud-lightning"), "", "Ty"), (icon!("cloud-rain"), "", "FI`"), (icon!("cloud-snow"), "", "BG*"),
    (icon!("cloud-sun"), "W", "Wp"), (icon!("compass"), "\\", "V"), (icon!("construction"), "", "j"),
    (icon!("cross"), "+A", ""), (icon!("diamond"), "", "aA"), (icon!("dog"), "pe", ""),
    (icon!("droplet"), "w", ""), (icon!("eye"), "E", ""), (icon!("flag"), "co", "<g"),
    (icon!("flame"), ":d", "E"), (icon!("fuel"), "t", "9"), (icon!("globe"), "&I%", "&d"),
    (icon!("grid-3x3"), "Gq", ""), (icon!("haze"), "", "Hb"), (icon!("helicopter"), "X", ""),
    (icon!("hospital"), "h", ""), (icon!("house"), "-yz", "-z"), (icon!("info"), "", "?"),
    (icon!("landmark"), "", "$"), (icon!("laptop"), "LMZlx", ""), (icon!("life-buoy"), "", "CN"),
    (icon!("lightbulb"), "", "L"), (icon!("mail"), "BN]", ""), (icon!("motorbike"), "<", ""),
    (icon!("person-cycling"), "b", ""), (icon!("person-walking"), "[", ""),
    (icon!("person-wheelchair-mobility"), ")", ""), (icon!("phone"), "$", ""), (icon!("pill"), "", "X"),
    (icon!("plane"), "'^g", "^"), (icon!("radio"), "", "K"), (icon!("radio-tower"), "#mr", "#"),
    (icon!("rocket"), "S", "O"), (icon!("sailboat"), "CY", ""), (icon!("satellite"), "", "S)"),
    (icon!("satellite-dish"), "(`", ""), (icon!("school"), "K", ""), (icon!("server"), "?", ""),
    (icon!("shield"), "!", "c"), (icon!("ship"), "s", "s"), (icon!("signpost"), "", "m"),
    (icon!("snowflake"), "*", ""), (icon!("square-letter-p"), "", "P"), (icon!("store"), "", "h"),
    (icon!("sun"), "", "U"), (icon!("tent"), ",;", ","), (icon!("thermometer"), "_", "_"),
    (icon!("toilet"), "", "r"), (icon!("tornado"), "@", "@ft"), (icon!("tractor"), "F", ""),
    (icon!("train-front"), "=", ""), (icon!("tree-palm"), "i", ""), (icon!("trees"), "", ";"),
    (icon!("triangle"), "", "n"), (icon!("triangle-exclamation-point"), "", "!'"),
    (icon!("truck"), "fku", "u"), (icon!("tv"), "TV", ""), (icon!("utensils"), "", "R"),
    (icon!("van"), "v", "v"), (icon!("waves-horizontal"), "", "w"), (icon!("wifi"), "", "8"),
    (icon!("x"), ".", ""), (icon!("zap"), "", "J"),
];

pub fn icon_for(symbol: Symbol) -> Icon {
    let has_code = |primary: &str, alternate: &str| {
        if symbol.table == b'/' { primary } else { alternate }.contains(char::from(symbol.code))
    };
    ICONS
        .iter()
        .find(|(_, primary, alternate)| has_code(primary, alternate))
        .map_or(icon!("map-pin"), |&(icon, ..)| icon)
}

/// The number of a kind's colour, as in the class `hue-0`.
pub fn hue_of(kind: StationKind) -> usize {
    kind as usize
}

#[derive(PartialEq, Properties)]
pub struct PickerProps {
    pub chosen: Option<Symbol>,
    pub on_pick: Callback<Symbol>,
}

#[component]
pub fn SymbolPicker(props: &PickerProps) -> Html {
    let open = use_state(|| false);
    let chosen = props.chosen;
    let pick = |symbol: Option<Symbol>| {
        let open = open.clone();
        let on_pick = props.on_pick.clone();
        move |_| {
            symbol.inspect(|&symbol| on_pick.emit(symbol));
            open.set(!*open);
        }
    };
    html! {
        <>
            <button class="chosen-symbol" aria-expanded={open.to_string()} onclick={pick(None)}>
                <SymbolIcon
                    icon={chosen.map_or(icon!("map-pin"), icon_for)}
                    overlay={chosen.and_then(Symbol::overlay)}
                />
                { chosen.map_or("Choose", Symbol::name) }
                { "…" }
            </button>
            if *open {
                <div class="symbols wide" role="group" aria-label="Symbols">
                    for symbol in Symbol::all() {
                        <button onclick={pick(Some(symbol))}>
                            <SymbolIcon icon={icon_for(symbol)} />
                            { symbol.name() }
                        </button>
                    }
                </div>
            }
        </>
    }
}
