//! Applies a filter to a log. Each packet is put into words once, so that another filter only has to scan those.

use std::collections::BTreeMap;

use aprs_packet::aprs::{Payload, canonical};

use super::query::{Term, fold_case};
use super::{Filter, Stars, Window};
use crate::moment::Stamper;
use crate::{Chronology, Entry, Hearing, Moment, StationKind, Towns, Units, summary_near};

/// How the user's list puts packets into words, since a search finds what the rows say.
#[non_exhaustive]
pub struct Wording<'a> {
    /// Of distances, speeds and weather.
    pub units: Units,
    /// For naming places.
    pub towns: &'a Towns,
    /// Gives the date and the time of day, for milliseconds since 1970.
    pub date_and_time: fn(i64) -> String,
}

impl<'a> Wording<'a> {
    /// A wording of its parts.
    pub fn new(units: Units, towns: &'a Towns, date_and_time: fn(i64) -> String) -> Self {
        Self { units, towns, date_and_time }
    }

    fn words_of(&self, entry: &Entry) -> String {
        let summary = summary_near(entry, self.units, self.towns);
        let time = entry.time_ms.map(self.date_and_time).unwrap_or_default();
        let faults = entry.signal_faults().join(" ").replace('_', " ");
        fold_case(&format!("{}\n{summary}\n{}\n{time}\n{faults}", entry.packet(), Hearing::of(entry)))
    }
}

/// A packet as it is searched. Stations are named by their place in [`Search::stations`].
struct Record {
    words: Box<str>,
    subject: usize,
    sender: usize,
    /// The gateway, for a third-party packet.
    source: usize,
    /// For a packet that is no message, this is the sender too.
    addressee: usize,
}

struct Station {
    name: String,
    folded_name: String,
    kind: StationKind,
    /// Of the position that gave the kind.
    placed_at: Option<Moment>,
}

/// Searches one growing log. Start a new one if entries are removed, or if the [`Wording`] changes.
#[derive(Default)]
pub struct Search {
    stamper: Stamper,
    records: Vec<Record>,
    stations: Vec<Station>,
    station_numbers: BTreeMap<String, usize>,
    /// What the verdicts are for.
    asked: (Filter, Stars),
    /// For each record, whether it passes all of the filter but its time window. A new packet so costs one test.
    verdicts: Vec<bool>,
}

impl Search {
    /// How many of the log's entries have been read. Only those can be found.
    pub fn read_count(&self) -> usize {
        self.records.len()
    }

    /// Reads up to `most` more of the log's entries.
    pub fn read(&mut self, log: &[Entry], wording: &Wording, most: usize) {
        for entry in log.iter().skip(self.records.len()).take(most) {
            let payload = entry.reading().payload.innermost();
            let subject = self.number_of(entry.station_name());
            let sender = self.number_of(canonical(entry.sender()));
            let source = self.number_of(canonical(&entry.packet().source));
            let addressee = match payload {
                Payload::Message(message) => self.number_of(canonical(&message.addressee)),
                _ => sender,
            };
            let moment = self.stamper.stamp(entry);
            self.learn_kind(subject, payload, moment);
            self.records.push(Record {
                words: wording.words_of(entry).into(),
                subject,
                sender,
                source,
                addressee,
            });
        }
    }

    /// The indices of the entries that pass a filter, oldest first.
    pub fn find(
        &mut self,
        log: &[Entry],
        chronology: &Chronology,
        filter: &Filter,
        stars: &Stars,
        now_ms: i64,
    ) -> Vec<usize> {
        if (&self.asked.0, &self.asked.1) != (filter, stars) {
            self.asked = (filter.clone(), stars.clone());
            self.verdicts.clear();
        }
        if self.verdicts.len() < self.records.len() {
            let judge = Judge::new(filter, stars, &self.stations);
            let unjudged = self.records.iter().zip(log).skip(self.verdicts.len());
            self.verdicts.extend(unjudged.map(|(record, entry)| judge.passes(record, entry)));
        }
        let window = filter.limits.window;
        let period = window.period(now_ms);
        let passes = |&index: &usize| {
            self.verdicts.get(index) == Some(&true)
                && (window == Window::Any || log[index].time_ms.is_some())
                && period.contains(chronology.moment(index))
                && filter.limits.directness.allows(chronology.hearing(log, index))
        };
        chronology.order().iter().copied().filter(passes).collect()
    }

