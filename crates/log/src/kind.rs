//! The few kinds into which the map and the filter sort some two hundred symbols.

use aprs_packet::aprs::{Payload, Symbol};
use serde::{Deserialize, Serialize};

pub(crate) const BALLOON: Symbol = Symbol { table: b'/', code: b'O' };

/// What sort of thing a station is, by the symbol of its latest position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum StationKind {
    /// On a road, on rails or on water.
    Vehicle,
    /// On foot, on a bicycle or on a horse.
    Person,
    /// A balloon, an aircraft or a spacecraft.
    Airborne,
    /// A weather station.
    Weather,
    /// A digipeater, a gateway or a repeater.
    Relay,
    /// A house.
    Home,
    /// An object or an item that is none of the above.
    Object,
    /// Any other station, and one that has sent no position.
    #[default]
    Other,
}

impl StationKind {
    /// Each kind, and its name in a key.
    pub const NAMED: [(Self, &str); 8] = [
        (Self::Vehicle, "Vehicles"),
        (Self::Person, "People"),
        (Self::Airborne, "Balloons, aircraft"),
        (Self::Weather, "Weather"),
        (Self::Relay, "Digipeaters, iGates"),
        (Self::Home, "Homes"),
        (Self::Object, "Objects"),
        (Self::Other, "Others"),
    ];

    /// Each kind's symbol codes, in the primary table and in the alternate one.
    const CODES: [(Self, &[u8], &[u8]); 6] = [
        (Self::Vehicle, b"(*<=>CFPRUYafjksuv", b">ksuv"),
        (Self::Person, b")[bep", b"K"),
        (Self::Airborne, b"'OSX^g", b"OS^"),
        (Self::Weather, b"W_", b"W_"),
        (Self::Relay, b"#&Imnr", b"#&08"),
        (Self::Home, b"-LMZlxy", b"-"),
    ];

    /// What a packet shows its subject to be. `None` if it has no position.
    pub(crate) fn of(payload: &Payload) -> Option<Self> {
        let Symbol { table, code } = payload.position()?.symbol;
        let has_code = |(_, primary, alternate): &&(Self, &[u8], &[u8])| {
            if table == b'/' { primary } else { alternate }.contains(&code)
        };
        let otherwise =
            if matches!(payload.innermost(), Payload::Object(_)) { Self::Object } else { Self::Other };
        Some(Self::CODES.iter().find(has_code).map_or(otherwise, |&(kind, ..)| kind))
    }

    /// The kind of a station that has sent no position.
    pub(crate) fn without_position(has_sent_weather: bool) -> Self {
        if has_sent_weather { Self::Weather } else { Self::Other }
    }
}
