//! A log in order of time, with the copies of each transmission found.

use std::collections::BinaryHeap;

use crate::moment::Stamper;
use crate::path::used_hops;
use crate::{Entry, Hearing, Moment};

/// The copies of one transmission come within this. Digipeaters remember a packet for as long.
pub(crate) const COPY_SECONDS: f64 = 30.0;
/// More packets than a channel carries in that time.
const SEARCH_LEN: usize = 64;
/// In a log with no times, a copy is within this many lines.
const UNTIMED_LINES: usize = 8;

/// Sorts an entry into the order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    moment: Moment,
    hop_count: usize,
    index: usize,
}

/// The order of a log's entries in time. Entries are named by their index in the log.
#[derive(Default)]
pub struct Chronology {
    stamper: Stamper,
    /// For each entry.
    places: Vec<Place>,
    /// For each entry, the earliest copy of its transmission.
    originals: Vec<usize>,
    order: Vec<usize>,
}

impl Chronology {
    /// Takes in the entries that a growing log has gained.
    pub fn catch_up(&mut self, log: &[Entry]) {
        let known_len = self.places.len();
        for (index, entry) in log.iter().enumerate().skip(known_len) {
            let hop_count = used_hops(entry.packet()).len();
            self.places.push(Place { moment: self.stamper.stamp(entry), hop_count, index });
        }
        let Some(&earliest) = self.places[known_len..].iter().min() else { return };
        let settled_len = self.order.partition_point(|&index| self.places[index] < earliest);
        let unsettled = self.order.drain(settled_len..).chain(known_len..log.len());
        // A heap sort adds a fraction of the code that the slice's sorts do to the page's first download.
        let heap: BinaryHeap<_> = unsettled.map(|index| self.places[index]).collect();
        self.originals.extend(known_len..log.len());
        for Place { index, .. } in heap.into_sorted_vec() {
            self.originals[index] = self.find_original(log, index).unwrap_or(index);
            self.order.push(index);
        }
    }

    /// Every entry, oldest first. Of those of one time, the least digipeated come first, and else the log's
    /// order holds.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// Where an entry stands in time.
    pub fn moment(&self, index: usize) -> Moment {
        self.places[index].moment
    }

    /// Whether an entry comes after another in [`order`](Self::order).
    pub fn is_after(&self, index: usize, other: usize) -> bool {
        self.places[index] > self.places[other]
    }

    /// Whether two entries are copies of one transmission, or are the same entry.
    pub fn are_copies(&self, index: usize, other: usize) -> bool {
        self.originals[index] == self.originals[other]
    }

    /// All copies of an entry's transmission, itself included, oldest first.
    pub fn copies(&self, index: usize) -> impl Iterator<Item = usize> {
        let start = self.order.partition_point(|&other| self.is_after(self.originals[index], other));
        self.order[start..].iter().copied().take(SEARCH_LEN + 1).filter(move |&it| self.are_copies(index, it))
    }

    /// Keeps the first of each transmission's copies among some entries.
    pub fn fold(&self, indices: &[usize]) -> Vec<usize> {
        let mut is_listed = vec![false; self.originals.len()];
        let is_first = |index: &usize| !std::mem::replace(&mut is_listed[self.originals[*index]], true);
        indices.iter().copied().filter(is_first).collect()
    }

    /// How an entry was heard. An unclear path is a digipeater's if the packet is also known as it was sent.
    pub fn hearing<'a>(&self, log: &'a [Entry], index: usize) -> Hearing<'a> {
        let is_as_sent = |copy: usize| matches!(Hearing::of(&log[copy]), Hearing::Direct | Hearing::Sent);
        match Hearing::of(&log[index]) {
            Hearing::PerhapsDirect if self.copies(index).any(is_as_sent) => Hearing::ViaUnnamed,
            hearing => hearing,
        }
    }

    /// The entry, among those ordered so far, that a new one is a copy of.
    fn find_original(&self, log: &[Entry], index: usize) -> Option<usize> {
        let entry = &log[index];
        let is_recent = |&(distance, &earlier): &(usize, &usize)| match seconds_between(&log[earlier], entry)
        {
            Some(seconds) => seconds < COPY_SECONDS,
            None => distance < UNTIMED_LINES && are_untimed_neighbours(&log[earlier], entry),
        };
        let recent = self.order.iter().rev().take(SEARCH_LEN).enumerate().take_while(is_recent);
        for (_, &earlier) in recent.filter(|&(_, &earlier)| have_same_content(&log[earlier], entry)) {
            // No path is taken twice, so the same one means that the station has sent the packet again.
            if log[earlier].packet().path == entry.packet().path {
                return None;
            }
            if self.originals[earlier] == earlier {
                return Some(earlier);
            }
        }
        None
    }
}

fn are_untimed_neighbours(a: &Entry, b: &Entry) -> bool {
    a.time_ms.or(b.time_ms).is_none() && a.batch() == b.batch()
}

/// Some digipeaters and logs drop a packet's trailing space or line ending.
fn have_same_content(a: &Entry, b: &Entry) -> bool {
    let [a, b] = [a, b].map(Entry::packet);
    a.source == b.source
        && a.destination == b.destination
        && a.info.trim_ascii_end() == b.info.trim_ascii_end()
}

/// By the clock, or else by their places in one recording.
pub(crate) fn seconds_between(earlier: &Entry, later: &Entry) -> Option<f64> {
    let seconds = match (earlier.time_ms, later.time_ms) {
        (Some(earlier_ms), Some(later_ms)) => later_ms.saturating_sub(earlier_ms) as f64 / 1000.0,
        (None, None) if earlier.batch() == later.batch() => {
            later.signal.as_ref()?.time_s - earlier.signal.as_ref()?.time_s
        }
        _ => return None,
    };
    Some(seconds.abs())
}
