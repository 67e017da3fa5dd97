//! What the stations in a log have said: tracks, measurements and conversations.

use std::collections::BTreeMap;

use aprs_packet::aprs::{
    Coordinates, Definition, Detail, Message, MessageBody, Payload, Position, Quantity, Reading, Symbol,
    Telemetry, Weather, canonical,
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
pub struct HeardMessage {
    /// When it was first heard, in milliseconds since 1970.
    pub time_ms: Option<i64>,
    /// The sender's callsign.
    pub from: String,
    /// The addressee.
    pub to: String,
    /// The text, without the message number.
    pub text: String,
    /// The message number, if the sender asked for an acknowledgement.
    pub id: Option<String>,
    /// True once acknowledged, and false once refused.
    pub accepted: Option<bool>,
}

/// A station or an object.
#[derive(Clone, Debug, Default)]
pub struct HeardStation {
    /// The callsign, or the name of the object or item.
    pub name: String,
    /// The symbol of its latest position.
    pub symbol: Option<Symbol>,
    /// Its latest comment or status.
    pub comment: String,
    /// When it was last heard, in milliseconds since 1970.
    pub last_heard_ms: Option<i64>,
    /// The index in the log of its latest packet.
    pub last_entry: usize,
    /// The index in the log of its newest report. Delayed positions and unreadable packets do not count.
    pub latest_report: usize,
    /// Its positions, in the order in which they were sent.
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

    /// Adds a position to the track. Returns false if it arrived late, after a newer one.
    fn locate(&mut self, position: &Position, reading: &Reading, time_ms: Option<i64>) -> bool {
        let fix = Fix {
            time_ms,
            stamp: position.timestamp,
            coordinates: position.coordinates,
            altitude_m: position.altitude_m,
        };
        // Zeros come from a GPS with no fix, and would drag the track to the Gulf of Guinea.
        if fix.coordinates != Coordinates::default() {
            let arrival = track::add(&mut self.track, fix);
            if arrival == Arrival::Late {
                return false;
            }
        }
        self.symbol = Some(position.symbol);
        self.detail = reading.details.first().cloned();
        if !position.comment.is_empty() {
            self.comment.clone_from(&reading.remark);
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
        for entry in entries {
            network.add(entry);
        }
        network
    }
}

impl Network {
    /// Takes in the entries that a growing log has gained.
    pub fn catch_up(&mut self, log: &[Entry]) {
        for entry in log.iter().skip(self.seen) {
            self.add(entry);
        }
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
        let name = canonical(name);
        let mut threads = BTreeMap::<_, Vec<_>>::new();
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

    /// Takes in one more entry.
    pub fn add(&mut self, entry: &Entry) {
        let payload = entry.reading().payload.innermost();
        let time_ms = entry.time_ms;
        let index = self.seen;
        self.seen += 1;
        let station = self.station_mut(entry.subject());
        station.last_heard_ms = time_ms.max(station.last_heard_ms);
        station.last_entry = index;
        station.weather.extend(payload.weather().map(|weather| (time_ms, weather.clone())));
        let is_new = |report: &&Telemetry| station.telemetry.last().is_none_or(|(_, last)| last != *report);
        let report = payload.telemetry().filter(is_new);
        station.telemetry.extend(report.map(|report| (time_ms, report.clone())));
        let is_newest_report = match (payload, payload.position()) {
            (Payload::Unknown(_), _) => station.track.is_empty(),
            (_, Some(position)) => station.locate(position, entry.reading(), time_ms),
            (_, None) => true,
        };
        if is_newest_report {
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
        let from = &canonical(entry.sender());
        let to = &canonical(&message.addressee);
        match &message.body {
            MessageBody::Ack(id) => self.answer(to, from, id, true),
            MessageBody::Reject(id) => self.answer(to, from, id, false),
            MessageBody::Text { text, id, reply_ack } => {
                if let Some(acknowledged_id) = reply_ack {
                    self.answer(to, from, acknowledged_id, true);
                }
                let is_retry = |old: &HeardMessage| {
                    let age_ms = entry.time_ms.zip(old.time_ms).map_or(0, |(now, then)| now - then);
                    age_ms < message.repeat_window_ms()
                        && (&old.from, &old.to, &old.id, &old.text) == (from, to, id, text)
                };
                if !self.messages.iter().rev().take(100).any(is_retry) {
                    self.messages.push(HeardMessage {
                        time_ms: entry.time_ms,
                        from: from.clone(),
                        to: to.clone(),
                        text: text.clone(),
                        id: id.clone(),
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
