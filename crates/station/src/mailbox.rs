//! Messages in both directions, and what has become of each.

use aprs_packet::aprs::{Message, MessageBody, canonical};
use aprs_packet::ax25::Frame;

use crate::{SendError, Sender};

/// Times that a message is sent before it is given up.
pub const TRIES: u8 = 6;
/// The wait for the first answer. Each later one is twice as long.
const FIRST_WAIT_MS: i64 = 10_000;
/// Added at random, so that two stations whose tries collided do not collide again.
const JITTER_MS: i64 = 2000;
/// Copies this soon after an acknowledgement are its message's echoes from digipeaters, not new tries.
const ECHOES_MS: i64 = 8000;
/// Settled messages beyond this many are forgotten, oldest first. The packet log still has them.
const KEPT: usize = 500;
const MOST_UNANSWERED: usize = 10;

/// Where a message stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    /// Ours, and not yet answered.
    Trying {
        /// Times that it has been sent.
        sent: u8,
        /// When it is next sent, or given up.
        due_ms: i64,
    },
    /// Ours, and acknowledged.
    Acknowledged,
    /// Ours, and refused by its addressee.
    Rejected,
    /// Ours, with no answer after every try.
    Unanswered,
    /// Ours, and stopped by the user or by a fault.
    Stopped,
    /// Theirs.
    Received {
        /// When an acknowledgement last left the queue for the transmitter.
        answered_ms: Option<i64>,
    },
}

/// One message, however often it was sent.
#[derive(Clone, Debug, PartialEq)]
pub struct MailboxEntry {
    /// The other station.
    pub peer: String,
    /// The words.
    pub text: String,
    /// Its number, which asks for an acknowledgement.
    pub number: Option<String>,
    /// When it was written or first heard.
    pub time_ms: i64,
    /// Where it stands.
    pub delivery: Delivery,
    /// Ours, as it is sent.
    frame: Option<Frame>,
}

impl MailboxEntry {
    fn is_trying(&self) -> bool {
        matches!(self.delivery, Delivery::Trying { .. })
    }
}

/// Which message an acknowledgement is for.
#[derive(PartialEq)]
pub(crate) struct Receipt {
    pub peer: String,
    pub number: String,
    reply_ack: Option<String>,
}

impl Receipt {
    /// A sender that knows reply-acks wants its whole line number back.
    pub fn line_number(&self) -> String {
        match &self.reply_ack {
            Some(reply_ack) => format!("{}}}{reply_ack}", self.number),
            None => self.number.clone(),
        }
    }
}

pub(crate) struct Mailbox {
    pub messages: Vec<MailboxEntry>,
    next_number: u32,
}

impl Mailbox {
    /// Numbers start at random, or after a reload the addressee would take new messages for repeats.
    pub fn new(rng: &mut fastrand::Rng) -> Self {
        Self { messages: Vec::new(), next_number: rng.u32(1..9000) }
    }

    pub fn write(&mut self, sender: &Sender, to: &str, text: &str, now_ms: i64) -> Result<(), SendError> {
        if self.messages.iter().filter(|entry| entry.is_trying()).count() >= MOST_UNANSWERED {
            return Err(SendError::Backlog);
        }
        let peer = canonical(to);
        let number = Some(self.next_number.to_string());
        let frame = sender
            .message(&peer, MessageBody::Text { text: text.into(), id: number.clone(), reply_ack: None })?;
        self.next_number = self.next_number % 99_999 + 1;
        let delivery = Delivery::Trying { sent: 0, due_ms: now_ms };
        self.add(MailboxEntry {
            peer,
            text: text.into(),
            number,
            time_ms: now_ms,
            delivery,
            frame: Some(frame),
        });
        Ok(())
    }

