//! What one packet adds to the knowledge of its station.

use std::hash::{DefaultHasher, Hash, Hasher};

use aprs_packet::aprs::{Coordinates, Detail, Payload, Symbol, Telemetry, Weather};

use crate::emergencies::declares_emergency;
use crate::{Entry, Fix, Moment, StationKind};

/// Orders packets by time, and those of one time by what they say, never by their place in the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Order {
    pub moment: Moment,
    digest: u64,
}

impl Order {
    pub fn of(entry: &Entry, moment: Moment) -> Self {
        let packet = entry.packet();
        let mut hasher = DefaultHasher::new();
        for text in [&packet.source, &packet.destination].into_iter().chain(&packet.path) {
            text.hash(&mut hasher);
        }
        // `Hash` for a slice adds its length as a `usize`, which would differ between the page and the command.
        hasher.write(&packet.info);
        Self { moment, digest: hasher.finish() }
    }
}

pub(super) struct Report {
    pub order: Order,
    /// Of the packet in the log.
    pub index: usize,
    pub time_ms: Option<i64>,
    pub content: Content,
    pub weather: Option<Box<Weather>>,
    pub telemetry: Option<Box<Telemetry>>,
}

pub(super) enum Content {
    Position(Box<Placing>),
    /// An object is taken off the map.
    Killed,
    Status(String),
    Unreadable,
    Other,
}

pub(super) struct Placing {
    pub fix: Fix,
    pub symbol: Symbol,
    pub kind: StationKind,
    pub detail: Option<Detail>,
    pub comment: Option<String>,
    pub is_object: bool,
    pub is_emergency: bool,
}

impl Report {
    pub fn of(entry: &Entry, index: usize, order: Order) -> Self {
        let reading = entry.reading();
        let payload = reading.payload.innermost();
        let content = match (payload, payload.position()) {
            (Payload::Object(object), _) if !object.alive => Content::Killed,
            (Payload::Status(status), _) => Content::Status(status.text.clone()),
            (Payload::Unknown(_), _) => Content::Unreadable,
            (_, None) => Content::Other,
            (_, Some(position)) => Content::Position(Box::new(Placing {
                fix: Fix {
                    time_ms: entry.time_ms,
                    stamp: position.timestamp,
                    coordinates: position.coordinates,
                    altitude_m: position.altitude_m,
                },
                symbol: position.symbol,
                kind: StationKind::of(payload).unwrap_or_default(),
                detail: reading.details.first().cloned(),
                comment: (!position.comment.is_empty()).then(|| reading.remark.clone()),
                is_object: matches!(payload, Payload::Object(_)),
                is_emergency: declares_emergency(payload),
            })),
        };
        Self {
            order,
            index,
            time_ms: entry.time_ms,
            content,
            weather: payload.weather().cloned().map(Box::new),
            telemetry: payload.telemetry().cloned().map(Box::new),
        }
    }

    fn place(&self) -> Option<Coordinates> {
        let Content::Position(placing) = &self.content else { return None };
        Some(placing.fix.coordinates)
    }
}

/// Puts a station's reports in order of time.
///
/// A log whose times are whole minutes may have several positions at one time. Those go by their distance from
/// the position before, so that a track does not zigzag.
pub(super) fn sort(reports: &mut [&Report]) {
    reports.sort_by_key(|report| report.order);
    let mut previous: Option<Coordinates> = None;
    for together in reports.chunk_by_mut(|a, b| a.order.moment == b.order.moment) {
        if let Some(previous) = previous {
            let km = |report: &Report| report.place().map_or(0.0, |place| previous.course_to(place).0);
            together.sort_by(|a, b| km(a).total_cmp(&km(b)));
        }
        previous = together.iter().rev().find_map(|report| report.place()).or(previous);
    }
}
