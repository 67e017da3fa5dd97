//! Writing messages, and seeing what has become of each.

use aprs_packet::text::escape;
use aprs_station::{Delivery, Letter, TRIES};
use yew::prelude::*;

use super::operator;
use crate::browser;
use crate::studio::{studio, use_watched};
use crate::widgets::{Checkbox, TextField};

#[component]
pub fn Messages() -> Html {
    let operator = use_watched(&studio().operator);
    let (to, text, refusal) = (use_state(String::new), use_state(String::new), use_state(|| None::<String>));
    let onsubmit = {
        let (to, text, refusal) = (to.clone(), text.clone(), refusal.setter());
        move |event: SubmitEvent| {
            event.prevent_default();
            refusal.set(write(&to, &text).inspect(|()| text.set(String::new())).err());
        }
    };
    let typed = |field: &UseStateHandle<String>| {
        let field = field.setter();
        Callback::from(move |text| field.set(text))
    };
    let (letters, may_send) = (operator.station.letters(), operator.sender.is_ok());
    html! {
        <section class="panel" aria-label="Messages">
            <h2>{ "Messages" }</h2>
            <form class="writing" {onsubmit}>
                <TextField label="To" example="Callsign" value={(*to).clone()} on_change={typed(&to)} />
                <TextField label="Message" example="Up to 67 characters" value={(*text).clone()} on_change={typed(&text)} />
                <button class="primary" disabled={!may_send || to.trim().is_empty() || text.is_empty()}>{ "Send" }</button>
            </form>
            { refusal.as_deref().map(super::not_sent) }
            <fieldset disabled={!may_send}>
                <Checkbox label="Acknowledge messages to me (transmits by itself)" checked={operator.station.acknowledges}
                    on_change={|on| operator::change(|operator| operator.station.acknowledges = on)} />
            </fieldset>
            if letters.is_empty() {
                <p class="quiet">{ "Messages to and from your callsign appear here while the station is on." }</p>
            }
            <ul class="letters" aria-label="Messages" aria-live="polite">
                { for letters.iter().rev().map(|letter| view(letter, typed(&to))) }
            </ul>
        </section>
    }
}

fn write(to: &str, text: &str) -> Result<(), String> {
    operator::change(|operator| {
        let written = operator.station.write(operator.sender.as_ref()?, to, text, browser::now_ms());
        written.map_err(|unfit| unfit.to_string())
    })
}

fn view(letter: &Letter, reply: Callback<String>) -> Html {
    let (tone, state) = match letter.delivery {
        Delivery::Trying { sent: 0, .. } => ("info", "waiting to be sent".into()),
        Delivery::Trying { sent, .. } => ("info", format!("try {sent} of {TRIES}")),
        Delivery::Acknowledged => ("good", "delivered".into()),
        Delivery::Rejected => ("error", "refused".into()),
        Delivery::Unanswered => ("error", "no answer".into()),
        Delivery::Stopped => ("warning", "stopped".into()),
        Delivery::Received { answered_ms: Some(_) } => ("good", "acknowledged".into()),
        Delivery::Received { answered_ms: None } => ("", "received".into()),
    };
    let is_theirs = matches!(letter.delivery, Delivery::Received { .. });
    let (peer, ours) = (letter.peer.clone(), letter.clone());
    html! {
        <li class={classes!((!is_theirs).then_some("outgoing"))}>
            <div class="toolbar">
                <strong>{ if is_theirs { "From " } else { "To " } }{ escape(letter.peer.as_bytes()) }</strong>
                <span class={classes!("badge", tone)}>{ state }</span>
                <span class="quiet spacer">{ browser::when(letter.time_ms) }</span>
                if is_theirs {
                    <button onclick={reply.reform(move |_| peer.clone())}>{ "Reply" }</button>
                } else if let Delivery::Trying { .. } = letter.delivery {
                    <button onclick={move |_| operator::change(|operator| operator.station.withdraw(&ours))}>{ "Give up" }</button>
                }
            </div>
            <p>{ escape(letter.text.as_bytes()) }</p>
        </li>
    }
}