    /// Takes a message to us. Returns what an acknowledgement has to say, if one is due.
    pub fn hear(&mut self, from: &str, message: &Message, now_ms: i64) -> Option<Receipt> {
        let peer = canonical(from);
        let (text, number, reply_ack) = match &message.body {
            MessageBody::Ack(number) => {
                self.settle(&peer, number, Delivery::Acknowledged);
                return None;
            }
            MessageBody::Reject(number) => {
                self.settle(&peer, number, Delivery::Rejected);
                return None;
            }
            MessageBody::Definition(_) => return None,
            MessageBody::Text { text, id, reply_ack } => {
                if let Some(number) = reply_ack {
                    self.settle(&peer, number, Delivery::Acknowledged);
                }
                (text, id, reply_ack)
            }
        };
        let is_same_message = |entry: &MailboxEntry| {
            let is_recent = now_ms - entry.time_ms < message.repeat_window_ms();
            is_recent
                && entry.frame.is_none()
                && (&entry.peer, &entry.text, &entry.number) == (&peer, text, number)
        };
        if !self.messages.iter().any(is_same_message) {
            self.add(MailboxEntry {
                peer: peer.clone(),
                text: text.clone(),
                number: number.clone(),
                time_ms: now_ms,
                delivery: Delivery::Received { answered_ms: None },
                frame: None,
            });
        }
        let entry = self.messages.iter().rfind(|entry| is_same_message(entry))?;
        let is_echo =
            matches!(entry.delivery, Delivery::Received { answered_ms: Some(ms) } if now_ms - ms < ECHOES_MS);
        let number = number.clone().filter(|_| !is_echo)?;
        Some(Receipt { peer, number, reply_ack: reply_ack.clone() })
    }

    /// Records that an acknowledgement is going on the air.
    pub fn mark_answered(&mut self, receipt: &Receipt, now_ms: i64) {
        let is_answered = |entry: &&mut MailboxEntry| {
            entry.frame.is_none()
                && entry.peer == receipt.peer
                && entry.number.as_ref() == Some(&receipt.number)
        };
        if let Some(entry) = self.messages.iter_mut().rfind(is_answered) {
            entry.delivery = Delivery::Received { answered_ms: Some(now_ms) };
        }
    }

    /// Gives up on what has had every try, and says whether anything had.
    pub fn expire(&mut self, now_ms: i64) -> bool {
        let mut has_expired = false;
        for entry in &mut self.messages {
            if matches!(entry.delivery, Delivery::Trying { sent: TRIES, due_ms } if due_ms <= now_ms) {
                entry.delivery = Delivery::Unanswered;
                has_expired = true;
            }
        }
        has_expired
    }

    /// The oldest message that should be sent now.
    pub fn due(&self, now_ms: i64) -> Option<usize> {
        self.messages.iter().position(|entry| match entry.delivery {
            Delivery::Trying { sent, due_ms } => sent < TRIES && due_ms <= now_ms,
            _ => false,
        })
    }

    /// The oldest message that has not had its first try.
    pub fn unsent(&self) -> Option<usize> {
        self.messages.iter().position(|entry| matches!(entry.delivery, Delivery::Trying { sent: 0, .. }))
    }

    pub fn send(&mut self, index: usize, now_ms: i64, rng: &mut fastrand::Rng) -> Option<Frame> {
        let entry = &mut self.messages[index];
        if let Delivery::Trying { sent, due_ms } = &mut entry.delivery {
            *due_ms = now_ms + (FIRST_WAIT_MS << *sent) + rng.i64(0..JITTER_MS);
            *sent += 1;
        }
        entry.frame.clone()
    }

    pub fn stop(&mut self, is_meant: impl Fn(&MailboxEntry) -> bool) {
        for entry in &mut self.messages {
            if entry.is_trying() && is_meant(entry) {
                entry.delivery = Delivery::Stopped;
            }
        }
    }

    /// Records the answer to one of our messages, even one that has been given up.
    fn settle(&mut self, peer: &str, number: &str, outcome: Delivery) {
        let is_answered = |entry: &MailboxEntry| {
            entry.frame.is_some() && entry.peer == peer && entry.number.as_deref() == Some(number)
        };
        if let Some(index) = self.messages.iter().rposition(is_answered) {
            self.messages[index].delivery = outcome;
        }
    }

    fn add(&mut self, entry: MailboxEntry) {
        if self.messages.len() >= KEPT
            && let Some(oldest) = self.messages.iter().position(|entry| !entry.is_trying())
        {
            self.messages.remove(oldest);
        }
        self.messages.push(entry);
    }
}
