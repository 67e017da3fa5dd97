//! Conversations: who they are with, one of them in full, and the box to write in.

mod bubble;
mod list;
mod writing;

use aprs_packet::text::escape;
use gloo::{events::EventListener, utils::document};
use yew::prelude::*;

use crate::components::{Checkbox, SymbolIcon, TextField, icon, use_cover};
use crate::platform::browser;
use crate::services::kept::scroll::{self, Edge, use_kept_scroll};
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::{Handover, Route, use_handover};
use crate::services::{inbox, outbox, settings, transmitter};

/// The latest messages of a conversation that are drawn.
const MOST_SHOWN: usize = 300;

kept! {
    /// The other station of the open conversation. With none, a new message is being written.
    fn open_peer() -> Option<String>, "send.peer", Tab
}

#[component]
pub fn Messages() -> Html {
    use_handover(Route::Messages, |handover| {
        if let Handover::Messages(peer) = handover {
            open_peer().set(Some(peer));
        }
    });
    let peer = use_kept(open_peer()).clone();
    let on_open = use_callback((), |peer, ()| open_peer().set(peer));
    let has_room = || browser::is_at_least(list::SIDE_BY_SIDE_PX);
    let close = use_cover(peer.is_some(), has_room, || open_peer().set(None));
    html! {
        <div class={classes!("chat", peer.is_some().then_some("is-open"))}>
            <list::ConversationList open={peer.clone()} on_open={&on_open} />
            <section class="panel conversation" aria-label="Conversation">
                if let Some(peer) = &peer {
                    <div class="toolbar">
                        <button class="plain back" onclick={close}>
                            <SymbolIcon icon={icon!("chevron-left")} />
                            { "All" }
                        </button>
                        <h2>{ escape(peer.as_bytes()) }</h2>
                    </div>
                    <Thread key={peer.clone()} peer={peer.clone()} />
                } else {
                    <h2>{ "New message" }</h2>
                    <Introduction />
                }
                <writing::Writing
                    key={format!("to {peer:?}")}
                    peer={peer.clone()}
                    on_sent={on_open.reform(Some)}
                />
                <Acknowledging />
            </section>
        </div>
    }
}

#[component]
fn Introduction() -> Html {
    let callsign = settings::use_current().callsign().to_string();
    // Once shown, the box stays while the user types in it.
    let lacked_callsign = *use_memo((), |()| callsign.trim().is_empty());
    let is_off = transmitter::use_current().radio().is_none();
    html! {
        <div class="introduction">
            <SymbolIcon icon={icon!("messages-square")} />
            <p>
                { "APRS carries messages of up to 67 characters, and repeats each until it is acknowledged. \
                   Messages to your callsign appear here whenever you are listening, even with the station off." }
            </p>
            if lacked_callsign && is_off {
                <TextField
                    label="Your callsign"
                    example="With SSID, if any"
                    value={callsign}
                    on_change={settings::set_callsign}
                />
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct ThreadProps {
    peer: String,
}

#[component]
fn Thread(ThreadProps { peer }: &ThreadProps) -> Html {
    let inbox = inbox::use_current();
    let outbox = outbox::use_current();
    let station = transmitter::use_current();
    let conversation = inbox.conversations().with(peer);
    let has_unread = conversation.is_some_and(|conversation| !inbox.unread(conversation).is_empty());
    use_read_mark(peer, has_unread);
    // An unread message is at the end, so then the conversation opens there.
    let name = format!("conversation {peer}");
    use_memo((), |()| has_unread.then(|| scroll::forget(&name)));
    let scroller = use_kept_scroll(conversation.map(|_| name.clone()), Edge::Top);

    let logged = conversation.map_or(&[][..], |conversation| &conversation.messages);
    let hidden_count = logged.len().saturating_sub(MOST_SHOWN);
    let logged = logged[hidden_count..]
        .iter()
        .map(|message| (message.time_ms, bubble::logged(message, peer, &inbox, &station)));
    let unsent = outbox.iter().filter(|message| message.peer == *peer);
    let unsent = unsent.map(|message| (Some(message.time_ms), bubble::unsent(message, &station)));
    let mut bubbles: Vec<_> = logged.chain(unsent).collect();
    if bubbles.iter().all(|(time_ms, _)| time_ms.is_some()) {
        bubbles.sort_by_key(|(time_ms, _)| *time_ms);
    }
    html! {
        <div class="history" ref={scroller} tabindex="0" role="log" aria-label="History">
            <ul aria-label="Messages">{ for bubbles.into_iter().map(|(_, bubble)| bubble) }</ul>
            if hidden_count > 0 {
                <p class="hint">
                    { format!("For the {hidden_count} earlier messages, search the packets in Listen.") }
                </p>
            }
        </div>
    }
}

/// Marks a conversation as read, once its tab can be seen.
#[hook]
fn use_read_mark(peer: &str, has_unread: bool) {
    let peer = peer.to_string();
    use_effect(move || {
        let mark = move || {
            if has_unread && !document().hidden() {
                inbox::mark_read(&peer);
            }
        };
        mark();
        let listener = EventListener::new(&document(), "visibilitychange", move |_| mark());
        move || drop(listener)
    });
}

#[component]
fn Acknowledging() -> Html {
    let station = transmitter::use_current();
    html! {
        <fieldset
            disabled={station.radio().is_none() || station.sender().is_err() && !station.scheduler().acknowledges}
        >
            <Checkbox
                label="Acknowledge messages to me (transmits automatically)"
                checked={station.scheduler().acknowledges}
                on_change={transmitter::set_acknowledging}
            />
        </fieldset>
    }
}
