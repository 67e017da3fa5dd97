//! The user's conversations and other stations' emergencies, read from the log, and which of them are new.

use std::cell::{Ref, RefCell};
use std::collections::BTreeMap;

use aprs_log::{ChatMessage, Conversation, Conversations, Direction, Emergencies, Emergency, Provenance};
use yew::hook;

use super::kept::{kept, use_kept};
use super::store::singleton;
use super::{log, settings};
use crate::platform::browser;

/// An older emergency is history, and so is an older message in a file.
const NEWS_MS: i64 = 24 * 3_600_000;

kept! {
    /// By peer, the [`fingerprint`] of the last message that the user has read.
    fn read_marks() -> BTreeMap<String, String>, "inbox.read", Browser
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

    /// The incoming messages of a conversation that the user has not read, newest first.
    pub fn unread<'a>(&self, conversation: &'a Conversation) -> Vec<&'a ChatMessage> {
        let mark = read_marks().get().get(&conversation.peer).cloned();
        let after_mark = incoming(conversation).take_while(|message| Some(fingerprint(message)) != mark);
        let was_live = |provenance: Provenance| provenance.is_live_audio() || provenance == Provenance::Tnc;
        after_mark.filter(|message| was_live(message.provenance) || is_news(message.time_ms)).collect()
    }

    /// The emergencies of the last day that the user has not dismissed, newest first.
    pub fn emergencies(&self) -> Vec<&Emergency> {
        let dismissed = dismissed().get();
        let is_open = |emergency: &&Emergency| {
            is_news(emergency.latest_ms) && dismissed.get(&emergency.station) != Some(&emergency.first_ms)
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
    drop(use_kept(read_marks()));
    drop(use_kept(dismissed()));
    inbox().borrow_mut().catch_up(&log, settings.callsign());
    inbox().borrow()
}

pub fn mark_read(peer: &str) {
    let inbox = inbox().borrow();
    let latest = inbox.conversations.with(peer).and_then(|conversation| incoming(conversation).next());
    let Some(mark) = latest.map(fingerprint) else { return };
    drop(inbox);
    read_marks().update(|marks| marks.insert(peer.into(), mark));
}

pub fn dismiss(emergency: &Emergency) {
    dismissed().update(|dismissed| dismissed.insert(emergency.station.clone(), emergency.first_ms));
}

/// Newest first.
fn incoming(conversation: &Conversation) -> impl Iterator<Item = &ChatMessage> {
    conversation.messages.iter().rev().filter(|message| message.direction == Direction::Incoming)
}

/// Tells a message from the others of its conversation in every tab, which its index in the log does not.
fn fingerprint(message: &ChatMessage) -> String {
    let number = message.number.as_deref().unwrap_or_default();
    format!("{} {number} {}", message.time_ms.unwrap_or_default(), message.text)
}

fn is_news(time_ms: Option<i64>) -> bool {
    time_ms.is_none_or(|time_ms| browser::now_ms() - time_ms < NEWS_MS)
}
