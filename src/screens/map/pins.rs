//! Turns stations into the map's pins.

use std::rc::Rc;

use aprs_log::{Assumptions, Fix, HeardStation, Landing, Stars, StationKind, TrackColours};

use super::census::Reference;
use super::shapes;
use crate::components::{Pin, Rank, point};
use crate::services::stars;

/// The latest stations that are drawn.
const MAX_DRAWN: usize = 20_000;
/// Fixes of a track that are drawn for a station that is not the chosen one.
const TAIL_LEN: usize = 100;
/// The balloons whose landings are drawn without being chosen.
const MAX_LANDINGS: usize = 10;

pub struct Styling<'a> {
    pub chosen: Option<&'a HeardStation>,
    pub stars: &'a Stars,
    pub reference: Reference,
    pub assumptions: Assumptions,
    /// The start of the filter's window.
    pub first_ms: Option<i64>,
}

impl Styling<'_> {
    /// The latest fixes that are within the filter's window, and always the last.
    fn tail_of<'a>(&self, station: &'a HeardStation) -> &'a [Fix] {
        let recent = station.track.iter().rev().take(TAIL_LEN).take_while(|fix| fix.time_ms >= self.first_ms);
        &station.track[station.track.len().saturating_sub(recent.count().max(1))..]
    }

    fn rank_of(&self, station: &HeardStation) -> Rank {
        if self.chosen.is_some_and(|chosen| std::ptr::eq(chosen, station)) {
            Rank::Chosen
        } else if station.is_in_emergency() {
            Rank::Emergency
        } else if self.stars.contains_key(&station.name) {
            Rank::Starred
        } else {
            Rank::Usual
        }
    }
}

/// `stations` are the latest first. The chosen station is drawn even if it is not among them.
pub fn of(stations: &[&HeardStation], styling: &Styling, colours: &mut TrackColours) -> Rc<[Pin]> {
    let ranked = stations.iter().map(|&station| (styling.rank_of(station), station));
    let (usual, mut favoured): (Vec<_>, Vec<_>) = ranked.partition(|&(rank, _)| rank == Rank::Usual);
    favoured.retain(|&(rank, _)| rank != Rank::Chosen);
    favoured.extend(styling.chosen.map(|chosen| (Rank::Chosen, chosen)));
    favoured.sort_by_key(|&(rank, _)| rank);

    let mut landing_count = 0;
    let pin = |(rank, station): (Rank, &HeardStation)| {
        let place = station.place()?;
        let is_chosen = rank == Rank::Chosen;
        let tail = if is_chosen { &station.track } else { styling.tail_of(station) };
        let may_land = is_chosen || (station.kind() == StationKind::Airborne && landing_count < MAX_LANDINGS);
        let landing = may_land.then(|| Landing::forecast(station, styling.assumptions).ok()).flatten();
        // An assumed landing has a wide circle, which would hide much of the map.
        let landing = landing.filter(|landing| is_chosen || landing.assumed.is_none());
        landing_count += usize::from(landing.is_some());
        Some(Pin {
            name: station.name.clone(),
            own_name: stars::own_name(styling.stars, &station.name).map(String::from),
            symbol: station.symbol,
            kind: station.kind(),
            rank,
            staleness: styling.reference.staleness_of(station),
            track: tail.iter().map(|fix| point(fix.coordinates)).collect(),
            track_hue: if tail.len() > 1 { colours.of(&station.name, place) } else { 0 },
            shapes: shapes::of(station, landing),
        })
    };
    favoured.into_iter().chain(usual).filter_map(pin).take(MAX_DRAWN).collect()
}
