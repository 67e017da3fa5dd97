//! The user's list of beacons. It is stored, but only the user starts one, so none resumes after a reload.

use aprs_packet::ax25::Frame;
use aprs_station::Beacon;
use gloo::{events::EventListener, utils::window};
use serde::{Deserialize, Serialize};
use yew::hook;

use super::composer::{self, Writing};
use super::kept::{kept, use_kept};
use super::transmitter;

#[derive(Serialize, Deserialize)]
struct Saved {
    /// The frame as TNC2 text.
    line: String,
    every_ms: i64,
    /// The form as it was typed, which the frame does not give back exactly.
    #[serde(default)]
    typed: Option<Writing>,
}

impl Saved {
    fn frame(&self) -> Option<Frame> {
        self.line.parse().ok()
    }

    fn is_of(&self, frame: &Frame) -> bool {
        self.frame().as_ref() == Some(frame)
    }
}

kept!(fn saved() -> Vec<Saved>, "send.beacons", Browser);

kept! {
    /// The latest last.
    fn removed() -> Vec<Saved>, "send.removed", Tab
}

#[derive(Clone, PartialEq)]
pub struct Listed {
    pub frame: Frame,
    pub every_ms: i64,
    /// When it is next sent, if it runs in this tab.
    pub due_ms: Option<i64>,
}

#[hook]
pub fn use_list() -> Vec<Listed> {
    let saved = use_kept(saved());
    let station = transmitter::use_current();
    let listed = |saved: &Saved| {
        let frame = saved.frame()?;
        let running = station.scheduler().beacons().iter().find(|beacon| beacon.frame == frame);
        let every_ms = running.map_or(saved.every_ms, |beacon| beacon.every_ms);
        Some(Listed { frame, every_ms, due_ms: running.map(|beacon| beacon.due_ms) })
    };
    saved.iter().filter_map(listed).collect()
}

/// Adds the form's packet to the list, in the place of a beacon about the same station or object.
pub fn save(frame: &Frame, every_ms: i64) {
    removed().set(Vec::new());
    insert(Saved { line: format!("{frame:#}"), every_ms, typed: Some(composer::current_writing()) });
}

fn insert(beacon: Saved) {
    let Some(frame) = beacon.frame() else { return };
    let is_replaced = |old: &Frame| Beacon::have_same_subject(old, &frame);
    transmitter::stop_beacons(is_replaced);
    saved().update(|saved| {
        match saved.iter_mut().find(|old| old.frame().is_some_and(|old| is_replaced(&old))) {
            Some(old) => *old = beacon,
            None => saved.push(beacon),
        }
    });
}

/// Runs a beacon of the list, until the user stops it or removes it in any tab.
pub fn start(frame: &Frame, every_ms: i64) {
    // The list has been read by now, so its own listener has reloaded it before this one runs.
    thread_local!(static ON_STORAGE: EventListener = EventListener::new(&window(), "storage", |_| stop_unlisted()));
    ON_STORAGE.with(|_| ());
    transmitter::start_beacon(frame.clone(), every_ms);
}

pub fn remove(frame: &Frame) {
    let taken: Vec<_> = saved().update(|saved| saved.extract_if(.., |beacon| beacon.is_of(frame)).collect());
    removed().update(|removed| removed.extend(taken));
    stop_unlisted();
}

#[hook]
pub fn use_can_undo() -> bool {
    !use_kept(removed()).is_empty()
}

/// Puts the beacon last removed back into the list. It does not start it.
pub fn undo_removal() {
    if let Some(beacon) = removed().update(Vec::pop) {
        insert(beacon);
    }
}

/// Puts a beacon into the packet form.
pub fn edit(frame: &Frame) {
    let typed =
        saved().get().iter().find(|beacon| beacon.is_of(frame)).and_then(|beacon| beacon.typed.clone());
    match typed {
        Some(typed) => composer::reopen(typed),
        None => composer::open(frame.to_string()),
    }
}

fn stop_unlisted() {
    transmitter::stop_beacons(|running| !saved().get().iter().any(|beacon| beacon.is_of(running)));
}
