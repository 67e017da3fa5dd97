//! The Map screen: where stations are, and what each has said and measured.

mod example;
mod replay;
mod shapes;
mod station;

use std::cell::RefCell;

use aprs_log::{HeardStation, Network, Towns};
use aprs_packet::aprs::{Coordinates, Symbol};
use aprs_packet::text::escape;
use yew::prelude::*;

use crate::components::{MapPosition, MapView, Pin, PlacePicker, SymbolIcon, icon, icon_for};
use crate::platform::browser;
use crate::services::kept::scroll::{Edge, use_kept_scroll};
use crate::services::kept::{kept, use_kept};
use crate::services::log::{self, Bookmark, Log};
use crate::services::navigation::{Handover, Route, use_handover};
use crate::services::store::singleton;
use crate::services::{settings, towns};

/// The latest stations that are listed, and that are drawn.
const MAX_LISTED: usize = 200;
const MAX_DRAWN: usize = 3000;
/// Fixes of a track drawn for a station that is not the chosen one.
const TAIL: usize = 100;
/// Storing a position as JSON may change its last digit.
const SAME_PLACE_KM: f64 = 0.001;

/// The stations of the log, kept between visits because a long log takes seconds to read.
#[derive(Default)]
struct StationCache {
    network: Network,
    generation: u32,
    seen: usize,
}

impl StationCache {
    /// The stations as they were after the log's first `seen` packets.
    fn after(&mut self, log: &Log, seen: usize) -> &Network {
        if self.generation != log.generation() || seen < self.seen {
            self.network = Network::default();
        }
        self.generation = log.generation();
        self.seen = seen;
        self.network.catch_up(&log.entries()[..seen]);
        &self.network
    }
}

singleton!(fn cache() -> RefCell<StationCache>);
kept! {
    /// The name of the station whose details are shown.
    fn choice() -> Option<String>, "map.station", Tab
}
kept! {
    /// `None` until the user moves the map, which is fitted to the stations meanwhile.
    fn position() -> Option<MapPosition>, "map.position", Tab
}
kept! {
    /// The packet that a replay has reached. `None` follows the end of the log.
    fn turned_back() -> Option<Bookmark>, "map.replay", Tab
}
kept!(fn typed_home() -> String, "map.home", Draft);

/// Shows a station's details, or the list, and fits the map to that.
fn choose(name: Option<String>) {
    choice().set(name);
    position().set(None);
}

fn turn_back(packets_shown: Option<usize>) {
    turned_back().set(packets_shown.and_then(|count| Bookmark::of(count.saturating_sub(1))));
}

