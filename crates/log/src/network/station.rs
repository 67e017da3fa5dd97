//! One station, as its packets describe it.

use aprs_packet::aprs::{Coordinates, Detail, Symbol};

use super::report::{Content, Placing, Report};
use super::series::{Definitions, Measurements, Series};
use crate::flight::believed_fixes;
use crate::kind::BALLOON;
use crate::track::{Arrival, TrackBuilder};
use crate::{Fix, StationKind};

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
    kind: Option<StationKind>,
    is_object: bool,
    is_in_emergency: bool,
    last_placed_ms: Option<i64>,
    measurements: Measurements,
}

impl HeardStation {
    /// `reports` are in order of time.
    pub(super) fn of(name: &str, reports: &[&Report], definitions: Definitions) -> Self {
        let mut station =
            Self { name: name.into(), measurements: Measurements::new(definitions), ..Self::default() };
        let mut track = TrackBuilder::default();
        for report in reports {
            station.last_heard_ms = station.last_heard_ms.max(report.time_ms);
            station.last_entry = report.index;
            station.measurements.add(report);
            let is_newest_report = match &report.content {
                Content::Position(placing) => station.locate(placing, &mut track),
                Content::Killed => {
                    track = TrackBuilder::default();
                    station.is_object = true;
                    station.is_in_emergency = false;
                    true
                }
                Content::Status(text) => {
                    station.comment.clone_from(text);
                    true
                }
                Content::Unreadable => track.is_empty(),
                Content::Other => true,
            };
            if is_newest_report {
                station.latest_report = report.index;
            }
        }
        Self { track: track.finish(), ..station }
    }

    /// What sort of thing it is.
    pub fn kind(&self) -> StationKind {
        self.kind.unwrap_or(StationKind::without_position(self.measurements.has_weather()))
    }

    /// Whether it is an object or an item that another station has put on the map.
    pub fn is_object(&self) -> bool {
        self.is_object
    }

    /// Whether its latest position declares an emergency.
    pub fn is_in_emergency(&self) -> bool {
        self.is_in_emergency
    }

    /// Where it last was.
    pub fn place(&self) -> Option<Coordinates> {
        self.track.last().map(|fix| fix.coordinates)
    }

    /// When it last gave that place, in milliseconds since 1970. It may have sent other packets since.
    pub fn last_placed_ms(&self) -> Option<i64> {
        self.last_placed_ms
    }

    /// Whether its track is more than a point.
    pub fn has_moved(&self) -> bool {
        self.track.windows(2).any(|pair| pair[0].coordinates != pair[1].coordinates)
    }

    /// That of its last position. For a balloon, it is the last altitude that can be right.
    pub fn altitude_m(&self) -> Option<f64> {
        self.credible_fixes().last()?.altitude_m
    }

    /// Between that position and the one before, if both have an altitude. It is negative in a fall.
    pub fn climb_m_s(&self) -> Option<f64> {
        let [before, last] = *self.credible_fixes().last_chunk()?;
        last.climb_m_s_since(before)
    }

    /// Its track, and for a balloon only the fixes whose altitudes can be right.
    fn credible_fixes(&self) -> Vec<&Fix> {
        if self.symbol == Some(BALLOON) { believed_fixes(&self.track) } else { self.track.iter().collect() }
    }

    /// Everything that it has measured, with its telemetry's names, units and equations applied.
    ///
    /// A balloon's altitudes that cannot be right are left out.
    pub fn series(&self) -> Vec<Series> {
        self.measurements.series(self.credible_fixes())
    }

    /// Adds a position to the track. Returns false if it arrived late, after a newer one.
    fn locate(&mut self, placing: &Placing, track: &mut TrackBuilder) -> bool {
        // Zeros come from a GPS with no fix, and would drag the track to the Gulf of Guinea.
        if placing.fix.coordinates != Coordinates::default() {
            if track.add(&placing.fix) == Arrival::Late {
                return false;
            }
            self.last_placed_ms = placing.fix.time_ms;
        }
        self.symbol = Some(placing.symbol);
        self.kind = Some(placing.kind);
        self.is_object = placing.is_object;
        self.is_in_emergency = placing.is_emergency;
        self.detail.clone_from(&placing.detail);
        if let Some(comment) = &placing.comment {
            self.comment.clone_from(comment);
        }
        true
    }
}
