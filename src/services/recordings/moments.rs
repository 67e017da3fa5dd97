//! The transmissions whose own sound can be had, live or recorded, in one order of time.

use aprs_log::transmitter;
use aprs_packet::ax25::Frame;
use aprs_pipeline::Listing;
use serde::{Deserialize, Serialize};

use super::shelf::store;
use crate::platform::browser;
use crate::services::selection::{FailedSignal, FailureId, Selected};
use crate::services::{log, receiver};

/// More live packets than this are never kept with their audio.
const MAX_KEPT_PACKETS: usize = 200;

/// When a transmission came.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// It is the same after a reload, and when a recording is opened again.
    pub id: String,
    /// When it was heard, or its recording was opened, since 1970.
    pub time_ms: i64,
    /// Its first sample in a recording.
    sample: u64,
    /// The time of day, or the place in a recording.
    pub time: String,
    pub file_name: Option<String>,
}

impl Moment {
    pub fn order(&self) -> (i64, u64) {
        (self.time_ms, self.sample)
    }

    fn live(time_ms: i64) -> Self {
        Self { id: time_ms.to_string(), time_ms, sample: 0, time: browser::clock(time_ms), file_name: None }
    }
}

/// `None` if its own sound cannot be had.
pub fn moment_of(selected: &Selected) -> Option<Moment> {
    if let Some((sound, listing)) = store().get().find(selected) {
        return Some(Moment {
            id: format!("{} {} {}", sound.batch, listing.channel, listing.span.start),
            time_ms: sound.opened_ms,
            sample: listing.span.start,
            time: browser::elapsed(sound.seconds_of(listing).start),
            file_name: Some(sound.file_name.clone()),
        });
    }
    let recent = receiver::recent();
    let time_ms = match selected {
        Selected::Packet(index) => {
            log::current().entries().get(*index).filter(|entry| recent.sound_of(entry).is_some())?.time_ms?
        }
        Selected::Failure(FailedSignal { id, .. }) => {
            let failed = recent.failures().find(|failed| *id == FailureId::Live(failed.number))?;
            failed.sound().map(|_| failed.time_ms)?
        }
    };
    Some(Moment::live(time_ms))
}

/// The last `count` of the failures and of the packets from wanted transmitters, live or in an open file.
/// Newest first.
pub fn latest(count: usize, is_wanted: impl Fn(&str) -> bool) -> Vec<(Moment, Selected)> {
    let log = log::current();
    let entries = log.entries().iter().enumerate().rev().take(MAX_KEPT_PACKETS);
    let live_packets = entries.filter(|(_, entry)| {
        is_wanted(transmitter(entry.packet())) && receiver::recent().sound_of(entry).is_some()
    });
    let mut all: Vec<_> = live_packets.map(|(index, _)| Selected::Packet(index)).take(count).collect();
    all.extend(receiver::recent().failures().take(count).map(|failed| Selected::Failure(failed.into())));

    let shelf = store().get();
    let is_listed = |listing: &&Listing| {
        let frame = listing.heard().and_then(|heard| Frame::parse(&heard.bytes).ok());
        frame.is_none_or(|frame| is_wanted(transmitter(&(&frame).into())))
    };
    for sound in shelf.files().iter().filter_map(|file| shelf.finished_sound(file)) {
        let listings = sound.listings().iter().rev().filter(is_listed).take(count);
        all.extend(listings.filter_map(|listing| shelf.selected_as(sound, listing)));
    }
    let mut all: Vec<_> =
        all.into_iter().filter_map(|selected| Some((moment_of(&selected)?, selected))).collect();
    all.sort_by_key(|(moment, _)| std::cmp::Reverse(moment.order()));
    all.truncate(count);
    all
}
