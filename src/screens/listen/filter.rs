//! Which packets the list shows.

use aprs_log::Entry;
use aprs_packet::aprs::Payload;
use serde::{Deserialize, Serialize};

use crate::services::log::Log;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Category {
    #[default]
    All,
    Positions,
    Objects,
    Messages,
    Weather,
    Telemetry,
    Status,
    Faulty,
}

impl Category {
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

/// The entries that pass a filter. A new packet costs one test, not a search of the whole log.
#[derive(Default)]
pub struct Matches {
    asked: (u32, Category, String),
    tested: usize,
    found: Vec<usize>,
}

impl Matches {
    /// Places in the log, oldest first. Every word of `search` has to occur, in any case.
    pub fn update(&mut self, log: &Log, category: Category, search: &str) -> &[usize] {
        let asked = (log.generation(), category, search.to_lowercase());
        if asked != self.asked {
            *self = Self { asked, ..Self::default() };
        }
        let words: Vec<_> = self.asked.2.split_whitespace().collect();
        let has_words = |entry: &Entry| {
            let text = entry.packet().to_string().to_lowercase();
            words.iter().all(|word| text.contains(word))
        };
        let passes = |entry: &Entry| category.holds(entry) && (words.is_empty() || has_words(entry));
        self.found.extend((self.tested..log.entries().len()).filter(|&index| passes(&log.entries()[index])));
        self.tested = log.entries().len();
        &self.found
    }
}
