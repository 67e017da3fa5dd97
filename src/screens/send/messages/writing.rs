//! The box in which a message is written. Each conversation keeps its own draft.

use std::collections::BTreeMap;

use aprs_packet::aprs::canonical;
use aprs_station::Inhibit;
use yew::prelude::*;

use crate::components::{Notice, Severity, TextField};
use crate::screens::send::wording::remedy;
use crate::services::kept::{kept, use_kept};
use crate::services::{outbox, transmitter};

/// APRS 1.2, chapter 14.
const MOST_BYTES: usize = 67;

kept! {
    /// By the other station's callsign. That of a new message is under the empty name.
    fn drafts() -> BTreeMap<String, String>, "send.drafts", Draft
}
kept!(fn new_addressee() -> String, "send.addressee", Draft);

#[derive(PartialEq, Properties)]
pub struct Props {
    /// `None` asks for an addressee.
    pub peer: Option<String>,
    /// Told the addressee, once a message is queued.
    pub on_sent: Callback<String>,
}

#[component]
pub fn Writing(Props { peer, on_sent }: &Props) -> Html {
    let inhibit = transmitter::use_current().sender().err();
    let typed_addressee = use_kept(new_addressee()).clone();
    let addressee = peer.clone().unwrap_or(typed_addressee);
    let draft_name = peer.clone().unwrap_or_default();
    let text = use_kept(drafts()).get(&draft_name).cloned().unwrap_or_default();
    let refusal = use_state(|| None::<Inhibit>);

    let on_type = Callback::from({
        let refusal = refusal.setter();
        move |text: String| {
            refusal.set(None);
            drafts().update(|drafts| match text.is_empty() {
                true => drafts.remove(&draft_name),
                false => drafts.insert(draft_name.clone(), text),
            });
        }
    });
    let onsubmit = {
        let is_new = peer.is_none();
        let addressee = addressee.clone();
        let text = text.clone();
        let refusal = refusal.setter();
        let on_type = on_type.clone();
        let on_sent = on_sent.clone();
        move |event: SubmitEvent| {
            event.prevent_default();
            if let Err(cause) = outbox::send(&addressee, &text) {
                refusal.set(Some(cause));
                return;
            }
            on_type.emit(String::new());
            if is_new {
                new_addressee().set(String::new());
            }
            on_sent.emit(canonical(&addressee));
        }
    };
    let is_complete = !addressee.trim().is_empty() && !text.trim().is_empty();
    html! {
        <form class="writing" {onsubmit}>
            if peer.is_none() {
                <div class="addressee">
                    <TextField
                        label="To"
                        example="Callsign"
                        value={addressee}
                        on_change={|addressee| new_addressee().set(addressee)}
                    />
                </div>
            }
            <TextField
                label="Message"
                value={text.clone()}
                on_change={on_type}
            />
            <button
                class={inhibit.is_none().then_some("primary")}
                disabled={inhibit.is_some() || !is_complete}
            >
                { "Send" }
            </button>
            <p class="hint">
                <span class={classes!((text.len() > MOST_BYTES).then_some("wrong"))}>
                    { format!("{} of {MOST_BYTES}. ", text.len()) }
                </span>
                { inhibit.as_ref().map(remedy) }
            </p>
            if let Some(cause) = &*refusal {
                <Notice severity={Severity::Error} title="Not sent.">{ remedy(cause) }</Notice>
            }
        </form>
    }
}
