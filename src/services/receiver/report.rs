//! Where what is heard goes: to the scope, to the list of recent sounds, and to whoever has subscribed.

use std::cell::RefCell;
use std::ops::Range;

use aprs_log::{Entry, Origin};
use aprs_modem::{Heard, Mode, Outcome, SampleRate};
use aprs_probe::{Capture, Clip, Drowned, Watcher, scope::Scope};

use super::recent::{self, Recent};
use crate::platform::browser;
use crate::services::store::{Event, singleton};

/// The label of a signal that gave no packet.
pub(super) const FAILED: &str = "not decoded";

singleton! {
    /// Packets from the microphone, the demo or a recording.
    pub fn heard() -> Event<[Entry]>
}
singleton! {
    /// It changes too often to watch, so its readers poll it.
    pub fn scope() -> RefCell<Scope>
}
singleton! {
    /// Runs beside the live receiver. A recording's worker has its own.
    fn watcher() -> RefCell<Option<Watcher>>
}

/// A source has opened, with this format if it is live.
pub(super) fn begin(live: Option<(Mode, SampleRate)>) {
    scope().replace(live.map(|(_, rate)| Scope::new(rate)).unwrap_or_default());
    watcher().replace(live.map(|(mode, rate)| Watcher::for_mode(mode, rate)));
}

pub(super) fn end() {
    watch(Watcher::finish);
    watcher().take();
    recent::store().update(Recent::change_source);
}

pub(super) fn live_samples(sides: [&[f32]; 2]) {
    scope().borrow_mut().keep(sides);
    watch(|watcher| watcher.push(sides));
}

pub(super) fn live_frames(found: &[Heard], rate: SampleRate, origin: Origin) {
    if let Some(watcher) = &mut *watcher().borrow_mut() {
        found.iter().for_each(|heard| watcher.note(heard.clone()));
    }
    frames(found, rate, origin);
}

pub(super) fn live_outcome(outcome: Outcome, rate: SampleRate, origin: Origin) {
    watcher().borrow_mut().iter_mut().for_each(|watcher| watcher.note_outcome(&outcome));
    match outcome {
        Outcome::Frame(heard) => frames(&[heard], rate, origin),
        Outcome::Training { span, room } => {
            recent::store().update(|recent| recent.note_training(&span, room));
            scope().borrow_mut().label(span, "training".into());
        }
        _ => {}
    }
}

pub(super) fn frames(found: &[Heard], rate: SampleRate, origin: Origin) {
    // A recording does not say when it was made.
    let now_ms = (origin != Origin::Recording).then(browser::now_ms);
    let entry = |frame: &Heard| {
        // The equaliser may have had to wait for the room.
        let age_ms = (1000.0 * scope().borrow().seconds_since(frame.end)) as i64;
        let entry = Entry::heard(frame, rate, now_ms.map(|now| now - age_ms), origin);
        if now_ms.is_some() {
            scope().borrow_mut().label(frame.start..frame.end, entry.packet().source.clone());
        }
        if frame.echo_removed && now_ms.is_some() {
            recent::store().update(|recent| recent.note_equalised(frame));
        }
        entry
    };
    heard().announce(&found.iter().map(entry).collect::<Vec<_>>());
}

/// `is_live` sounds are labelled with the time of day, and others with their place in the recording.
pub(super) fn sounds(captures: Vec<Capture>, drowned: Vec<Drowned>, is_live: bool) {
    if is_live {
        failures(&captures, &drowned).for_each(|samples| scope().borrow_mut().label(samples, FAILED.into()));
    }
    if !captures.is_empty() || !drowned.is_empty() {
        recent::store().update(|recent| recent.keep(captures, drowned, is_live.then(browser::now_ms)));
    }
}

/// The samples of each transmission that gave no packet.
pub(super) fn failures(captures: &[Capture], drowned: &[Drowned]) -> impl Iterator<Item = Range<u64>> {
    let span = |start: u64, clip: &Clip| start..start + clip.samples.len() as u64;
    let failed = captures.iter().filter(|capture| capture.fault.is_some());
    failed
        .map(move |it| span(it.start, &it.clip))
        .chain(drowned.iter().map(move |it| span(it.start, &it.clip)))
}

fn watch(step: impl FnOnce(&mut Watcher) -> Vec<Capture>) {
    let found = watcher().borrow_mut().as_mut().map(|watcher| (step(watcher), watcher.take_drowned()));
    let (captures, drowned) = found.unwrap_or_default();
    sounds(captures, drowned, true);
}
