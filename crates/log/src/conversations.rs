//! One operator's conversations, as far as a log shows them. A message counts as sent, or as acknowledged,
//! only if the log holds the packet that says so.

use std::collections::BTreeMap;

use aprs_packet::aprs::{Message, MessageBody, Payload, canonical};

use crate::{Entry, Provenance};

/// How far back in a conversation a retry or an answer is looked for.
const RECENT_MESSAGES: usize = 200;

/// Who wrote a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The other station.
    Incoming,
    /// The operator.
    Outgoing,
}

/// What the addressee has said about a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// An `ack`, or a reply-ack.
    Acknowledged,
    /// A `rej`.
    Rejected,
}

/// One message, however often it was sent or heard.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChatMessage {
    /// Who wrote it.
    pub direction: Direction,
    /// The operator's callsign in it, with whichever SSID it had.
    pub own_callsign: String,
    /// The text, without the message number.
    pub text: String,
    /// The message number, if the sender asked for an acknowledgement.
    pub number: Option<String>,
    /// When it was first sent or heard, in milliseconds since 1970.
    pub time_ms: Option<i64>,
    /// The index in the log of its first packet.
    pub entry: usize,
    /// How its first packet came into the log.
    pub provenance: Provenance,
    /// How often this station has transmitted it.
    pub times_sent: u32,
    /// Whether a copy was heard from a digipeater.
    pub was_digipeated: bool,
    /// The addressee's answer, once the log holds one.
    pub answer: Option<Answer>,
}

/// All messages between the operator and one other station.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conversation {
    /// The other station's callsign.
    pub peer: String,
    /// In the order in which they came into the log. Never empty.
    pub messages: Vec<ChatMessage>,
}

/// The conversations of a callsign, under any SSID, and all that this station has itself transmitted.
#[derive(Default)]
pub struct Conversations {
    callsign: String,
    by_peer: BTreeMap<String, Conversation>,
    seen: usize,
}

/// The two ends of a message, from the operator's side.
struct Ends {
    direction: Direction,
    own_callsign: String,
    peer: String,
}

impl Conversations {
    /// With an empty callsign, only this station's own transmissions and the replies to them count.
    pub fn new(callsign: &str) -> Self {
        Self { callsign: canonical(callsign), ..Self::default() }
    }

    /// Takes in the entries that a growing log has gained.
    pub fn catch_up(&mut self, log: &[Entry]) {
        for (index, entry) in log.iter().enumerate().skip(self.seen) {
            // Reading every packet of a long log would take seconds.
            let may_be_message = matches!(entry.packet().info.first(), Some(b':' | b'}'));
            if may_be_message && let Payload::Message(message) = entry.reading().payload.innermost() {
                self.add(index, entry, message);
            }
        }
        self.seen = log.len();
    }

    /// In order of the other station's callsign.
    pub fn iter(&self) -> impl Iterator<Item = &Conversation> {
        self.by_peer.values()
    }

    /// The conversation with one station.
    pub fn with(&self, peer: &str) -> Option<&Conversation> {
        self.by_peer.get(&canonical(peer))
    }

    fn add(&mut self, index: usize, entry: &Entry, message: &Message) {
        let Some(ends) = self.ends(entry, message) else { return };
        match &message.body {
            MessageBody::Ack(number) => self.answer(&ends, entry, number, Answer::Acknowledged),
            MessageBody::Reject(number) => self.answer(&ends, entry, number, Answer::Rejected),
            MessageBody::Text { text, id, reply_ack } => {
                if let Some(number) = reply_ack {
                    self.answer(&ends, entry, number, Answer::Acknowledged);
                }
                let copy = ChatMessage {
                    direction: ends.direction,
                    own_callsign: ends.own_callsign,
                    text: text.clone(),
                    number: id.clone(),
                    time_ms: entry.time_ms,
                    entry: index,
                    provenance: entry.provenance(),
                    times_sent: (entry.provenance() == Provenance::Sent).into(),
                    was_digipeated: entry.provenance() != Provenance::Sent && was_digipeated(entry),
                    answer: None,
                };
                self.insert(ends.peer, copy, message.repeat_window_ms());
            }
            MessageBody::Definition(_) => {}
        }
    }

    /// `None` for a bulletin, and for a message between other people.
    fn ends(&self, entry: &Entry, message: &Message) -> Option<Ends> {
        let from = canonical(entry.sender());
        let to = canonical(&message.addressee);
        // A station writing to another SSID of the operator's is the peer, unless it is this station.
        let is_outgoing = entry.provenance() == Provenance::Sent
            || from == self.callsign
            || self.has_sent(&from, &to)
            || self.is_own(&from) && !self.is_own(&to);
        if message.is_bulletin() {
            None
        } else if is_outgoing {
            Some(Ends { direction: Direction::Outgoing, own_callsign: from, peer: to })
        } else if self.is_own(&to) || self.has_sent(&to, &from) {
            Some(Ends { direction: Direction::Incoming, own_callsign: to, peer: from })
        } else {
            None
        }
    }

    fn is_own(&self, callsign: &str) -> bool {
        !self.callsign.is_empty() && callsign.split('-').next() == self.callsign.split('-').next()
    }

    /// Whether this station has transmitted a message from one callsign to another.
    fn has_sent(&self, from: &str, to: &str) -> bool {
        let is_sent = |message: &ChatMessage| message.times_sent > 0 && message.own_callsign == from;
        self.by_peer
            .get(to)
            .is_some_and(|known| known.messages.iter().rev().take(RECENT_MESSAGES).any(is_sent))
    }

    /// Adds a message, unless it is a retry or a digipeated copy of one that is there.
    fn insert(&mut self, peer: String, copy: ChatMessage, repeat_window_ms: i64) {
        let conversation =
            self.by_peer.entry(peer.clone()).or_insert_with(|| Conversation { peer, messages: Vec::new() });
        let is_original = |known: &&mut ChatMessage| {
            let is_recent = match (known.time_ms, copy.time_ms) {
                (Some(first_ms), Some(copy_ms)) => (copy_ms - first_ms).abs() < repeat_window_ms,
                (first_ms, copy_ms) => first_ms == copy_ms,
            };
            is_recent
                && (known.direction, &known.own_callsign) == (copy.direction, &copy.own_callsign)
                && (&known.number, &known.text) == (&copy.number, &copy.text)
        };
        match conversation.messages.iter_mut().rev().take(RECENT_MESSAGES).find(is_original) {
            Some(original) => {
                original.times_sent += copy.times_sent;
                original.was_digipeated |= copy.was_digipeated;
            }
            None => conversation.messages.push(copy),
        }
    }

    fn answer(&mut self, ends: &Ends, entry: &Entry, number: &str, answer: Answer) {
        let Some(conversation) = self.by_peer.get_mut(&ends.peer) else { return };
        let is_answered = |message: &&mut ChatMessage| {
            // Numbers are used again, so an old log or a recording must not answer today's message.
            let is_in_time =
                entry.time_ms >= message.time_ms && entry.time_ms.is_some() == message.time_ms.is_some();
            is_in_time
                && message.direction != ends.direction
                && message.own_callsign == ends.own_callsign
                && message.number.as_deref() == Some(number)
        };
        if let Some(message) = conversation.messages.iter_mut().rev().take(RECENT_MESSAGES).find(is_answered)
        {
            message.answer = Some(answer);
        }
    }
}

fn was_digipeated(entry: &Entry) -> bool {
    entry.packet().radio_path().iter().any(|hop| hop.ends_with('*') && !hop.starts_with("TCP"))
}
