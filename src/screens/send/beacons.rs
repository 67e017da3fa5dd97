//! The packets that the station repeats, and adding the form's packet to them.

use aprs_log::{Entry, Provenance, summary};
use aprs_packet::ax25::Frame;
use aprs_station::{Beacon, Inhibit, SHORTEST_BEACON_MS};
use yew::prelude::*;

use super::wording::remedy;
use crate::components::{Notice, Select, Severity, SymbolIcon, icon_of_payload, single_click};
use crate::platform::browser;
use crate::services::beacons::{self, Listed};
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::Route;
use crate::services::transmitter::{self, Transmitter};
use crate::services::{composer, settings};

const MINUTE_MS: i64 = 60_000;
const MINUTES: [i64; 7] = [1, 2, 5, 10, 20, 30, 60];
/// Enough for a station that does not move.
const USUAL_INTERVAL_MS: i64 = 10 * MINUTE_MS;

kept! {
    /// `None` leaves a beacon that is replaced its own interval.
    fn chosen_interval_ms() -> Option<i64>, "send.interval", Draft
}

#[component]
pub fn Beacons() -> Html {
    let list = beacons::use_list();
    let station = transmitter::use_current();
    let can_undo = beacons::use_can_undo();
    drop(settings::use_current());
    html! {
        <div class="halves">
            <section class="panel" aria-label="Your beacons">
                <h2>{ "Your beacons" }</h2>
                if list.is_empty() {
                    <p class="quiet">
                        { "A beacon repeats one packet: your position, an object such as a meeting point, a \
                           bulletin. Several can run at once. None starts again by itself after a reload." }
                    </p>
                } else {
                    <ul class="beacons" aria-label="Beacons">
                        { for list.iter().map(|beacon| row(beacon, &station)) }
                    </ul>
                }
                if can_undo {
                    <Notice severity={Severity::Info} title="Beacon removed.">
                        <button class="plain" onclick={single_click(beacons::undo_removal)}>
                            { "Undo" }
                        </button>
                    </Notice>
                }
            </section>
            <NewBeacon list={list.clone()} />
        </div>
    }
}

fn row(beacon: &Listed, station: &Transmitter) -> Html {
    let Listed { frame, every_ms, due_ms } = beacon.clone();
    let refusal = station.check(&frame).err();
    let state = match (due_ms, &refusal) {
        (Some(due_ms), _) if due_ms <= browser::now_ms() => "Due now.".into(),
        (Some(due_ms), _) => format!("Next at {}.", browser::clock(due_ms)),
        (None, Some(cause)) => remedy(cause).to_string(),
        (None, None) => String::new(),
    };
    let on_click = |act: fn(&Frame, i64)| {
        let frame = frame.clone();
        single_click(move || act(&frame, every_ms))
    };
    html! {
        <li key={frame.to_string()}>
            { packet(&frame) }
            <div class="toolbar">
                if due_ms.is_some() {
                    <span class="badge good">{ "running" }</span>
                } else {
                    <span class="badge">{ "not running in this tab" }</span>
                }
                <span
                    class="hint spacer"
                >
                    { format!("Every {}. {state}", interval(every_ms)) }
                </span>
                <button class="plain" onclick={on_click(|frame, _| edit(frame))}>{ "Edit" }</button>
                <button class="plain" onclick={on_click(|frame, _| beacons::remove(frame))}>
                    { "Remove" }
                </button>
                if due_ms.is_some() {
                    <button
                        onclick={on_click(|frame, _| transmitter::stop_beacons(|running| running == frame))}
                    >
                        { "Stop" }
                    </button>
                } else {
                    <button disabled={refusal.is_some()} onclick={on_click(beacons::start)}>
                        { "Start" }
                    </button>
                }
            </div>
        </li>
    }
}

fn edit(frame: &Frame) {
    beacons::edit(frame);
    chosen_interval_ms().set(None);
    Route::Compose.go();
}

#[derive(PartialEq, Properties)]
struct NewBeaconProps {
    list: Vec<Listed>,
}

#[component]
fn NewBeacon(NewBeaconProps { list }: &NewBeaconProps) -> Html {
    let station = transmitter::use_current();
    let frame = composer::use_current().frame();
    let chosen_ms = *use_kept(chosen_interval_ms());
    let edit_link = html!(<a href={Route::Compose.href()}>{ "Edit the packet" }</a>);
    let Ok(frame) = frame else {
        return html! {
            <section class="panel" aria-label="New beacon">
                <h2>{ "New beacon" }</h2>
                <p>{ "The packet form has an error. " }{ edit_link }{ " first." }</p>
            </section>
        };
    };
    let refusal = station.check(&frame).err();
    let replaced = list.iter().find(|listed| Beacon::have_same_subject(&listed.frame, &frame));
    let every_ms = chosen_ms.or(replaced.map(|listed| listed.every_ms)).unwrap_or(USUAL_INTERVAL_MS);
    let is_listed = replaced.is_some_and(|listed| listed.frame == frame && listed.every_ms == every_ms);
    let is_running = is_listed && replaced.is_some_and(|listed| listed.due_ms.is_some());
    let advice = match &refusal {
        _ if is_listed => "This beacon is in your list. To add another, edit the packet.".into(),
        Some(cause) if *cause != Inhibit::Off => remedy(cause),
        _ if replaced.is_some() => "This replaces your beacon for the same station or object.".into(),
        Some(cause) => remedy(cause),
        None => "The first beacon goes out at once.".into(),
    };
    let intervals = [SHORTEST_BEACON_MS].into_iter().chain(MINUTES.map(|minutes| minutes * MINUTE_MS));
    let add = |starts: bool| {
        let frame = frame.clone();
        single_click(move || {
            beacons::save(&frame, every_ms);
            chosen_interval_ms().set(None);
            if starts {
                beacons::start(&frame, every_ms);
            }
        })
    };
    html! {
        <section class="panel" aria-label="New beacon">
            <div class="toolbar"><h2 class="spacer">{ "New beacon" }</h2>{ edit_link }</div>
            { packet(&frame) }
            <div class="toolbar">
                <Select<i64>
                    label="Every"
                    value={every_ms}
                    options={intervals.map(|ms| (ms, interval(ms))).collect::<Vec<_>>()}
                    on_change={|ms| chosen_interval_ms().set(Some(ms))}
                />
                if refusal == Some(Inhibit::Off) {
                    <button onclick={add(false)} disabled={is_listed}>
                        { if replaced.is_some() && !is_listed { "Replace the beacon" } else { "Add to the list" } }
                    </button>
                } else {
                    <button class="primary" onclick={add(true)} disabled={refusal.is_some() || is_running}>
                        { "Start the beacon" }
                    </button>
                }
            </div>
            <p class="hint">{ advice }</p>
            if every_ms < USUAL_INTERVAL_MS {
                <p class="hint">
                    { "On a shared channel, a station that does not move needs only one beacon in 10 minutes." }
                </p>
            }
        </section>
    }
}

/// A frame in plain words, and as TNC2 text.
fn packet(frame: &Frame) -> Html {
    let entry = Entry::of_frame(frame, None, Provenance::Import);
    html! {
        <div class="gist">
            <SymbolIcon icon={icon_of_payload(&entry.reading().payload)} />
            <p>{ summary(&entry, settings::current().units()) }</p>
            <code class="line quiet">{ frame.to_string() }</code>
        </div>
    }
}

fn interval(ms: i64) -> String {
    if ms < MINUTE_MS { format!("{} s", ms / 1000) } else { format!("{} min", ms / MINUTE_MS) }
}