#[component]
pub fn MapScreen() -> Html {
    use_handover(Route::Map, |handover| {
        if let Handover::Map(name) = handover {
            turned_back().set(None);
            choose(Some(name));
        }
    });
    let is_loaded = log::use_is_loaded();
    let position = *use_kept(position());
    let log = log::use_current();
    let settings = settings::use_current();
    let chosen = use_kept(choice());
    let mut cache = cache().borrow_mut();
    let turned_back = use_kept(turned_back()).as_ref().and_then(|last| last.index_in(log.entries()));
    let side = use_kept_scroll(is_loaded.then(|| format!("map {:?}", *chosen)), Edge::Top);
    let len = log.entries().len();
    let shown = turned_back.map_or(len, |last| last + 1);
    let network = cache.after(&log, shown);
    let towns = towns::use_current(true);

    let mut latest: Vec<_> = network.stations().collect();
    latest.sort_by_key(|station| std::cmp::Reverse(station.last_entry));
    // The map fits its view again when the chosen station changes, and when the first position arrives.
    let focus = format!(
        "{:?} {is_loaded} {}",
        *chosen,
        turned_back.is_none() && latest.iter().all(|it| it.track.is_empty())
    );
    let chosen = chosen.as_ref().and_then(|name| network.station(name));
    let pin = |station: &HeardStation, is_chosen: bool| {
        let older = if is_chosen { 0 } else { station.track.len().saturating_sub(TAIL) };
        Pin::new(
            &station.name,
            station.symbol,
            station.track[older..].iter().map(|fix| fix.coordinates),
            is_chosen,
        )
        .map(|pin| pin.with(shapes::of(station)))
    };
    let others = latest.iter().filter(|station| chosen.is_none_or(|chosen| chosen.name != station.name));
    let pins: Vec<_> = chosen
        .and_then(|s| pin(s, true))
        .into_iter()
        .chain(others.filter_map(|s| pin(s, false)).take(MAX_DRAWN))
        .collect();
    let on_back = Callback::from(|_| choose(None));
    html! {
        <main class="map-screen fills">
            <section class="panel canvas">
                <MapView
                    {pins}
                    {focus}
                    max_fit_zoom=11
                    has_tiles={settings.map_tiles()}
                    on_tiles={settings::show_map_tiles}
                    on_pin={|name| choose(Some(name))}
                    {position}
                    on_move={|moved| self::position().set(Some(moved))}
                />
                if position.is_some() {
                    <button class="fit" onclick={|_| self::position().set(None)}>{ "Zoom to fit" }</button>
                }
                if len > 1 {
                    <replay::Replay
                        {len}
                        {shown}
                        when={log.entries()[shown - 1].time_ms.map(browser::when)}
                        on_change={turn_back}
                    />
                }
            </section>
            <section class="panel side" aria-label="Stations" ref={side}>
                if let Some(station) = chosen {
                    { station::view(station, network, log.entries(), &settings, &towns, on_back) }
                } else {
                    <h1>{ "Stations " }<span class="quiet">{ latest.len() }</span></h1>
                    <Home />
                    if is_loaded && latest.is_empty() {
                        <p class="empty">
                            { "No stations yet. " }
                            <a href="#/">{ "Listen, play the demo or import a log." }</a>
                        </p>
                        <button class="primary" onclick={|_| choose(Some(example::show()))}>
                            { "Show an example" }
                        </button>
                    }
                    <ul>
                        { for latest.iter().take(MAX_LISTED).map(|station| row(station, &settings, &towns)) }
                    </ul>
                    if latest.len() > MAX_LISTED {
                        <p class="quiet">
                            { format!("These are the latest {MAX_LISTED}. Search the packet list for the others.") }
                        </p>
                    }
                }
            </section>
        </main>
    }
}

fn row(station: &HeardStation, settings: &settings::Settings, towns: &Towns) -> Html {
    let place = station.track.last().map(|fix| fix.coordinates);
    let what = [
        station.symbol.map(|symbol| symbol.name().into()),
        place.and_then(|place| towns.describe(place, settings.units())),
        Some(escape(station.comment.trim().as_bytes())).filter(|comment| !comment.is_empty()),
    ];
    let name = station.name.clone();
    html! {
        <li>
            <button onclick={move |_| choose(Some(name.clone()))}>
                <SymbolIcon
                    icon={station.symbol.map_or(icon!("radio"), icon_for)}
                    overlay={station.symbol.and_then(Symbol::overlay)}
                />
                <strong>{ escape(station.name.as_bytes()) }</strong>
                <span class="quiet">{ place.and_then(|place| settings.range_to(place)) }</span>
                <span class="quiet">{ station.last_heard_ms.map(browser::when) }</span>
                <span class="what">{ what.into_iter().flatten().collect::<Vec<_>>().join(" · ") }</span>
            </button>
        </li>
    }
}

/// Where distances are measured from.
#[component]
fn Home() -> Html {
    let home = settings::use_current().home();
    let typed = use_kept(typed_home()).clone();
    // The position may have been set elsewhere since this was typed.
    let is_current = match (typed.parse::<Coordinates>(), home) {
        (Ok(typed), Some(home)) => typed.course_to(home).0 < SAME_PLACE_KM,
        (typed, home) => typed.is_err() && home.is_none(),
    };
    let value = if is_current { typed } else { home.map(|home| home.to_string()).unwrap_or_default() };
    let place = value.parse::<Coordinates>();
    let on_change = |text: String| {
        settings::set_home(text.parse().ok());
        typed_home().set(text);
    };
    html! {
        <>
            <PlacePicker
                label="My position"
                example="Coordinates or locator"
                value={value.clone()}
                {on_change}
            />
            if let (Err(error), false) = (place, value.is_empty()) {
                <p class="quiet">{ format!("This position cannot be read: {error}.") }</p>
            }
        </>
    }
}
