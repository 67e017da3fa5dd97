//! The messages that stations have sent each other, without retries and with their answers.

use aprs_packet::aprs::{Message, MessageBody, canonical};

use super::report::Order;
use crate::{Entry, Period};

/// How many earlier messages are searched for the one that a packet repeats, and for the one that it answers.
const RETRY_SEARCH_LEN: usize = 100;
const ANSWER_SEARCH_LEN: usize = 1000;

/// A message, and what became of it.
#[derive(Clone, Debug, PartialEq)]
pub struct HeardMessage {
    /// When it was first heard, in milliseconds since 1970.
    pub time_ms: Option<i64>,
    /// The sender's callsign.
    pub from: String,
    /// The addressee.
    pub to: String,
    /// The text, without the message number.
    pub text: String,
    /// The message number, if the sender asked for an acknowledgement.
    pub id: Option<String>,
    /// True once acknowledged, and false once refused.
    pub accepted: Option<bool>,
}

/// One packet of a conversation.
pub(super) struct MessageCopy {
    order: Order,
    time_ms: Option<i64>,
    from: String,
    to: String,
    message: Message,
}

impl MessageCopy {
    pub fn of(entry: &Entry, message: &Message, order: Order) -> Self {
        Self {
            order,
            time_ms: entry.time_ms,
            from: canonical(entry.sender()),
            to: canonical(&message.addressee),
            message: message.clone(),
        }
    }

    /// The number of the message that it answers, and whether it accepts that.
    fn answer(&self) -> Option<(&str, bool)> {
        match &self.message.body {
            MessageBody::Ack(id) | MessageBody::Text { reply_ack: Some(id), .. } => Some((id, true)),
            MessageBody::Reject(id) => Some((id, false)),
            MessageBody::Text { .. } | MessageBody::Definition(_) => None,
        }
    }
}

/// The messages of a period, oldest first.
pub(super) fn collate(copies: &[MessageCopy], period: Period) -> Vec<HeardMessage> {
    let mut copies: Vec<_> = copies.iter().filter(|copy| period.contains(copy.order.moment)).collect();
    // In a log with coarse times, an answer may have the time of its message.
    copies.sort_by_key(|copy| (copy.order.moment, copy.answer().is_some(), copy.order));
    let mut messages = Vec::<HeardMessage>::new();
    for copy in copies {
        let MessageCopy { time_ms, from, to, message, .. } = copy;
        if let Some((id, is_accepted)) = copy.answer() {
            let is_asked =
                |old: &&mut HeardMessage| old.from == *to && old.to == *from && old.id.as_deref() == Some(id);
            if let Some(asked) = messages.iter_mut().rev().take(ANSWER_SEARCH_LEN).find(is_asked) {
                asked.accepted = Some(is_accepted);
            }
        }
        let MessageBody::Text { text, id, .. } = &message.body else { continue };
        let is_repeated = |old: &HeardMessage| {
            let age_ms = time_ms.zip(old.time_ms).map_or(0, |(now, then)| now.saturating_sub(then));
            age_ms < message.repeat_window_ms()
                && (&old.from, &old.to, &old.id, &old.text) == (from, to, id, text)
        };
        if !messages.iter().rev().take(RETRY_SEARCH_LEN).any(is_repeated) {
            messages.push(HeardMessage {
                time_ms: *time_ms,
                from: from.clone(),
                to: to.clone(),
                text: text.clone(),
                id: id.clone(),
                accepted: None,
            });
        }
    }
    messages
}
