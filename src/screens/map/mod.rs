//! The Map screen: where stations are, what each has said and measured, and how well they are heard.

mod assumptions;
mod canvas;
mod census;
mod chase;
mod course;
mod example;
mod filtering;
mod list;
mod pins;
mod place;
mod replay;
mod report;
mod shapes;
mod sheet;
mod station;
mod whereabouts;

use std::rc::Rc;

use aprs_log::HeardStation;
use census::{Cache, Reference};
use place::{choice, choose, turned_back};
pub use report::ReceptionScreen;
use yew::prelude::*;

use crate::components::use_cover;
use crate::platform::browser;
use crate::services::clock::use_now_ms;
use crate::services::filter::{self, Shown};
use crate::services::kept::scroll::{Edge, use_kept_scroll};
use crate::services::kept::use_kept;
use crate::services::log::{self, Bookmark};
use crate::services::navigation::{Handover, Route, use_handover};
use crate::services::{settings, stars, towns};

/// How often the stations' ages are brought up to date.
const AGEING_S: u32 = 10;

#[component]
pub fn MapScreen() -> Html {
    use_handover(Route::Map, |handover| {
        if let Handover::Map(name) = handover {
            turned_back().set(None);
            choose(Some(name));
        }
    });
    whereabouts::use_watch();
    let is_loaded = log::use_is_loaded();
    let log = log::use_current();
    let shown = filter::use_shown();
    let settings = settings::use_current();
    let stars = stars::use_current();
    let towns = towns::use_current(true);
    let assumptions = assumptions::use_current();
    let arrangement = list::use_arrangement();
    let now_ms = use_now_ms(Some(AGEING_S));
    let chosen_name = use_kept(choice()).clone();
    let on_back = use_cover(chosen_name.is_some(), browser::is_wide, || choose(None));
    let scroller = use_kept_scroll(is_loaded.then(|| format!("map {chosen_name:?}")), Edge::Top);
    let turned_back = use_kept(turned_back()).as_ref().and_then(|last| last.index_in(log.entries()));

    let replayed_len = turned_back
        .map(|last| shown.packets.partition_point(|&index| !log.chronology().is_after(index, last)));
    let packets = &shown.packets[..replayed_len.unwrap_or(shown.packets.len())];
    let mut cache = census::cache_of(&log, &shown, turned_back);
    let Cache { network, colours, .. } = &mut *cache;
    let stations = census::stations(network, &log, &shown, packets);
    let chosen = chosen_name.as_ref().and_then(|name| network.station(name));
    let reference = Reference::of(&log, &shown, turned_back, now_ms);
    let styling =
        pins::Styling { chosen, stars: &stars, reference, assumptions, first_ms: shown.period.first_ms() };
    let pins = pins::of(&stations, &styling, colours);

    // The view is fitted to another filter, to the first position, and to each new one of the chosen station.
    let latest = turned_back.is_none().then(|| (pins.is_empty(), chosen.and_then(HeardStation::place)));
    let focus = format!("{chosen_name:?} {is_loaded} {latest:?} {:?} {:?}", shown.filter, shown.searched_pct);
    let replayed_ms = turned_back.and_then(|last| log.entries()[last].time_ms);
    let reached_ms = replayed_ms.or_else(|| log.entries()[*packets.last()?].time_ms);
    let units = settings.units();
    let (heading, body) = if let Some(station) = chosen {
        let early_end = filtering::early_end_notice(&log, &shown);
        let log = log.entries();
        let details = station::Details {
            station,
            network,
            log,
            units,
            towns: &towns,
            stars: &stars,
            assumptions,
            replayed_ms,
        };
        (details.heading(on_back), html!(<>{ early_end }{ details.body() }</>))
    } else {
        let origin = whereabouts::origin();
        let rows =
            list::Rows { arrangement, settings: &settings, towns: &towns, stars: &stars, origin, reference };
        let lack = (is_loaded && stations.is_empty())
            .then(|| why_empty(log.entries().is_empty(), turned_back.is_some()));
        (
            list_heading(stations.len(), &rows),
            html!(<><whereabouts::Home />{ lack }{ rows.view(stations, turned_back.is_some()) }</>),
        )
    };
    html! {
        <main class={classes!("map-screen", "stations", "fills", chosen.is_some().then_some("has-chosen"))}>
            { filtering::links(&Route::Map) }
            <section class="panel canvas">
                <canvas::Canvas
                    {pins}
                    {focus}
                    is_replay={turned_back.is_some()}
                    chosen_place={chosen.and_then(HeardStation::place)}
                />
                if shown.packets.len() > 1 || turned_back.is_some() {
                    <replay::Replay
                        len={shown.packets.len()}
                        shown={packets.len()}
                        when={reached_ms.map(browser::when)}
                        on_change={turning_back(shown.clone())}
                    />
                }
            </section>
            <sheet::Sheet>{ heading }<div class="scroller" ref={scroller}>{ body }</div></sheet::Sheet>
        </main>
    }
}

/// Takes the number of the filter's packets to show, or `None` for all.
fn turning_back(shown: Rc<Shown>) -> Callback<Option<usize>> {
    Callback::from(move |count: Option<usize>| {
        let last = count.and_then(|count| shown.packets.get(count.saturating_sub(1)));
        turned_back().set(last.and_then(|&index| Bookmark::of(index)));
    })
}

fn list_heading(count: usize, rows: &list::Rows) -> Html {
    html! {
        <>
            <div class="toolbar heading">
                <h1>{ "Stations " }<span class="quiet">{ count }</span></h1>
                { rows.sort_menu() }
            </div>
            <filtering::Filtering />
        </>
    }
}

fn why_empty(is_log_empty: bool, is_replay: bool) -> Html {
    html! {
        if is_log_empty {
            <p class="empty">
                { "No stations yet. " }
                <a href="#/">{ "Listen, play the demo or import a log." }</a>
            </p>
            <button class="primary" onclick={|_| choose(Some(example::show()))}>{ "Show an example" }</button>
        } else if is_replay {
            <p class="empty">
                { "No station that passes the filter had been heard by this time of the replay." }
            </p>
        } else {
            <p class="empty">{ "No station passes the filter." }</p>
            <button onclick={|_| filter::clear()}>{ "Show all stations" }</button>
        }
    }
}
