//! How well a receiver and its antenna hear: how far in each direction, through whom, and how much.

use std::collections::{BTreeMap, BTreeSet};

use aprs_packet::aprs::{Coordinates, Payload};

use crate::{Chronology, Directness, Entry, Hearing, StationKind};

const HOUR_MS: i64 = 3_600_000;
/// After a longer silence, the receiver is taken to have been off.
const LONGEST_SILENCE_MS: i64 = HOUR_MS;

/// How many packets came each way. Every copy of a packet counts, since each was a transmission.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// See [`Hearing::Direct`].
    pub direct: usize,
    /// See [`Hearing::PerhapsDirect`].
    pub perhaps_direct: usize,
    /// From a digipeater, named or not.
    pub digipeated: usize,
    /// See [`Hearing::ThirdParty`].
    pub third_party: usize,
    /// See [`Hearing::Internet`].
    pub internet: usize,
    /// See [`Hearing::Sent`].
    pub sent: usize,
}

impl Tally {
    /// Those that count as reception.
    pub fn received(&self) -> usize {
        self.direct + self.perhaps_direct + self.digipeated
    }

    fn count(&mut self, hearing: Hearing) {
        *match hearing {
            Hearing::Direct => &mut self.direct,
            Hearing::PerhapsDirect => &mut self.perhaps_direct,
            Hearing::Via(_) | Hearing::ViaUnnamed => &mut self.digipeated,
            Hearing::ThirdParty => &mut self.third_party,
            Hearing::Internet => &mut self.internet,
            Hearing::Sent => &mut self.sent,
        } += 1;
    }
}

/// The farthest that a station was heard directly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// The callsign.
    pub station: String,
    /// By its symbol in that packet.
    pub kind: StationKind,
    /// From the receiver.
    pub km: f64,
    /// From the receiver, clockwise from true north.
    pub bearing_deg: f64,
    /// If it was sent.
    pub altitude_m: Option<f64>,
}

/// The packets that one digipeater was the last to repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// `None` for all those that gave no callsign.
    pub digipeater: Option<String>,
    /// How many.
    pub count: usize,
}

/// A report on some of a log's packets.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reception {
    /// All of the packets.
    pub tally: Tally,
    /// How many stations were heard directly, with or without a position.
    pub direct_station_count: usize,
    /// For each of [`SECTORS`](Self::SECTORS), clockwise from the one about north: the farthest heard directly.
    pub range_km: [Option<f64>; Self::SECTORS],
    /// Each station that gave its own position directly, the farthest first.
    pub reaches: Vec<Reach>,
    /// The busiest first.
    pub shares: Vec<Share>,
    /// The packets received in each hour that had any, by its start in milliseconds since 1970.
    pub hours: BTreeMap<i64, Tally>,
    /// From the first packet received to the last, less each silence of over an hour.
    pub listening_hours: f64,
}

impl Reception {
    /// The parts into which the compass is divided.
    pub const SECTORS: usize = 16;

    /// A report on the entries at `indices`, which are oldest first.
    ///
    /// Distances are from `home`, and are of the packets that `direct` allows.
    pub fn of(
        log: &[Entry],
        chronology: &Chronology,
        indices: &[usize],
        home: Option<Coordinates>,
        direct: Directness,
    ) -> Self {
        let mut report = Self::default().listening_during(log, indices);
        let mut direct_stations = BTreeSet::new();
        let mut reaches = BTreeMap::<String, Reach>::new();
        let mut repeats = BTreeMap::<Option<&str>, usize>::new();

        for &index in indices {
            let entry = &log[index];
            let hearing = chronology.hearing(log, index);
            report.tally.count(hearing);
            match hearing {
                Hearing::Sent | Hearing::ThirdParty | Hearing::Internet => continue,
                Hearing::Via(digipeater) => *repeats.entry(Some(digipeater)).or_default() += 1,
                Hearing::ViaUnnamed => *repeats.entry(None).or_default() += 1,
                Hearing::Direct | Hearing::PerhapsDirect if direct.allows(hearing) => {
                    direct_stations.insert(entry.sender());
                    if let Some(reach) = home.and_then(|home| Reach::of(entry, home)) {
                        report.extend_range(&reach);
                        if reaches.get(&reach.station).is_none_or(|known| reach.km > known.km) {
                            reaches.insert(reach.station.clone(), reach);
                        }
                    }
                }
                Hearing::Direct | Hearing::PerhapsDirect => {}
            }
            if let Some(time_ms) = entry.time_ms {
                report
                    .hours
                    .entry(time_ms.saturating_sub(time_ms.rem_euclid(HOUR_MS)))
                    .or_default()
                    .count(hearing);
            }
        }
        report.direct_station_count = direct_stations.len();
        report.reaches = reaches.into_values().collect();
        report.reaches.sort_by(|a, b| b.km.total_cmp(&a.km));
        let share =
            |(name, count): (Option<&str>, usize)| Share { digipeater: name.map(String::from), count };
        report.shares = repeats.into_iter().map(share).collect();
        report.shares.sort_by_key(|share| std::cmp::Reverse(share.count));
        report
    }

    /// Takes the hours of listening from other entries: those of the period, before a filter has left some out.
    pub fn listening_during(self, log: &[Entry], indices: &[usize]) -> Self {
        let is_received = |entry: &&Entry| {
            !matches!(Hearing::of(entry), Hearing::Sent | Hearing::ThirdParty | Hearing::Internet)
        };
        let times: Vec<_> = indices
            .iter()
            .map(|&index| &log[index])
            .filter(is_received)
            .filter_map(|it| it.time_ms)
            .collect();
        let silences = times.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        let listening_ms: i64 = silences.filter(|&silence_ms| silence_ms <= LONGEST_SILENCE_MS).sum();
        Self { listening_hours: listening_ms as f64 / HOUR_MS as f64, ..self }
    }

    /// The median of the [`reaches`](Self::reaches).
    pub fn median_km(&self) -> Option<f64> {
        let nearer = self.reaches.get(self.reaches.len() / 2)?;
        Some(nearer.km.midpoint(self.reaches[(self.reaches.len() - 1) / 2].km))
    }

    /// The mean of some of the packets that have a time, for each hour of listening. `None` for under ten minutes.
    pub fn hourly(&self, count: impl Fn(&Tally) -> usize) -> Option<f64> {
        let total: usize = self.hours.values().map(count).sum();
        (self.listening_hours >= 1.0 / 6.0).then(|| total as f64 / self.listening_hours)
    }

    fn extend_range(&mut self, reach: &Reach) {
        let sector = (reach.bearing_deg * Self::SECTORS as f64 / 360.0).round() as usize % Self::SECTORS;
        let range_km = self.range_km[sector].get_or_insert(reach.km);
        *range_km = range_km.max(reach.km);
    }
}

impl Reach {
    /// An object's position says nothing of where its sender is, and zeros are a GPS with no fix.
    fn of(entry: &Entry, home: Coordinates) -> Option<Self> {
        let payload = &entry.reading().payload;
        let Payload::Position(position) = payload else { return None };
        let (km, bearing_deg) = home.course_to(position.coordinates);
        (position.coordinates != Coordinates::default()).then(|| Self {
            station: entry.station_name(),
            kind: StationKind::of(payload).unwrap_or_default(),
            km,
            bearing_deg,
            altitude_m: position.altitude_m,
        })
    }
}
