//! Messages that the user has sent off and that have not been on the air yet. Until then they are in no log.

use std::cell::Ref;

use aprs_log::{Entry, Provenance};
use aprs_packet::aprs::{Message, MessageBody, Payload};
use aprs_station::Inhibit;
use serde::{Deserialize, Serialize};
use yew::hook;

use super::kept::{kept, use_kept};
use super::{log, transmitter};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Unsent {
    pub peer: String,
    pub text: String,
    /// The message number that the scheduler gave it.
    pub number: Option<String>,
    pub time_ms: i64,
}

kept!(fn unsent() -> Vec<Unsent>, "send.outbox", Tab);

pub(super) fn start() {
    log::added().subscribe(remove_transmitted);
}

/// Oldest first.
#[hook]
pub fn use_current() -> Ref<'static, Vec<Unsent>> {
    use_kept(unsent())
}

/// Hands a message to the station, which repeats it until it is acknowledged or has had all its tries.
pub fn send(addressee: &str, text: &str) -> Result<(), Inhibit> {
    let queued = transmitter::send_message(addressee, text)?;
    let message =
        Unsent { peer: queued.peer, text: queued.text, number: queued.number, time_ms: queued.time_ms };
    unsent().update(|unsent| unsent.push(message));
    Ok(())
}

pub fn discard(message: &Unsent) {
    unsent().update(|unsent| unsent.retain(|other| other != message));
}

fn remove_transmitted(entries: &[Entry]) {
    for entry in entries.iter().filter(|entry| entry.provenance() == Provenance::Sent) {
        if let Payload::Message(Message { addressee, body: MessageBody::Text { id, .. } }) =
            &entry.reading().payload
        {
            unsent().update(|unsent| {
                unsent.retain(|message| message.peer != *addressee || message.number != *id)
            });
        }
    }
}