    /// The names of the stations that some entries are about, each once.
    pub fn stations_of(&self, indices: &[usize]) -> impl Iterator<Item = &str> + use<'_> {
        let mut is_present = vec![false; self.stations.len()];
        for record in indices.iter().filter_map(|&index| self.records.get(index)) {
            is_present[record.subject] = true;
        }
        self.stations
            .iter()
            .zip(is_present)
            .filter_map(|(station, is_present)| is_present.then_some(&*station.name))
    }

    fn number_of(&mut self, name: String) -> usize {
        *self.station_numbers.entry(name).or_insert_with_key(|name| {
            let folded_name = fold_case(name);
            // A term that was looked for as text may name this station, and then means something else.
            if Term::all_of(&self.asked.0.search).iter().any(|term| term.is_name_of(&folded_name)) {
                self.verdicts.clear();
            }
            self.stations.push(Station {
                name: name.clone(),
                folded_name,
                kind: StationKind::Other,
                placed_at: None,
            });
            self.stations.len() - 1
        })
    }

    fn learn_kind(&mut self, number: usize, payload: &Payload, moment: Moment) {
        let station = &mut self.stations[number];
        let kind = match StationKind::of(payload) {
            Some(kind) if (Some(moment), kind) >= (station.placed_at, station.kind) => {
                station.placed_at = Some(moment);
                kind
            }
            None if station.placed_at.is_none() && payload.weather().is_some() => {
                StationKind::without_position(true)
            }
            _ => return,
        };
        if std::mem::replace(&mut station.kind, kind) != kind && !self.asked.0.limits.kinds.is_empty() {
            self.verdicts.clear();
        }
    }
}

/// A term, with what it means for each station.
struct Test {
    term: Term,
    /// For each station: whether the term names it, or occurs in the user's own name for it.
    is_for_station: Vec<bool>,
    /// A callsign that is in the log finds that station alone, and not each path or comment that has it.
    is_also_text: bool,
}

impl Test {
    fn new(term: Term, stars: &Stars, stations: &[Station]) -> Self {
        let mut is_for_station: Vec<_> = stations.iter().map(|it| term.is_name_of(&it.folded_name)).collect();
        let is_also_text = !is_for_station.contains(&true);
        for (is_for, station) in is_for_station.iter_mut().zip(stations) {
            *is_for |= stars.get(&station.name).is_some_and(|own_name| term.is_in(&fold_case(own_name)));
        }
        Self { term, is_for_station, is_also_text }
    }

    fn holds(&self, record: &Record) -> bool {
        record.concerns(&self.is_for_station) || (self.is_also_text && self.term.is_in(&record.words))
    }
}

impl Record {
    /// Whether it is about, from or to one of the stations that are marked.
    fn concerns(&self, is_marked: &[bool]) -> bool {
        [self.subject, self.sender, self.source, self.addressee].iter().any(|&station| is_marked[station])
    }
}

/// A filter, made ready for the stations of one log.
struct Judge<'a> {
    filter: &'a Filter,
    stations: &'a [Station],
    is_starred: Vec<bool>,
    /// A packet needs one of these, if there are any.
    alternatives: Vec<Test>,
    /// It needs all of these.
    requirements: Vec<Test>,
}

impl<'a> Judge<'a> {
    fn new(filter: &'a Filter, stars: &Stars, stations: &'a [Station]) -> Self {
        let tests = Term::all_of(&filter.search).into_iter().map(|term| Test::new(term, stars, stations));
        let (alternatives, requirements) = tests.partition(|test| test.term.names_stations);
        let is_starred = stations.iter().map(|station| stars.contains_key(&station.name)).collect();
        Self { filter, stations, is_starred, alternatives, requirements }
    }

    fn passes(&self, record: &Record, entry: &Entry) -> bool {
        let limits = &self.filter.limits;
        (limits.kinds.is_empty() || limits.kinds.contains(&self.stations[record.subject].kind))
            && (!limits.starred_only || record.concerns(&self.is_starred))
            && self.filter.category.holds(entry)
            && (self.alternatives.is_empty() || self.alternatives.iter().any(|test| test.holds(record)))
            && self.requirements.iter().all(|test| test.holds(record))
    }
}
