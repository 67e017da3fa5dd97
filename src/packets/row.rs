//! One packet in the list: who, what, where, and its text.

use aprs_log::{Origin, summary};
use aprs_packet::aprs::Payload;
use yew::prelude::*;

use crate::browser;
use crate::studio::{studio, use_watched};
use crate::widgets::{SymbolIcon, icon_name};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub index: usize,
    /// An entry never changes within one era of the log, so a row need not watch the log.
    pub era: u32,
    pub selected: bool,
}

#[component]
pub fn Row(&Props { index, selected, .. }: &Props) -> Html {
    let (log, settings) = (studio().log.get(), use_watched(&studio().settings));
    let Some(entry) = log.entries.get(index) else { return Html::default() };
    let (reading, signal) = (entry.reading(), entry.signal.as_ref());
    let position = reading.payload.position();
    let icon = match (position, reading.payload.innermost()) {
        (Some(position), _) => icon_name(position.symbol),
        (_, Payload::Message(_)) => "mail",
        (_, Payload::Telemetry(_)) => "activity",
        (_, Payload::Weather { .. }) => "thermometer",
        (_, Payload::Status(_)) => "info",
        _ => "radio",
    };
    let when = entry.time_ms.map(browser::when).or(signal.map(|signal| format!("at {:.1} s", signal.time_s)));
    let origin = match entry.origin {
        Origin::Demo => Some("demo"),
        Origin::Tnc => Some("TNC"),
        Origin::Sent => Some("sent"),
        Origin::Microphone | Origin::Recording | Origin::Import => None,
    };
    let badges = [signal.and_then(|signal| signal.fx25.as_ref()).map(|_| "FX.25"), origin];
    html! {
        <li>
            <button aria-current={selected.then_some("true")} onclick={move |_| super::select(Some(index))}>
                <SymbolIcon {icon} overlay={position.and_then(|position| position.symbol.overlay())} />
                <span class="who">
                    <strong>{ &entry.packet().source }</strong>
                    if signal.is_some_and(|signal| signal.repaired) {
                        <span class="badge warning">{ "repaired" }</span>
                    }
                    if !reading.warnings.is_empty() {
                        <span class="badge warning">{ "warning" }</span>
                    }
                    for badge in badges.into_iter().flatten() {
                        <span class="badge">{ badge }</span>
                    }
                    <span class="quiet spacer">{ position.and_then(|position| settings.range_to(position.coordinates)) }</span>
                    <span class="quiet">{ when }</span>
                </span>
                <span>{ summary(entry, settings.units) }</span>
                <code class="quiet">{ entry.packet().to_string() }</code>
            </button>
        </li>
    }
}
