//! Puts a station's fixes in the order in which it made them, which is not always that of their arrival.

use std::collections::BTreeMap;

use aprs_packet::aprs::{Coordinates, Timestamp};

use crate::chronology::COPY_SECONDS;

/// A stamp that is further back than this tells of a clock that is wrong, not of a packet that is late.
const LONGEST_DELAY_S: i64 = 3600;
const DAY_S: i64 = 86_400;

/// Where a station was.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    /// When the packet was received, in milliseconds since 1970.
    pub time_ms: Option<i64>,
    /// The time in the packet itself.
    pub stamp: Option<Timestamp>,
    /// The latitude and longitude.
    pub coordinates: Coordinates,
    /// The height above sea level, if it was sent.
    pub altitude_m: Option<f64>,
}

/// The difference between two times of day, the shorter way round.
fn shorter_way(seconds: i64) -> i64 {
    (seconds + DAY_S / 2).rem_euclid(DAY_S) - DAY_S / 2
}

impl Fix {
    fn second_of_day(&self) -> Option<i64> {
        let (hour, minute, second) = match self.stamp? {
            Timestamp::Time { hour, minute, second } => (hour, minute, second),
            Timestamp::Day { hour, minute, .. } | Timestamp::Date { hour, minute, .. } => (hour, minute, 0),
        };
        Some((i64::from(hour) * 60 + i64::from(minute)) * 60 + i64::from(second))
    }

    /// When it was made, by its own stamp if that has seconds and is believable, and else by its arrival.
    pub(crate) fn sent_ms(&self) -> Option<i64> {
        let arrived_s = self.time_ms?.div_euclid(1000);
        let delay_s = self.second_of_day().map(|stamped| shorter_way(arrived_s - stamped));
        let believed = delay_s.filter(|delay| self.has_seconds() && delay.abs() < LONGEST_DELAY_S);
        believed.map(|delay| (arrived_s - delay) * 1000).or(self.time_ms)
    }

    pub(crate) fn has_seconds(&self) -> bool {
        matches!(self.stamp, Some(Timestamp::Time { .. }))
    }

    /// `None` where the stamps cannot tell, since they say nothing of the day.
    fn stamped_seconds_since(&self, other: &Self) -> Option<i64> {
        let is_same_outing =
            self.arrival_seconds_since(other).is_none_or(|gap| gap.abs() < (DAY_S / 4) as f64);
        let seconds = shorter_way(self.second_of_day()? - other.second_of_day()?);
        (is_same_outing && seconds > -LONGEST_DELAY_S).then_some(seconds)
    }

    fn arrival_seconds_since(&self, other: &Self) -> Option<f64> {
        Some(self.time_ms?.saturating_sub(other.time_ms?) as f64 / 1000.0)
    }

    /// By the sender's own clock if it has seconds, since packets reach a log after uneven delays.
    pub(crate) fn seconds_since(&self, earlier: &Self) -> Option<f64> {
        let stamped = self.stamped_seconds_since(earlier).map(|seconds| seconds as f64);
        let precise = stamped.filter(|_| self.has_seconds() && earlier.has_seconds());
        precise.or(self.arrival_seconds_since(earlier)).or(stamped)
    }

    pub(crate) fn climb_m_s_since(&self, earlier: &Self) -> Option<f64> {
        let seconds = self.seconds_since(earlier).filter(|&seconds| seconds > 0.0)?;
        Some((self.altitude_m? - earlier.altitude_m?) / seconds)
    }

    fn is_stamped_before(&self, other: &Self) -> bool {
        self.stamped_seconds_since(other).is_some_and(|seconds| seconds < 0)
    }

    /// All but the time of arrival.
    fn content(&self) -> Content {
        let Self { coordinates, altitude_m, .. } = self;
        let bits = [coordinates.latitude(), coordinates.longitude(), altitude_m.unwrap_or(f64::NAN)]
            .map(f64::to_bits);
        (self.second_of_day(), bits)
    }
}

/// A fix's stamp as a second of the day, and the bits of its latitude, longitude and altitude.
type Content = (Option<i64>, [u64; 3]);

#[derive(PartialEq)]
pub(crate) enum Arrival {
    Newest,
    Late,
}

/// Makes a track of fixes that are given in the order of their arrival.
#[derive(Default)]
pub(crate) struct TrackBuilder {
    track: Vec<Fix>,
    /// When each fix in the track arrived.
    arrivals: BTreeMap<Content, Option<i64>>,
    /// The latest repeat of the last fix. With that fix, it shows how long the station stood still.
    end_of_stay: Option<Fix>,
}

impl TrackBuilder {
    /// Puts a fix in its place, unless it is there already. Some gateways hold a packet for many minutes.
    pub(crate) fn add(&mut self, fix: &Fix) -> Arrival {
        let content = fix.content();
        if let Some(last) = self.track.last().filter(|last| last.content() == content) {
            if fix.stamp.is_none()
                && fix.arrival_seconds_since(last).is_some_and(|seconds| seconds >= COPY_SECONDS)
            {
                self.end_of_stay = Some(fix.clone());
            }
            return Arrival::Newest;
        }
        if self.arrivals.get(&content).is_some_and(|&first_ms| is_copy(fix, first_ms)) {
            return Arrival::Late;
        }
        self.arrivals.insert(content, fix.time_ms);
        self.track.extend(self.end_of_stay.take());
        let later_count = self.track.iter().rev().take_while(|old| fix.is_stamped_before(old)).count();
        self.track.insert(self.track.len() - later_count, fix.clone());
        if later_count == 0 { Arrival::Newest } else { Arrival::Late }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.track.is_empty()
    }

    /// A station that has never moved has one fix.
    pub(crate) fn finish(mut self) -> Vec<Fix> {
        let has_moved = self.track.len() > 1;
        self.track.extend(self.end_of_stay.filter(|_| has_moved));
        self.track
    }
}

/// Whether a fix is a late copy of one with the same content, and not a station that has come back to a place.
fn is_copy(fix: &Fix, first_ms: Option<i64>) -> bool {
    let seconds = fix.time_ms.zip(first_ms).map(|(ms, first_ms)| ms.saturating_sub(first_ms) as f64 / 1000.0);
    match fix.stamp {
        Some(_) => seconds.is_none_or(|seconds| seconds < (DAY_S / 4) as f64),
        None => seconds.is_some_and(|seconds| seconds < COPY_SECONDS),
    }
}
