//! The user's list of beacons. It is stored, but only the user starts one, so none resumes after a reload.

use aprs_packet::ax25::Frame;
use aprs_station::Beacon;
use serde::{Deserialize, Serialize};
use yew::hook;

use super::kept::{kept, use_kept};
use super::transmitter;

#[derive(Serialize, Deserialize)]
struct Saved {
    /// The frame as TNC2 text.
    line: String,
    every_ms: i64,
}

kept!(fn saved() -> Vec<Saved>, "send.beacons", Browser);

#[derive(Clone, PartialEq)]
pub struct Listed {
    pub frame: Frame,
    pub every_ms: i64,
    /// When it is next sent, if it runs in this tab.
    pub due_ms: Option<i64>,
}

/// The saved beacons, and then any that still run here although another tab has removed them.
#[hook]
pub fn use_list() -> Vec<Listed> {
    let saved = use_kept(saved());
    let station = transmitter::use_current();
    let stopped = |saved: &Saved| {
        Some(Listed { frame: saved.line.parse().ok()?, every_ms: saved.every_ms, due_ms: None })
    };
    let mut list: Vec<_> = saved.iter().filter_map(stopped).collect();
    for beacon in station.scheduler().beacons() {
        let running =
            Listed { frame: beacon.frame.clone(), every_ms: beacon.every_ms, due_ms: Some(beacon.due_ms) };
        match list.iter_mut().find(|listed| listed.frame == beacon.frame) {
            Some(listed) => *listed = running,
            None => list.push(running),
        }
    }
    list
}

/// Adds a beacon to the list, in the place of one about the same station or object, which stops if it runs.
pub fn save(frame: &Frame, every_ms: i64) {
    let is_replaced = |old: &Frame| Beacon::have_same_subject(old, frame);
    transmitter::stop_beacons(is_replaced);
    let beacon = Saved { line: format!("{frame:#}"), every_ms };
    saved().update(|saved| {
        match saved.iter_mut().find(|old| old.line.parse().is_ok_and(|old| is_replaced(&old))) {
            Some(old) => *old = beacon,
            None => saved.push(beacon),
        }
    });
}

pub fn remove(frame: &Frame) {
    transmitter::stop_beacons(|running| running == frame);
    saved().update(|saved| saved.retain(|old| old.line.parse().as_ref() != Ok(frame)));
}
