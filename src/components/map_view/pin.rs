//! What a map shows: pins with their tracks and shapes, a course, and marks.

use aprs_log::StationKind;
use aprs_packet::aprs::{Coordinates, Symbol};
use aprs_packet::text::escape;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::components::icon::icon;
use crate::components::symbol::{hue_of, icon_for};

/// Latitude and longitude.
pub type Point = [f64; 2];

pub fn point(place: Coordinates) -> Point {
    [place.latitude(), place.longitude()]
}

/// A line or an area that belongs to a pin.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Shape {
    /// Its class in `styles/components/map.css`.
    pub kind: &'static str,
    pub points: Vec<Point>,
    /// A CSS colour, in place of the one that its class gives.
    pub colour: Option<&'static str>,
    pub closed: bool,
    pub filled: bool,
}

/// A pin's claim to the room for a marker and a name, the strongest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Chosen,
    Emergency,
    Starred,
    #[default]
    Usual,
}

#[derive(Clone, Default, PartialEq)]
pub struct Pin {
    pub name: String,
    /// Written under the marker in place of the name.
    pub own_name: Option<String>,
    pub symbol: Option<Symbol>,
    pub kind: StationKind,
    pub rank: Rank,
    /// See [`aprs_log::Age::staleness`].
    pub staleness: u8,
    /// Never empty. The pin stands at its end.
    pub track: Vec<Point>,
    pub track_hue: usize,
    pub shapes: Vec<Shape>,
}

impl Pin {
    /// What only a pin with a marker or with shapes needs.
    pub(super) fn details(&self) -> Value {
        json!({
            "name": self.name,
            "label": escape(self.own_name.as_ref().unwrap_or(&self.name).as_bytes()),
            "icon": self.symbol.map_or(icon!("map-pin"), icon_for),
            "overlay": self.symbol.and_then(Symbol::overlay),
            "shapes": self.shapes,
        })
    }
}

/// Pins as `assets/map/pins.js` unpacks them. As JSON, thousands would take longer to pass than to draw.
pub(super) struct Packed {
    pub points: Vec<f64>,
    pub numbers: Vec<u32>,
}

impl Packed {
    pub fn of(pins: &[Pin]) -> Self {
        let mut packed = Self { points: Vec::new(), numbers: Vec::new() };
        for pin in pins {
            packed.points.extend_from_slice(pin.track.as_flattened());
            packed.numbers.extend_from_slice(&[
                pin.track.len() as u32,
                pin.rank as u32,
                hue_of(pin.kind) as u32,
                pin.track_hue as u32,
                pin.staleness.into(),
                (!pin.shapes.is_empty()).into(),
            ]);
        }
        packed
    }
}

/// A GPX or KML course. Its serde form is stored.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct CourseLayer {
    pub lines: Vec<Vec<Point>>,
    pub waypoints: Vec<NamedPoint>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct NamedPoint {
    pub name: String,
    pub place: Point,
}

/// A place that is no station.
#[derive(Clone, PartialEq, Serialize)]
pub struct Mark {
    /// Its class in `styles/components/map.css`. A fitted view takes in one that is `own`.
    pub kind: &'static str,
    pub place: Point,
}
