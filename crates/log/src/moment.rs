//! Where a packet stands in time, whether or not the log says when it came.

use std::cmp::Ordering;

use crate::{Entry, path};

/// A place in a log's order of time.
///
/// A packet with no time comes after all that was in the log before it, so such packets keep the log's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    time_ms: i64,
    /// Zero for a packet that has a time, and otherwise its number in the log, from 1.
    untimed_turn: usize,
}

impl Moment {
    const FIRST: Self = Self { time_ms: i64::MIN, untimed_turn: 0 };
    const LAST: Self = Self { time_ms: i64::MAX, untimed_turn: usize::MAX };
}

/// From one moment to another, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    first: Moment,
    last: Moment,
}

impl Default for Period {
    fn default() -> Self {
        Self::ALL
    }
}

impl Period {
    /// All time.
    pub const ALL: Self = Self { first: Moment::FIRST, last: Moment::LAST };

    /// In milliseconds since 1970. `None` leaves that end open.
    pub fn between(first_ms: Option<i64>, last_ms: Option<i64>) -> Self {
        let at = |time_ms| Moment { time_ms, untimed_turn: 0 };
        Self { first: first_ms.map_or(Moment::FIRST, at), last: last_ms.map_or(Moment::LAST, at) }
    }

    /// The part of it that is not after a moment.
    pub fn until(self, last: Moment) -> Self {
        Self { last: last.min(self.last), ..self }
    }

    /// All time up to its end.
    pub fn and_earlier(self) -> Self {
        Self { first: Moment::FIRST, ..self }
    }

    /// Its start, in milliseconds since 1970, unless that is open.
    pub fn first_ms(self) -> Option<i64> {
        (self.first != Moment::FIRST).then_some(self.first.time_ms)
    }

    /// Whether a moment is within it.
    pub fn contains(self, moment: Moment) -> bool {
        (self.first..=self.last).contains(&moment)
    }
}

/// Gives each entry of a log its moment, in the log's order.
#[derive(Default)]
pub(crate) struct Stamper {
    latest_ms: Option<i64>,
    count: usize,
}

impl Stamper {
    /// How many entries have been stamped.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn stamp(&mut self, entry: &Entry) -> Moment {
        self.count += 1;
        self.latest_ms = self.latest_ms.max(entry.time_ms);
        match entry.time_ms {
            Some(time_ms) => Moment { time_ms, untimed_turn: 0 },
            None => Moment { time_ms: self.latest_ms.unwrap_or(i64::MIN), untimed_turn: self.count },
        }
    }
}

/// Some entries, oldest first. Those of one time are ordered by what they say, so the order given leaves no trace.
pub fn in_time_order<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Vec<&'a Entry> {
    let mut stamper = Stamper::default();
    let mut stamped: Vec<_> = entries.into_iter().map(|entry| (stamper.stamp(entry), entry)).collect();
    stamped.sort_by(|(a_moment, a), (b_moment, b)| a_moment.cmp(b_moment).then_with(|| by_content(a, b)));
    stamped.into_iter().map(|(_, entry)| entry).collect()
}

/// A packet comes before its digipeated copies.
fn by_content(a: &Entry, b: &Entry) -> Ordering {
    let key = |entry: &Entry| (path::used_hops(entry.packet()).len(), entry.packet().to_string());
    key(a).cmp(&key(b))
}
