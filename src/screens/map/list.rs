//! The list of stations.

use aprs_log::{HeardStation, Stars, Towns};
use aprs_packet::aprs::{Coordinates, Symbol};
use aprs_packet::text::escape;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::census::Reference;
use super::place::choose;
use crate::components::{Select, SymbolIcon, hue_of, icon, icon_for};
use crate::platform::browser;
use crate::services::kept::{kept, use_kept};
use crate::services::settings::Settings;
use crate::services::stars;

/// So many stations are listed at first, and added by each press of the button below them.
const PAGE_LEN: usize = 60;
/// Each step of a replay may change every row.
const REPLAY_PAGE_LEN: usize = 15;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Sort {
    #[default]
    Latest,
    Name,
    Nearest,
    Farthest,
    Kind,
    Starred,
}

impl Sort {
    const NAMED: [(Self, &str); 6] = [
        (Self::Latest, "Latest first"),
        (Self::Name, "By name"),
        (Self::Nearest, "Nearest first"),
        (Self::Farthest, "Farthest first"),
        (Self::Kind, "By kind"),
        (Self::Starred, "Starred first"),
    ];
}

/// How the user has arranged the list.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Arrangement {
    sort: Sort,
    extra_pages: usize,
}

kept!(fn arrangement() -> Arrangement, "map.list", Tab);

#[hook]
pub fn use_arrangement() -> Arrangement {
    *use_kept(arrangement())
}

/// All that a row needs besides its station.
pub struct Rows<'a> {
    pub arrangement: Arrangement,
    pub settings: &'a Settings,
    pub towns: &'a Towns,
    pub stars: &'a Stars,
    pub origin: Option<Coordinates>,
    pub reference: Reference,
}

impl Rows<'_> {
    pub fn sort_menu(&self) -> Html {
        let sort = self.arrangement.sort;
        html! {
            <Select<Sort>
                label="Sort"
                options={Sort::NAMED.map(|(sort, name)| (sort, name.to_string())).to_vec()}
                value={sort}
                on_change={|sort| arrangement().set(Arrangement { sort, extra_pages: 0 })}
            />
        }
    }

    /// `stations` are the latest first.
    pub fn view(&self, mut stations: Vec<&HeardStation>, is_replay: bool) -> Html {
        self.sort(&mut stations);
        let first_page_len = if is_replay { REPLAY_PAGE_LEN } else { PAGE_LEN };
        let listed_count =
            PAGE_LEN.saturating_mul(self.arrangement.extra_pages).saturating_add(first_page_len);
        let needs_origin = matches!(self.arrangement.sort, Sort::Nearest | Sort::Farthest);
        html! {
            <>
                if needs_origin && self.origin.is_none() {
                    <p class="hint">{ "Enter your position to sort by distance." }</p>
                }
                if let (Reference::Past(time_ms), false) = (self.reference, stations.is_empty()) {
                    <p class="hint">{ format!("Ages are counted from {}.", browser::when(time_ms)) }</p>
                }
                <ul>{ for stations.iter().take(listed_count).map(|station| self.row(station)) }</ul>
                if stations.len() > listed_count {
                    <button onclick={|_| arrangement().update(|it| it.extra_pages += 1)}>
                        { format!("List more of the other {}", stations.len() - listed_count) }
                    </button>
                }
            </>
        }
    }

    fn sort(&self, stations: &mut [&HeardStation]) {
        let metres =
            |station: &HeardStation| Some((1000.0 * self.origin?.course_to(station.place()?).0) as i64);
        match self.arrangement.sort {
            Sort::Latest => {}
            Sort::Name => stations.sort_by_key(|&station| &station.name),
            Sort::Nearest => stations.sort_by_cached_key(|station| metres(station).unwrap_or(i64::MAX)),
            Sort::Farthest => stations.sort_by_cached_key(|station| -metres(station).unwrap_or(-1)),
            Sort::Kind => stations.sort_by_cached_key(|station| station.kind() as i64),
            Sort::Starred => {
                stations.sort_by_cached_key(|station| -i64::from(self.stars.contains_key(&station.name)))
            }
        }
    }

    fn row(&self, station: &HeardStation) -> Html {
        let place = station.place();
        let what = [
            stars::own_name(self.stars, &station.name).map(String::from),
            (station.is_object() && place.is_none()).then(|| "taken off the map".into()),
            station.symbol.map(|symbol| symbol.name().into()),
            place.and_then(|place| self.towns.describe(place, self.settings.units())),
            Some(escape(station.comment.trim().as_bytes())).filter(|comment| !comment.is_empty()),
        ];
        let range = self.origin.zip(place).map(|(origin, place)| self.settings.range_between(origin, place));
        let look = format!("hue-{} stale-{}", hue_of(station.kind()), self.reference.staleness_of(station));
        let name = station.name.clone();
        html! {
            <li>
                <button class={look} onclick={move |_| choose(Some(name.clone()))}>
                    <SymbolIcon
                        icon={station.symbol.map_or(icon!("radio"), icon_for)}
                        overlay={station.symbol.and_then(Symbol::overlay)}
                    />
                    <span class="who">
                        <strong>{ escape(station.name.as_bytes()) }</strong>
                        if self.stars.contains_key(&station.name) {
                            <span class="star" role="img" aria-label="starred">{ "★" }</span>
                        }
                        if station.is_in_emergency() {
                            <span class="badge error">{ "emergency" }</span>
                        }
                        <span class="quiet">{ range }</span>
                    </span>
                    <span class="quiet">{ station.last_heard_ms.map(|ms| self.reference.tell(ms)) }</span>
                    <span class="what">{ what.into_iter().flatten().collect::<Vec<_>>().join(" · ") }</span>
                </button>
            </li>
        }
    }
}
