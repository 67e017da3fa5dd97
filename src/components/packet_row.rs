//! One packet in the list: who, what, where, and its text.

use aprs_log::{Entry, Provenance};
use aprs_packet::aprs::{Object, Payload};
use yew::prelude::*;

use super::icon::{Icon, SymbolIcon, icon};
use super::symbol::icon_for;
use crate::platform::browser;

#[derive(Properties)]
pub struct Props {
    pub entry: Entry,
    /// The entry's place in the log, and the log's generation. Together they stand for it.
    pub id: (usize, u32),
    /// What it says, in plain words.
    pub summary: String,
    /// How far away it is, and which way.
    pub range: Option<String>,
    /// How each copy of it was heard. There is at least one.
    pub hearings: Vec<String>,
    /// The user's name for its station, which may be empty, if that is starred.
    pub own_name: Option<String>,
    pub is_selected: bool,
    pub on_select: Callback<usize>,
}

impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        (self.id, &self.summary, &self.range, self.is_selected)
            == (other.id, &other.summary, &other.range, other.is_selected)
            && (&self.hearings, &self.own_name) == (&other.hearings, &other.own_name)
    }
}

#[component]
pub fn PacketRow(props: &Props) -> Html {
    let Props { entry, id, summary, range, hearings, own_name, is_selected, on_select } = props;
    let reading = entry.reading();
    let signal = entry.signal.as_ref();
    let position = reading.payload.position();
    let icon = icon_of_payload(&reading.payload);
    let index = id.0;
    let when = entry
        .time_ms
        .map(browser::when)
        .or(signal.map(|signal| format!("at {}", browser::elapsed(signal.time_s))));
    let provenance = match entry.provenance() {
        Provenance::Demo => Some("demo"),
        Provenance::Tnc => Some("TNC"),
        _ => None,
    };
    let badges = [signal.and_then(|signal| signal.fx25.as_ref()).map(|_| "FX.25"), provenance];
    html! {
        <li>
            <button aria-current={is_selected.then_some("true")} onclick={on_select.reform(move |_| index)}>
                <SymbolIcon {icon} overlay={position.and_then(|position| position.symbol.overlay())} />
                <span class="who">
                    <strong>{ &entry.packet().source }</strong>
                    if let Some(own_name) = own_name {
                        <span class="star">{ format!("★ {own_name}") }</span>
                    }
                    if signal.is_some_and(|signal| signal.repaired) {
                        <span class="badge warning">{ "repaired" }</span>
                    }
                    if let Some(code) = entry.signal_faults().first() {
                        <span class="badge warning" title="Its signal is out of range">
                            { code.replace('_', " ") }
                        </span>
                    }
                    if !reading.violations.is_empty() {
                        <span class="badge warning">{ "warning" }</span>
                    }
                    for badge in badges.into_iter().flatten() { <span class="badge">{ badge }</span> }
                    <span class="hearings" title={hearings.join(", ")}>{ hearings.join(", ") }</span>
                    <code>{ entry.packet().to_string() }</code>
                    <span class="when">{ when }</span>
                </span>
                <span>
                    { summary }
                    <span class="quiet">{ range.as_ref().map(|range| format!(" · {range}")) }</span>
                </span>
            </button>
        </li>
    }
}

#[deny(clippy::wildcard_enum_match_arm, reason = "a new type of packet has to be named here")]
pub fn icon_of_payload(payload: &Payload) -> Icon {
    match payload {
        Payload::Position(position) | Payload::Object(Object { position, .. }) => icon_for(position.symbol),
        Payload::Message(_) => icon!("mail"),
        Payload::Telemetry(_) => icon!("activity"),
        Payload::Weather { .. } => icon!("thermometer"),
        Payload::Status(_) => icon!("info"),
        Payload::ThirdParty(inner) => icon_of_payload(&inner.1),
        Payload::Query(_) | Payload::Capabilities(_) | Payload::UserDefined(_) | Payload::Unknown(_) | _ => {
            icon!("radio")
        }
    }
}
