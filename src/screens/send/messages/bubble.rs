//! One message, and what has become of it. The log says what has happened, and the scheduler only what is to come.

use aprs_log::{Answer, ChatMessage, Direction, Provenance};
use aprs_packet::text::escape;
use aprs_station::{Delivery, MailboxEntry, TRIES};
use yew::prelude::*;

use crate::components::single_click;
use crate::platform::browser;
use crate::services::inbox::Inbox;
use crate::services::outbox::{self, Unsent};
use crate::services::transmitter::{self, Phase, Transmitter};

pub fn logged(message: &ChatMessage, peer: &str, inbox: &Inbox, station: &Transmitter) -> Html {
    let is_outgoing = message.direction == Direction::Outgoing;
    let scheduled = scheduled(station, peer, &message.number, &message.text).filter(|_| is_outgoing);
    let state =
        if is_outgoing { outgoing_state(message, scheduled) } else { incoming_state(message, peer, station) };
    let preposition = if is_outgoing { "from" } else { "to" };
    let other_ssid = (!inbox.is_own(&message.own_callsign))
        .then(|| format!("{preposition} {}", escape(message.own_callsign.as_bytes())));
    let source = match message.provenance {
        Provenance::Demo => Some("demo"),
        Provenance::Recording => Some("from a recording"),
        Provenance::Import => Some("imported"),
        _ => None,
    };
    let notes = [
        message.time_ms.map(browser::when),
        other_ssid,
        source.map(String::from),
        message.was_digipeated.then(|| "digipeated".into()),
    ];
    html! {
        <li key={message.entry} class={classes!(is_outgoing.then_some("outgoing"))}>
            <p>{ escape(message.text.as_bytes()) }</p>
            <div class="about">
                <span>{ notes.into_iter().flatten().collect::<Vec<_>>().join(" · ") }</span>
                { state }
                { give_up_button(scheduled) }
            </div>
        </li>
    }
}

/// A message that has not yet been transmitted in full.
pub fn unsent(message: &Unsent, station: &Transmitter) -> Html {
    let scheduled = scheduled(station, &message.peer, &message.number, &message.text);
    let has_left_queue = |entry: &MailboxEntry| matches!(entry.delivery, Delivery::Trying { sent: 1.., .. });
    let is_being_sent = station.phase() == Phase::Sending && scheduled.is_some_and(has_left_queue);
    let on_click = |act: fn(&Unsent)| {
        let message = message.clone();
        single_click(move || act(&message))
    };
    html! {
        <li key={format!("unsent {}", message.time_ms)} class="outgoing">
            <p>{ escape(message.text.as_bytes()) }</p>
            <div class="about">
                <span>{ browser::when(message.time_ms) }</span>
                if is_being_sent {
                    { badge("info", "being sent") }
                } else if let Some(give_up) = give_up_button(scheduled) {
                    { badge("info", "waiting to be sent") }
                    { give_up }
                } else {
                    { badge("error", "not sent") }
                    <button
                        class="plain"
                        disabled={station.sender().is_err()}
                        onclick={on_click(send_again)}
                    >
                        { "Try again" }
                    </button>
                    <button class="plain" onclick={on_click(outbox::discard)}>{ "Delete" }</button>
                }
            </div>
        </li>
    }
}

/// If the queue is full, the message stays as it is.
fn send_again(message: &Unsent) {
    if outbox::send(&message.peer, &message.text).is_ok() {
        outbox::discard(message);
    }
}

/// The scheduler's record of a message of ours, if it was written since the page was opened.
fn scheduled<'a>(
    station: &'a Transmitter,
    peer: &str,
    number: &Option<String>,
    text: &str,
) -> Option<&'a MailboxEntry> {
    station.scheduler().messages().iter().rfind(|entry| {
        let is_ours = !matches!(entry.delivery, Delivery::Received { .. });
        is_ours && entry.peer == peer && entry.number == *number && entry.text.trim() == text.trim()
    })
}

fn outgoing_state(message: &ChatMessage, scheduled: Option<&MailboxEntry>) -> Option<Html> {
    Some(match (message.answer, scheduled.map(|entry| entry.delivery)) {
        (Some(Answer::Acknowledged), _) => badge("good", "delivered"),
        (Some(_), _) => badge("error", "rejected"),
        (None, Some(Delivery::Trying { .. })) => {
            badge("info", &format!("try {} of {TRIES}", message.times_sent))
        }
        (None, Some(Delivery::Unanswered)) => badge("error", "no answer"),
        (None, _) if message.number.is_some() => badge("warning", "no ack heard"),
        (None, _) if message.times_sent > 0 => badge("", "sent"),
        (None, _) => return None,
    })
}

/// `None` for a message that asks for no acknowledgement.
fn incoming_state(message: &ChatMessage, peer: &str, station: &Transmitter) -> Option<Html> {
    let number = message.number.as_ref()?;
    Some(match message.answer {
        Some(Answer::Acknowledged) => badge("good", "acknowledged"),
        Some(_) => badge("", "rejected"),
        None if station.scheduler().is_ack_queued(peer, number) => badge("info", "ack waiting to be sent"),
        // A file does not show what some other program answered.
        None if matches!(message.provenance, Provenance::Import | Provenance::Recording) => return None,
        None => badge("", "no ack sent"),
    })
}

/// `None` unless the message is still being tried.
fn give_up_button(scheduled: Option<&MailboxEntry>) -> Option<Html> {
    let entry = scheduled.filter(|entry| matches!(entry.delivery, Delivery::Trying { .. }))?.clone();
    Some(html!(<button class="plain" onclick={move |_| transmitter::withdraw(&entry)}>{ "Give up" }</button>))
}

fn badge(tone: &'static str, text: &str) -> Html {
    html!(<span class={classes!("badge", tone)}>{ text }</span>)
}
