//! Which packets of a log the user wants to see.

mod query;
mod search;

use std::collections::BTreeMap;

use aprs_packet::aprs::Payload;
pub use search::{Search, Wording};
use serde::{Deserialize, Serialize};

use crate::{Entry, Hearing, Period, StationKind};

/// The starred stations by name, each with the user's own name for it, which may be empty.
pub type Stars = BTreeMap<String, String>;

/// All that a packet has to satisfy. The default lets everything through.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// Words, callsigns and wildcards, as the manual describes them.
    pub search: String,
    /// The type of packet.
    pub category: Category,
    /// The rest.
    pub limits: Limits,
}

impl Filter {
    /// A filter of its parts.
    pub fn new(search: &str, category: Category, limits: Limits) -> Self {
        Self { search: search.trim().into(), category, limits }
    }

    /// Whether it could leave out any packet.
    pub fn is_set(&self) -> bool {
        *self != Self::default()
    }
}

/// The parts of a filter that concern times, stations and paths.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Limits {
    /// When it was heard.
    pub window: Window,
    /// Its station is of one of these kinds. Empty for any.
    pub kinds: Vec<StationKind>,
    /// How it was heard.
    pub directness: Directness,
    /// Whether it has to be from, about or to a starred station.
    pub starred_only: bool,
}

/// A stretch of time. A packet with no time is in none but `Any`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Window {
    /// All of the log.
    #[default]
    Any,
    /// Up to the present.
    LastMinutes(u32),
    /// The first and the last millisecond since 1970. `None` leaves that end open.
    Between(Option<i64>, Option<i64>),
}

impl Window {
    /// What it covers at some time.
    pub fn period(self, now_ms: i64) -> Period {
        match self {
            Self::Any => Period::ALL,
            Self::LastMinutes(minutes) => Period::between(Some(now_ms - 60_000 * i64::from(minutes)), None),
            Self::Between(first_ms, last_ms) => Period::between(first_ms, last_ms),
        }
    }
}

/// Which paths pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Directness {
    /// All.
    #[default]
    Any,
    /// [`Hearing::Direct`]
    Direct,
    /// That, or [`Hearing::PerhapsDirect`].
    PerhapsDirect,
}

impl Directness {
    pub(crate) fn allows(self, hearing: Hearing) -> bool {
        match self {
            Self::Any => true,
            Self::Direct => hearing == Hearing::Direct,
            Self::PerhapsDirect => matches!(hearing, Hearing::Direct | Hearing::PerhapsDirect),
        }
    }
}

/// A type of packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Category {
    /// Any.
    #[default]
    All,
    /// A station's own position.
    Positions,
    /// An object or an item.
    Objects,
    /// A message, an answer, a bulletin or a telemetry definition.
    Messages,
    /// With or without a position.
    Weather,
    /// In a packet of its own, or in a comment.
    Telemetry,
    /// A status report.
    Status,
    /// Any that breaks a rule of APRS.
    Faulty,
}

impl Category {
    /// Each category, and its name in a menu.
    pub const NAMED: [(Self, &str); 8] = [
        (Self::All, "All"),
        (Self::Positions, "Positions"),
        (Self::Objects, "Objects"),
        (Self::Messages, "Messages"),
        (Self::Weather, "Weather"),
        (Self::Telemetry, "Telemetry"),
        (Self::Status, "Status"),
        (Self::Faulty, "With warnings"),
    ];

    fn holds(self, entry: &Entry) -> bool {
        let payload = || entry.reading().payload.innermost();
        match self {
            Self::All => true,
            Self::Positions => matches!(payload(), Payload::Position(_)),
            Self::Objects => matches!(payload(), Payload::Object(_)),
            Self::Messages => matches!(payload(), Payload::Message(_)),
            Self::Weather => payload().weather().is_some(),
            Self::Telemetry => payload().telemetry().is_some(),
            Self::Status => matches!(payload(), Payload::Status(_)),
            Self::Faulty => !entry.reading().violations.is_empty(),
        }
    }
}
