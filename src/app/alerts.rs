//! Shows emergencies and unread messages on every screen, and in the tab's title. It makes no sound, since a
//! sound could key a radio on VOX.

use aprs_log::{ChatMessage, Emergency, Provenance, summary};
use aprs_packet::text::escape;
use gloo::utils::document;
use yew::prelude::*;

use crate::components::{SymbolIcon, icon, single_click};
use crate::platform::browser;
use crate::services::navigation::{Handover, Route, hand_over};
use crate::services::{inbox, log, settings};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub route: Route,
}

struct Unread<'a> {
    peer: &'a str,
    message: &'a ChatMessage,
}

#[component]
pub fn Alerts(Props { route }: &Props) -> Html {
    let inbox = inbox::use_current();
    let emergencies = inbox.emergencies();
    let mut unread = Vec::new();
    for conversation in inbox.conversations().iter() {
        let peer = &conversation.peer;
        unread.extend(inbox.unread(conversation).into_iter().map(|message| Unread { peer, message }));
    }
    unread.sort_unstable_by_key(|unread| std::cmp::Reverse(unread.message.entry));

    let plain_title = use_memo((), |()| document().title());
    use_effect_with(headline(&emergencies, &unread), move |headline| {
        document().set_title(&format!("{headline}{plain_title}"));
    });
    html! {
        <aside class="alerts" aria-label="Alerts" aria-live="polite">
            if let Some(alert) = emergency_alert(&emergencies) { { alert } }
            // That view marks the unread conversations itself.
            if *route != Route::Messages { { message_alert(&unread) } }
        </aside>
    }
}

/// What goes before the page's own title.
fn headline(emergencies: &[&Emergency], unread: &[Unread]) -> String {
    let mut headline = String::new();
    if let Some(emergency) = emergencies.first() {
        headline += &format!("EMERGENCY: {} · ", escape(emergency.station.as_bytes()));
    }
    if let Some(latest) = unread.first() {
        headline += &format!("({}) Message from {} · ", unread.len(), escape(latest.peer.as_bytes()));
    }
    headline
}

fn emergency_alert(emergencies: &[&Emergency]) -> Option<Html> {
    let (&latest, others) = emergencies.split_first()?;
    let log = log::current();
    let entry = log.entries().get(latest.entry)?;
    let station = latest.station.clone();
    let dismiss = |emergencies: &[&Emergency]| {
        let emergencies: Vec<_> = emergencies.iter().copied().cloned().collect();
        single_click(move || inbox::dismiss(&emergencies))
    };
    Some(html! {
        <div class="alert error">
            <SymbolIcon icon={icon!("siren")} />
            <div class="words">
                <strong>{ format!("Emergency: {}", escape(station.as_bytes())) }</strong>
                <p>{ summary(entry, settings::current().units()) }</p>
                <small>{ origin(entry.provenance(), entry.time_ms, others.len()) }</small>
            </div>
            <button onclick={move |_| hand_over(Handover::Map(station.clone()))}>{ "Locate" }</button>
            if !others.is_empty() {
                <button class="plain all" onclick={dismiss(emergencies)}>{ "Dismiss all" }</button>
            }
            { close_button("Dismiss", dismiss(&[latest])) }
        </div>
    })
}

fn message_alert(unread: &[Unread]) -> Option<Html> {
    let (latest, others) = unread.split_first()?;
    let peer = latest.peer.to_string();
    let mut peers: Vec<_> = unread.iter().map(|unread| unread.peer.to_string()).collect();
    peers.dedup();
    let label = if others.is_empty() { "Mark as read" } else { "Mark all as read" };
    let mark_all_read = move || {
        for peer in &peers {
            inbox::mark_read(peer);
        }
    };
    Some(html! {
        <div class="alert info">
            <SymbolIcon icon={icon!("mail")} />
            <div class="words">
                <strong>{ format!("Message from {}", escape(peer.as_bytes())) }</strong>
                <p>{ escape(latest.message.text.as_bytes()) }</p>
                <small>{ origin(latest.message.provenance, latest.message.time_ms, others.len()) }</small>
            </div>
            <button onclick={move |_| hand_over(Handover::Messages(peer.clone()))}>{ "Open" }</button>
            { close_button(label, single_click(mark_all_read)) }
        </div>
    })
}

fn close_button(label: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html!(
        <button class="plain" aria-label={label} title={label} {onclick}>
            <SymbolIcon icon={icon!("x")} />
        </button>
    )
}

/// When a packet was heard, where it came from unless that was the air, and how many other alerts wait.
fn origin(provenance: Provenance, time_ms: Option<i64>, other_count: usize) -> String {
    let source = match provenance {
        Provenance::Demo => Some("in the demo"),
        Provenance::Recording => Some("in a recording"),
        Provenance::Import => Some("in an imported log"),
        _ => None,
    };
    let others = (other_count > 0).then(|| format!("+{other_count} more"));
    let parts = [others, source.map(String::from), time_ms.map(browser::when)];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}
