//! What the stations in a log have said: tracks, measurements and conversations.

use std::collections::BTreeMap;

use aprs_packet::aprs::{
    Coordinates, Definition, Detail, Message, MessageBody, Payload, Position, Quantity, Symbol, Telemetry,
    Weather, canonical,
};

use crate::track::{self, Arrival};
use crate::{Entry, Fix, Unit, Units};

/// One measurement over time.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// What is measured.
    pub name: String,
    /// Its unit: metric, unless the station chose it.
    pub unit: String,
    /// Whether the station chose the unit, in which case it is not to be converted.
    pub own_unit: bool,
    /// When each value arrived, if known, and the value.
    pub points: Vec<(Option<i64>, f64)>,
}

impl Series {
    /// Its unit, unless the station chose that.
    pub fn metric_unit(&self) -> Option<Unit> {
        Unit::with_symbol(&self.unit).filter(|_| !self.own_unit)
    }
}

/// A message, and what became of it.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct HeardMessage {
    pub time_ms: Option<i64>,
    pub from: String,
    pub to: String,
    pub text: String,
    pub id: Option<String>,
    /// True once acknowledged, and false once refused.
    pub accepted: Option<bool>,
}

/// A station or an object.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct HeardStation {
    pub name: String,
    pub symbol: Option<Symbol>,
    /// Its latest comment or status.
    pub comment: String,
    pub last_heard_ms: Option<i64>,
    /// Where its latest packet is in the log.
    pub last_entry: usize,
    /// Where its newest report is in the log. A packet that came late, or makes no sense, is not that.
    pub latest_report: usize,
    /// In the order in which it was there.
    pub track: Vec<Fix>,
    /// What its latest position adds: an area, a bearing, a sign.
    pub detail: Option<Detail>,
    weather: Vec<(Option<i64>, Weather)>,
    telemetry: Vec<(Option<i64>, Telemetry)>,
    names: Vec<String>,
    units: Vec<String>,
    equations: Vec<[f64; 3]>,
    bit_sense: Option<u8>,
}

impl HeardStation {
    /// Whether its track is more than a point.
    pub(crate) fn has_moved(&self) -> bool {
        self.track.windows(2).any(|pair| pair[0].coordinates != pair[1].coordinates)
    }

    /// Everything that it has measured, with its telemetry's names, units and equations applied.
    pub fn series(&self) -> Vec<Series> {
        let metric = |name: &str, unit: Unit, points| Series {
            name: name.into(),
            unit: unit.symbol(Units::Metric).into(),
            own_unit: false,
            points,
        };
        let heights: Vec<_> = self.track.iter().filter_map(|fix| Some((fix, fix.altitude_m?))).collect();
        let climb = heights.windows(2).filter_map(|pair| {
            let seconds = pair[1].0.seconds_since(pair[0].0).filter(|&seconds| seconds > 0.0)?;
            Some((pair[1].0.sent_ms(), (pair[1].1 - pair[0].1) / seconds))
        });
        let mut all = vec![
            metric(
                "Altitude",
                Unit::Metre,
                heights.iter().map(|(fix, metres)| (fix.sent_ms(), *metres)).collect(),
            ),
            metric("Climb rate", Unit::MetrePerSecond, climb.collect()),
        ];
        all.extend(Quantity::ALL.map(|quantity| {
            let points =
                self.weather.iter().filter_map(|(time, weather)| Some((*time, weather.get(quantity)?)));
            metric(quantity.name(), Unit::of(quantity), points.collect())
        }));
        all.extend((0..self.names.len().clamp(5, 13)).map(|channel| self.channel(channel)));
        all.retain(|series| !series.points.is_empty());
        all
    }

    fn channel(&self, channel: usize) -> Series {
        let [a, b, c] = self.equations.get(channel).copied().unwrap_or([0.0, 1.0, 0.0]);
        let value = |report: &Telemetry| match report.values.get(channel) {
            Some(raw) => raw.map(|x| (a * x + b) * x + c),
            None => report
                .bits
                .map(|bits| f64::from(!(bits ^ self.bit_sense.unwrap_or(0xFF)) >> (12 - channel) & 1)),
        };
        let name = self.names.get(channel).filter(|name| !name.is_empty()).cloned();
        Series {
            name: name.unwrap_or_else(|| format!("Channel {}", channel + 1)),
            unit: self.units.get(channel).cloned().unwrap_or_default(),
            own_unit: true,
            points: self
                .telemetry
                .iter()
                .filter_map(|(time, report)| Some((*time, value(report)?)))
                .collect(),
        }
    }

    fn define(&mut self, definition: &Definition) {
        match definition {
            Definition::Names(names) => self.names.clone_from(names),
            Definition::Units(units) => self.units.clone_from(units),
            Definition::Equations(equations) => self.equations.clone_from(equations),
            Definition::Bits(sense, _) => self.bit_sense = Some(*sense),
        }
    }

