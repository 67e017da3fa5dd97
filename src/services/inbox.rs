//! The user's conversations and other stations' emergencies, read from the log, and which of them are new.

use std::cell::{Ref, RefCell};
use std::collections::BTreeMap;

use aprs_log::{ChatMessage, Conversation, Conversations, Direction, Emergencies, Emergency};
use aprs_packet::aprs::canonical;
use serde::{Deserialize, Serialize};
use yew::hook;

use super::kept::{kept, use_kept};
use super::store::singleton;
use super::{log, settings, transmitter};
use crate::platform::browser;

const DAY_MS: i64 = 24 * 3_600_000;
/// Two tabs that both hear a message log it at slightly different times.
const SAME_TIME_MS: i64 = 10_000;
/// More than one, since the latest may be missing from another tab's log.
const MARKS_PER_PEER: usize = 10;

/// A message that the user has read. Its index in the log would differ from tab to tab.
#[derive(Serialize, Deserialize)]
struct ReadMark {
    time_ms: Option<i64>,
    number: Option<String>,
    text: String,
}

impl ReadMark {
    fn of(message: &ChatMessage) -> Self {
        Self { time_ms: message.time_ms, number: message.number.clone(), text: message.text.clone() }
    }

    fn is_of(&self, message: &ChatMessage) -> bool {
        let apart_ms = self.time_ms.unwrap_or_default() - message.time_ms.unwrap_or_default();
        apart_ms.abs() < SAME_TIME_MS && self.number == message.number && self.text == message.text
    }
}

kept! {
    /// By peer, the latest first. All messages before one of these count as read too.
    fn read_marks() -> BTreeMap<String, Vec<ReadMark>>, "inbox.read", Browser
}
kept! {
    /// By station, when the emergency began that the user has dismissed.
    fn dismissed() -> BTreeMap<String, Option<i64>>, "inbox.dismissed", Browser
}

#[derive(Default)]
pub struct Inbox {
    conversations: Conversations,
    emergencies: Emergencies,
    callsign: String,
    log_generation: u32,
}

impl Inbox {
    pub fn conversations(&self) -> &Conversations {
        &self.conversations
    }

    /// Whether this is the user's callsign, with the same SSID.
    pub fn is_own(&self, callsign: &str) -> bool {
        canonical(callsign) == canonical(&self.callsign)
    }

    /// The incoming messages of a conversation that the user has not read, newest first.
    pub fn unread<'a>(&self, conversation: &'a Conversation) -> Vec<&'a ChatMessage> {
        let marks = read_marks().get();
        let marks = marks.get(&conversation.peer).map_or(&[][..], Vec::as_slice);
        let is_unread = |message: &&ChatMessage| !marks.iter().any(|mark| mark.is_of(message));
        // A message that was heard may wait through a holiday. One in a file is soon history.
        let is_news = |message: &&ChatMessage| {
            is_within(message.time_ms, if message.provenance.is_live() { 14 * DAY_MS } else { DAY_MS })
        };
        incoming(conversation).take_while(is_unread).filter(is_news).collect()
    }

    /// Other stations' emergencies of the last day that the user has not dismissed, newest first.
    pub fn emergencies(&self) -> Vec<&Emergency> {
        let dismissed = dismissed().get();
        let is_open = |emergency: &&Emergency| {
            is_within(emergency.latest_ms, DAY_MS)
                && !self.is_own(&emergency.station)
                && dismissed.get(&emergency.station) != Some(&emergency.first_ms)
        };
        let mut open: Vec<_> = self.emergencies.iter().filter(is_open).collect();
        open.sort_unstable_by_key(|emergency| std::cmp::Reverse(emergency.entry));
        open
    }

    fn catch_up(&mut self, log: &log::Log, callsign: &str) {
        let is_other_log = self.log_generation != log.generation();
        if is_other_log {
            self.emergencies = Emergencies::default();
            self.log_generation = log.generation();
        }
        if is_other_log || self.callsign != callsign {
            self.conversations = Conversations::new(callsign);
            self.callsign = callsign.into();
        }
        self.conversations.catch_up(log.entries());
        self.emergencies.catch_up(log.entries());
    }
}

singleton!(fn inbox() -> RefCell<Inbox>);

/// A component may call this only once, since it brings the inbox up to date.
#[hook]
pub fn use_current() -> Ref<'static, Inbox> {
    let log = log::use_current();
    let settings = settings::use_current();
    let station = transmitter::use_current();
    drop(use_kept(read_marks()));
    drop(use_kept(dismissed()));
    inbox().borrow_mut().catch_up(&log, station.callsign().unwrap_or(settings.callsign()));
    inbox().borrow()
}

pub fn mark_read(peer: &str) {
    let mut latest: Vec<_> = {
        let inbox = inbox().borrow();
        let Some(conversation) = inbox.conversations.with(peer) else { return };
        inbox.unread(conversation).into_iter().take(MARKS_PER_PEER).map(ReadMark::of).collect()
    };
    read_marks().update(|marks| {
        latest.extend(marks.remove(peer).unwrap_or_default());
        latest.truncate(MARKS_PER_PEER);
        marks.insert(peer.into(), latest);
    });
}

pub fn dismiss(emergencies: &[Emergency]) {
    dismissed().update(|dismissed| {
        for emergency in emergencies {
            dismissed.insert(emergency.station.clone(), emergency.first_ms);
        }
    });
}

/// Newest first.
fn incoming(conversation: &Conversation) -> impl Iterator<Item = &ChatMessage> {
    conversation.messages.iter().rev().filter(|message| message.direction == Direction::Incoming)
}

/// What has no time may be new.
fn is_within(time_ms: Option<i64>, age_ms: i64) -> bool {
    time_ms.is_none_or(|time_ms| browser::now_ms() - time_ms < age_ms)
}
