//! The one transmission that is selected. The strip, the list, the inspector and Signal all follow it.

use aprs_log::Provenance;
use aprs_probe::Finding;
use yew::hook;

use super::kept::{kept, use_kept};
use super::navigation::Route;
use super::store::{Event, Store, singleton, use_store};
use super::{log, receiver};
use crate::platform::browser;

#[derive(Clone, PartialEq)]
pub enum Selected {
    /// By its place in the log.
    Packet(usize),
    Failure(FailedSignal),
}

/// A transmission that gave no packet.
#[derive(Clone, PartialEq)]
pub struct FailedSignal {
    pub id: FailureId,
    /// The time of day, or the place in a recording, as it is shown.
    pub when: String,
    pub cause: Finding,
}

impl From<&receiver::Failed> for FailedSignal {
    fn from(failed: &receiver::Failed) -> Self {
        Self {
            id: FailureId::Live(failed.number),
            when: browser::clock(failed.time_ms),
            cause: failed.failure.cause,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum FailureId {
    /// By the number that the receiver gave it.
    Live(u32),
    /// By the number of a reading of a file, and its first sample there.
    Recorded { sound: u32, start: u64 },
}

/// The log holds a selected packet, since only the log knows when an index changes.
#[derive(Default)]
struct State {
    failure: Option<FailedSignal>,
    /// Whether it was selected in passing, so that the inspector must not cover the screen for it.
    is_in_passing: bool,
}

singleton!(fn store() -> Store<State>);
singleton! {
    /// Something has been selected.
    pub fn changed() -> Event<Selected>
}
kept!(fn turn() -> u32, "selection.turn", Tab);

pub(super) fn start() {
    receiver::going_live().subscribe(|()| {
        let is_recorded =
            |index: usize| log::current().entries()[index].provenance() == Provenance::Recording;
        match current() {
            Some(Selected::Packet(index)) if !is_recorded(index) => {}
            Some(_) => forget(),
            None => {}
        }
    });
}

pub fn current() -> Option<Selected> {
    log::current()
        .selected()
        .map(Selected::Packet)
        .or_else(|| store().get().failure.clone().map(Selected::Failure))
}

#[hook]
pub fn use_current() -> Option<Selected> {
    drop(log::use_current());
    drop(use_store(store()));
    current()
}

/// Goes up with each selection, and when the selected transmission's source is replaced. It outlasts a reload.
#[hook]
pub fn use_turn() -> u32 {
    *use_kept(turn())
}

pub fn current_turn() -> u32 {
    *turn().get()
}

pub fn is_in_passing() -> bool {
    store().get().is_in_passing
}

/// Selects a transmission, and opens it in the inspector.
pub fn select(selected: Selected) {
    set(Some(selected), false);
}

/// The same, except that on a narrow screen the inspector stays closed.
pub fn select_in_passing(selected: Selected) {
    set(Some(selected), true);
}

/// Goes to Signal, which shows the transmission in place of anything else.
pub fn show_in_signal(selected: Selected) {
    let is_in_passing = current().as_ref() != Some(&selected) || is_in_passing();
    set(Some(selected), is_in_passing);
    Route::Signal.go();
}

/// Closes the inspector. Signal keeps what it shows.
pub fn deselect() {
    set(None, false);
}

/// Deselects a transmission whose source has been replaced. Signal lets go of it too.
pub(super) fn forget() {
    deselect();
    next_turn();
}

fn set(selected: Option<Selected>, is_in_passing: bool) {
    let (index, failure) = match selected.clone() {
        Some(Selected::Packet(index)) => (Some(index), None),
        Some(Selected::Failure(failure)) => (None, Some(failure)),
        None => (None, None),
    };
    store().set(State { failure, is_in_passing });
    log::select(index);
    if let Some(selected) = selected {
        next_turn();
        changed().announce(&selected);
    }
}

fn next_turn() {
    turn().set(current_turn().wrapping_add(1));
}
