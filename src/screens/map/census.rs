//! The stations that the filter and the replay leave on the map, and how long ago each was heard.

use std::cell::{RefCell, RefMut};

use aprs_log::{Age, HeardStation, Network, TrackColours};

use crate::services::filter::{self, Shown};
use crate::services::log::Log;
use crate::services::stars;
use crate::services::store::singleton;

/// A log that ends longer ago is of another day, whose stations are compared with its end and not with the present.
const RECENT_MS: i64 = 6 * 3_600_000;

/// Kept between visits, because a long log takes a second to read.
#[derive(Default)]
pub struct Cache {
    pub network: Network,
    pub colours: TrackColours,
    generation: u32,
}

/// The stations of a log, as they were at the end of the filter's window or at the packet that a replay has reached.
///
/// The window's start does not count, since a landing is predicted from the whole flight.
pub fn cache_of(log: &Log, shown: &Shown, turned_back: Option<usize>) -> RefMut<'static, Cache> {
    singleton!(fn cache() -> RefCell<Cache>);
    let mut cache = cache().borrow_mut();
    if cache.generation != log.generation() {
        *cache = Cache { generation: log.generation(), ..Cache::default() };
    }
    cache.network.catch_up(log.entries());
    let period = turned_back.map_or(shown.period, |last| shown.period.until(log.chronology().moment(last)));
    cache.network.limit_to(period.and_earlier());
    cache
}

/// Each station that has a packet among `packets`, which have passed the filter. The latest heard comes first.
pub fn stations<'a>(
    network: &'a Network,
    log: &Log,
    shown: &Shown,
    packets: &[usize],
) -> Vec<&'a HeardStation> {
    let mut stations = Vec::new();
    if shown.filter.is_set() {
        filter::stations_of(packets, |name| stations.extend(network.station(name)));
        // Others pass by having written to a starred station.
        stations.retain(|station| {
            !shown.filter.limits.starred_only || stars::current().contains_key(&station.name)
        });
    } else {
        stations.extend(network.stations());
    }
    stations.sort_by_cached_key(|station| std::cmp::Reverse(log.chronology().moment(station.last_entry)));
    stations
}

/// The time from which ages are counted.
#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    Present(i64),
    /// That which a replay has reached, or the end of an old log or of the filter's window.
    Past(i64),
}

impl Reference {
    pub fn of(log: &Log, shown: &Shown, turned_back: Option<usize>, now_ms: i64) -> Self {
        let is_within = |&&index: &&usize| shown.period.contains(log.chronology().moment(index));
        let times = log.chronology().order().iter().rev().filter(is_within);
        let latest_ms = times.filter_map(|&index| log.entries()[index].time_ms).next();
        let is_old = |&latest_ms: &i64| now_ms.saturating_sub(latest_ms) > RECENT_MS;
        let replayed_ms = turned_back.and_then(|last| log.entries()[last].time_ms);
        replayed_ms.or(latest_ms.filter(is_old)).map_or(Self::Present(now_ms), Self::Past)
    }

    pub fn age_of(self, heard_ms: i64) -> Age {
        let (Self::Present(reference_ms) | Self::Past(reference_ms)) = self;
        Age::between(heard_ms, reference_ms)
    }

    /// "91 min ago", or "91 min earlier".
    pub fn tell(self, heard_ms: i64) -> String {
        format!(
            "{} {}",
            self.age_of(heard_ms),
            if matches!(self, Self::Present(_)) { "ago" } else { "earlier" }
        )
    }

    pub fn staleness_of(self, station: &HeardStation) -> u8 {
        station.last_heard_ms.map_or(0, |heard_ms| self.age_of(heard_ms).staleness())
    }
}