    /// Returns whether it is news.
    fn locate(&mut self, position: &Position, time_ms: Option<i64>) -> bool {
        let fix = Fix {
            time_ms,
            stamp: position.timestamp,
            coordinates: position.coordinates,
            altitude_m: position.altitude_m,
        };
        // Zeros come from a GPS with no fix, and would drag the track to the Gulf of Guinea.
        if fix.coordinates != Coordinates::default() && track::add(&mut self.track, fix) == Arrival::Late {
            return false;
        }
        (self.symbol, self.detail) = (Some(position.symbol), position.detail());
        if !position.comment.is_empty() {
            self.comment = position.remark();
        }
        true
    }
}

/// The stations and messages of a log.
#[derive(Default)]
pub struct Network {
    stations: BTreeMap<String, HeardStation>,
    messages: Vec<HeardMessage>,
    seen: usize,
}

impl<'a> FromIterator<&'a Entry> for Network {
    fn from_iter<T: IntoIterator<Item = &'a Entry>>(entries: T) -> Self {
        let mut network = Self::default();
        entries.into_iter().for_each(|entry| network.add(entry));
        network
    }
}

impl Network {
    /// Takes in the entries that a growing log has gained.
    pub fn catch_up(&mut self, log: &[Entry]) {
        log.iter().skip(self.seen).for_each(|entry| self.add(entry));
    }

    /// In order of name.
    pub fn stations(&self) -> impl Iterator<Item = &HeardStation> {
        self.stations.values()
    }

    /// One station.
    pub fn station(&self, name: &str) -> Option<&HeardStation> {
        self.stations.get(name)
    }

    /// A station's conversations, by who they are with.
    pub fn threads(&self, name: &str) -> BTreeMap<&str, Vec<&HeardMessage>> {
        let (name, mut threads) = (canonical(name), BTreeMap::<_, Vec<_>>::new());
        for heard in self.messages.iter().filter(|heard| heard.from == name || heard.to == name) {
            threads
                .entry(if heard.from == name { heard.to.as_str() } else { &heard.from })
                .or_default()
                .push(heard);
        }
        threads
    }

    fn station_mut(&mut self, name: &str) -> &mut HeardStation {
        self.stations
            .entry(name.into())
            .or_insert_with(|| HeardStation { name: name.into(), ..HeardStation::default() })
    }

    fn add(&mut self, entry: &Entry) {
        let (payload, time_ms, index) = (entry.reading().payload.innermost(), entry.time_ms, self.seen);
        self.seen += 1;
        let station = self.station_mut(entry.subject());
        (station.last_heard_ms, station.last_entry) = (time_ms.max(station.last_heard_ms), index);
        station.weather.extend(payload.weather().map(|weather| (time_ms, weather.clone())));
        let is_new = |report: &&Telemetry| station.telemetry.last().is_none_or(|(_, last)| last != *report);
        let report = payload.telemetry().filter(is_new);
        station.telemetry.extend(report.map(|report| (time_ms, report.clone())));
        let is_news = match (payload, payload.position()) {
            (Payload::Unknown(_), _) => station.track.is_empty(),
            (_, Some(position)) => station.locate(position, time_ms),
            (_, None) => true,
        };
        if is_news {
            station.latest_report = index;
        }
        match payload {
            Payload::Object(object) if !object.alive => station.track.clear(),
            Payload::Status(status) => station.comment.clone_from(&status.text),
            Payload::Message(message) => self.deliver(entry, message),
            _ => {}
        }
    }

    fn deliver(&mut self, entry: &Entry, message: &Message) {
        let (from, to) = (&canonical(entry.sender()), &canonical(&message.addressee));
        match &message.body {
            MessageBody::Ack(id) => self.answer(to, from, id, true),
            MessageBody::Reject(id) => self.answer(to, from, id, false),
            MessageBody::Text { text, id, reply_ack } => {
                reply_ack.iter().for_each(|id| self.answer(to, from, id, true));
                let is_retry = |old: &HeardMessage| {
                    let age_ms = entry.time_ms.zip(old.time_ms).map_or(0, |(now, then)| now - then);
                    age_ms < message.repeat_window_ms()
                        && (&old.from, &old.to, &old.id, &old.text) == (from, to, id, text)
                };
                if !self.messages.iter().rev().take(100).any(is_retry) {
                    let (from, to, text, id) = (from.clone(), to.clone(), text.clone(), id.clone());
                    self.messages.push(HeardMessage {
                        time_ms: entry.time_ms,
                        from,
                        to,
                        text,
                        id,
                        accepted: None,
                    });
                }
            }
            MessageBody::Definition(definition) => self.station_mut(&message.addressee).define(definition),
        }
    }

    fn answer(&mut self, from: &str, to: &str, id: &str, accepted: bool) {
        let asked = |heard: &&mut HeardMessage| {
            heard.from == from && heard.to == to && heard.id.as_deref() == Some(id)
        };
        if let Some(heard) = self.messages.iter_mut().rev().take(1000).find(asked) {
            heard.accepted = Some(accepted);
        }
    }
}
