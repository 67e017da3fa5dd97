//! The Map screen: where stations are, and what each has said and measured.

mod picker;
mod station;
mod view;

use aprs_log::{Network, Station};
use aprs_packet::aprs::{Coordinates, Symbol};
use aprs_packet::text::escape;
pub use picker::PlacePicker;
pub use view::{MapView, Pin};
use yew::prelude::*;

use crate::studio::{studio, use_watched};
use crate::widgets::{SymbolIcon, icon_name};
use crate::{app::Route, browser, packets::Log, settings};

/// The latest stations that are listed, and that are drawn.
const MAX_LISTED: usize = 200;
const MAX_DRAWN: usize = 3000;
/// Fixes of a track drawn for a station that is not the chosen one.
const TAIL: usize = 100;

/// The stations of the log, kept between visits because a long log takes seconds to read.
#[derive(Default)]
pub struct Atlas {
    network: Network,
    era: u32,
}

impl Atlas {
    fn catch_up(&mut self, log: &Log) -> &Network {
        if self.era != log.era {
            *self = Self { network: Network::default(), era: log.era };
        }
        self.network.catch_up(&log.entries);
        &self.network
    }
}

/// Opens the map at a station.
pub fn show(name: &str) {
    studio().station.set(Some(name.into()));
    Route::Map.go();
}

#[component]
pub fn MapScreen() -> Html {
    let (log, settings) = (use_watched(&studio().log), use_watched(&studio().settings));
    let chosen = use_watched(&studio().station);
    let mut atlas = studio().atlas.borrow_mut();
    let network = atlas.catch_up(&log);

    let mut latest: Vec<_> = network.stations().collect();
    latest.sort_by_key(|station| std::cmp::Reverse(station.last_entry));
    let chosen = chosen.as_ref().and_then(|name| network.station(name));
    let pin = |station: &Station, is_chosen: bool| {
        let older = if is_chosen { 0 } else { station.track.len().saturating_sub(TAIL) };
        Pin::new(
            &station.name,
            station.symbol,
            station.track[older..].iter().map(|fix| fix.coordinates),
            is_chosen,
        )
    };
    let others = latest.iter().filter(|station| chosen.is_none_or(|chosen| chosen.name != station.name));
    let pins: Vec<_> = chosen
        .and_then(|s| pin(s, true))
        .into_iter()
        .chain(others.filter_map(|s| pin(s, false)).take(MAX_DRAWN))
        .collect();
    let focus = format!("{:?} {}", chosen.map(|station| &station.name), pins.is_empty());
    html! {
        <main class="stations">
            <section class="panel">
                <MapView {pins} {focus} max_fit_zoom=11 on_pin={|name| studio().station.set(Some(name))} />
            </section>
            <section class="panel side" aria-label="Stations">
                if let Some(station) = chosen {
                    { station::view(station, network, &log.entries[station.last_entry], &settings) }
                } else {
                    <h1>{ "Stations " }<span class="quiet">{ latest.len() }</span></h1>
                    <Home />
                    if latest.is_empty() {
                        <p class="empty">{ "None yet. " }<a href="#/">{ "Listen, play the demo or import a log." }</a></p>
                    }
                    <ul>{ for latest.iter().take(MAX_LISTED).map(|station| row(station, &settings)) }</ul>
                    if latest.len() > MAX_LISTED {
                        <p class="quiet">{ format!("These are the latest {MAX_LISTED}. Search the packet list for the others.") }</p>
                    }
                }
            </section>
        </main>
    }
}

fn row(station: &Station, settings: &settings::Settings) -> Html {
    let name = station.name.clone();
    html! {
        <li>
            <button onclick={move |_| studio().station.set(Some(name.clone()))}>
                <SymbolIcon icon={station.symbol.map_or("radio", icon_name)} overlay={station.symbol.and_then(Symbol::overlay)} />
                <strong>{ escape(station.name.as_bytes()) }</strong>
                <span class="quiet spacer">{ station.track.last().and_then(|fix| settings.range_to(fix.coordinates)) }</span>
                <span class="quiet">{ station.last_heard_ms.map(browser::when) }</span>
            </button>
        </li>
    }
}

/// Where distances are measured from.
#[component]
fn Home() -> Html {
    let typed = use_state(|| studio().settings.get().home().map(|home| home.to_string()).unwrap_or_default());
    let (value, place) = ((*typed).clone(), typed.parse::<Coordinates>());
    let on_change = move |text: String| {
        let home = text.parse::<Coordinates>().ok().map(|place| [place.latitude(), place.longitude()]);
        settings::change(|settings| settings.home = home);
        typed.set(text);
    };
    html! {
        <>
            <PlacePicker label="Measure from" example="Coordinates or locator" value={value.clone()} {on_change} />
            if let (Err(error), false) = (place, value.is_empty()) {
                <p class="quiet">{ format!("Not a place yet: {error}.") }</p>
            }
        </>
    }
}
