//! The inspector: the panel for the selected transmission.

use aprs_log::{Entry, Provenance, summary_near, transmitter};
use aprs_packet::aprs::canonical;
use aprs_packet::text::escape;
use aprs_packet::tnc2::Packet;
use yew::prelude::*;

use super::failed;
use super::later::{Part, later};
use super::reception::{Audio, Reception};
use crate::components::inspector::Inspector;
use crate::components::{Menu, Notice, Severity, ShareButton, SymbolIcon, icon, use_cover};
use crate::platform::browser;
use crate::services::kept::scroll::{Edge, use_kept_scroll};
use crate::services::navigation::{Handover, Route, Suspect, hand_over, link};
use crate::services::selection::{self, Selected};
use crate::services::{devices, log, receiver, settings, towns};

#[component]
pub fn SelectedPacket() -> Html {
    let selected = selection::use_current().filter(|_| browser::is_wide() || !selection::is_in_passing());
    use_first_of_demo(&log::current());
    let close = use_cover(selected.is_some(), browser::is_wide, selection::deselect);
    let scroller = use_kept_scroll(selected.is_some().then(|| "inspector".into()), Edge::Top);
    let Some(selected) = selected else { return Html::default() };
    html! {
        <section class="panel selected" aria-label="Inspector" ref={scroller}>
            { match selected {
                Selected::Packet(index) => html!(<PacketDetails {index} {close} />),
                Selected::Failure(failure) => failed::view(&failure, close),
            } }
        </section>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    /// The packet's place in the log.
    index: usize,
    close: Callback<MouseEvent>,
}

#[component]
fn PacketDetails(&Props { index, ref close }: &Props) -> Html {
    let log = log::use_current();
    let settings = settings::use_current();
    let devices = devices::use_current();
    let towns = towns::use_current(false);
    let recent = receiver::use_recent();
    let Some(entry) = log.entries().get(index) else { return Html::default() };
    let packet = entry.packet();
    let payload = &entry.reading().payload;
    let line = Packet { path: packet.radio_path().to_vec(), ..packet.clone() }.to_string();
    let corrected = entry
        .signal
        .as_ref()
        .and_then(|signal| Some(signal.fx25.as_ref()?.damaged.clone()))
        .unwrap_or_default();
    let suspect = if entry.signal.is_some() { transmitter(packet) } else { &packet.source };
    let check = |callsign| Handover::Check(Suspect::Selected(Some(callsign)));
    html! {
        <>
            <div class="toolbar">
                <h2>{ &packet.source }</h2>
                <span class="quiet spacer">
                    { devices.identify(packet, payload).map(|device| format!("using {device}")) }
                </span>
                <Menu label="More actions" icon={icon!("ellipsis")} class="compact">
                    <button class="item" onclick={hand(Handover::Messages, canonical(entry.sender()))}>
                        { format!("Message {}", escape(entry.sender().as_bytes())) }
                    </button>
                    <button class="item" onclick={hand(Handover::Compose, line.clone())}>
                        { "Edit in Send" }
                    </button>
                    <button class="item" onclick={hand(Handover::Lora, line.clone())}>
                        { "Open in the LoRa calculator" }
                    </button>
                </Menu>
                <button class="plain" aria-label="Close" onclick={close}>
                    <SymbolIcon icon={icon!("x")} />
                </button>
            </div>
            <p class="summary">{ summary_near(entry, settings.units(), &towns) }</p>
            <code class="quiet">{ packet.to_string() }</code>
            { copies(&log, index) }
            <div class="toolbar">
                if entry.frame().is_some() {
                    <button
                        class="primary"
                        onclick={move |_| selection::show_in_signal(Selected::Packet(index))}
                    >
                        { "See the signal" }
                    </button>
                }
                <button
                    class="plain"
                    onclick={hand(check, suspect.into())}
                >
                    { "Check this transmitter" }
                </button>
                if payload.position().is_some() {
                    <button class="plain" onclick={hand(Handover::Map, entry.station_name())}>
                        { "Show on map" }
                    </button>
                }
                <ShareButton
                    href={share_link(entry, &line)}
                />
            </div>
            if entry.provenance() == Provenance::Demo {
                <p class="notice info">
                    { "Point at a byte to see what it means. Then press " }
                    <b>{ "See the signal" }</b>
                    { " to watch it become sound, or " }
                    <a href="#/learn/hello">{ "take the first lesson" }</a>
                    { "." }
                </p>
            }
            if let Some(fault) = entry.text_fault() {
                <Notice severity={Severity::Warning} title="Warning:">{ format!("{fault}.") }</Notice>
            }
            <div class="unboxed" key={format!("{} {index}", log.generation())}>
                if entry.signal.is_some() && entry.time_ms.is_none() {
                    { later(Part::RecordedReception) }
                } else {
                    <Reception {index} audio={recent.sound_of(entry).map_or(Audio::Gone, Audio::Here)} />
                }
            </div>
            <Inspector packet={packet.clone()} frame={entry.frame()} {corrected} />
        </>
    }
}

/// The list has one row for all copies of a transmission. Each copy has its own path and its own signal.
fn copies(log: &log::Log, index: usize) -> Html {
    let chronology = log.chronology();
    let button = |copy: usize| {
        html! {
            <button
                aria-pressed={(copy == index).to_string()}
                onclick={move |_| selection::select(Selected::Packet(copy))}
            >
                { chronology.hearing(log.entries(), copy).to_string() }
            </button>
        }
    };
    html! {
        if chronology.copies(index).count() > 1 {
            <div class="toolbar" role="group" aria-label="Copies">
                <span class="quiet">{ "Copies:" }</span>
                { for chronology.copies(index).map(button) }
            </div>
        }
    }
}

fn hand(handover: fn(String) -> Handover, text: String) -> Callback<MouseEvent> {
    Callback::from(move |_| hand_over(handover(text.clone())))
}

/// To Signal, or for a packet that is no AX.25 frame, to the packet form.
fn share_link(entry: &Entry, line: &str) -> String {
    let mode = entry.signal.as_ref().map(|signal| signal.mode).unwrap_or_default();
    match line.parse() {
        Ok(frame) => link::to_signal(&frame, mode),
        Err(_) => link::href(&Route::Compose, [("packet", line)]),
    }
}

/// Selects the demo's first packet, where the inspector does not cover the list.
#[hook]
fn use_first_of_demo(log: &log::Log) {
    let is_demo = receiver::use_current().is_demo();
    let first = *use_memo(is_demo, |_| log.entries().len());
    use_effect_with(is_demo && log.entries().len() > first, move |&has_come| {
        if has_come && browser::is_wide() {
            selection::select(Selected::Packet(first));
        }
    });
}
