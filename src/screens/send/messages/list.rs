//! The stations that the user has a conversation with, the latest first.

use std::cmp::Reverse;

use aprs_log::Direction;
use aprs_packet::text::escape;
use yew::prelude::*;

use crate::components::{SymbolIcon, icon};
use crate::platform::browser;
use crate::services::kept::scroll::{Edge, use_kept_scroll};
use crate::services::{inbox, outbox};

/// In a narrower window an open conversation covers the list. As in `styles/screens/send.css`.
pub const SIDE_BY_SIDE_PX: u32 = 900;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The other station of the open conversation.
    pub open: Option<String>,
    /// Told `None` for a new message.
    pub on_open: Callback<Option<String>>,
}

struct Preview<'a> {
    peer: &'a str,
    /// The latest message, with who wrote it.
    text: String,
    time_ms: Option<i64>,
    unread_count: usize,
}

#[component]
pub fn ConversationList(Props { open, on_open }: &Props) -> Html {
    let inbox = inbox::use_current();
    let outbox = outbox::use_current();
    let mut previews = Vec::new();
    for conversation in inbox.conversations().iter() {
        let Some(latest) = conversation.messages.iter().max_by_key(|message| message.time_ms) else {
            continue;
        };
        let author = if latest.direction == Direction::Outgoing { "You: " } else { "" };
        previews.push(Preview {
            peer: &conversation.peer,
            text: format!("{author}{}", latest.text),
            time_ms: latest.time_ms,
            unread_count: inbox.unread(conversation).len(),
        });
    }
    for unsent in outbox.iter() {
        let text = format!("Not sent yet: {}", unsent.text);
        let preview = Preview { peer: &unsent.peer, text, time_ms: Some(unsent.time_ms), unread_count: 0 };
        match previews.iter_mut().find(|known| known.peer == unsent.peer) {
            Some(known) if known.time_ms > preview.time_ms => {}
            Some(known) => *known = Preview { unread_count: known.unread_count, ..preview },
            None => previews.push(preview),
        }
    }
    previews.sort_by_key(|preview| Reverse(preview.time_ms));
    // A list that is hidden loses its position, so that is restored each time it comes back.
    let is_shown = !previews.is_empty() && (open.is_none() || browser::is_at_least(SIDE_BY_SIDE_PX));
    let scroller = use_kept_scroll(is_shown.then(|| "conversations".into()), Edge::Top);
    let row = |Preview { peer, text, time_ms, unread_count }| {
        let is_open = open.as_deref() == Some(peer);
        let chosen = peer.to_string();
        html! {
            <li key={peer}>
                <button
                    aria-current={is_open.then_some("true")}
                    onclick={on_open.reform(move |_| Some(chosen.clone()))}
                >
                    <strong>{ escape(peer.as_bytes()) }</strong>
                    <span class="hint">{ time_ms.map(browser::when) }</span>
                    <span class="preview">{ escape(text.as_bytes()) }</span>
                    if unread_count > 0 {
                        <span class="count">{ unread_count }<span class="unseen">{ " unread" }</span></span>
                    }
                </button>
            </li>
        }
    };
    html! {
        if !previews.is_empty() {
            <section class="panel peers">
                <div class="toolbar">
                    <h2 class="spacer">{ "Conversations" }</h2>
                    if open.is_some() {
                        <button class="plain" onclick={on_open.reform(|_| None)}>
                            <SymbolIcon icon={icon!("plus")} />
                            { "New" }
                        </button>
                    }
                </div>
                <ul ref={scroller} aria-label="Conversations">{ for previews.into_iter().map(row) }</ul>
            </section>
        }
    }
}
