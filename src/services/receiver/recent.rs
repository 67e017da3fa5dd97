//! The sound of the latest transmissions, in bounded memory.

use std::cell::Ref;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use aprs_log::Entry;
use aprs_modem::{Heard, Room};
use aprs_probe::{Capture, Cause, Clip, Drowned};
use aprs_worker::KEPT_SAMPLES;
use yew::hook;

use crate::platform::browser;
use crate::services::navigation::{self, Transmission};
use crate::services::store::{Store, singleton, use_store};

/// A signal that gave no packet.
struct Failure {
    when: String,
    cause: Cause,
    clip: Rc<Clip>,
    /// If echo is the cause.
    room: Option<Rc<Room>>,
    /// The input sample at which its clip starts, for as long as that input lasts.
    start: Option<u64>,
}

impl Failure {
    fn holds(&self, sample: u64) -> bool {
        self.start.is_some_and(|start| (start..start + self.clip.samples.len() as u64).contains(&sample))
    }
}

/// The room between the microphone and the last sender.
pub struct MeasuredRoom {
    pub room: Room,
    pub from_training: bool,
}

/// Both lists are newest first, and apart, so that a busy channel does not push a failure out.
#[derive(Default)]
pub struct Recent {
    failures: VecDeque<Failure>,
    room: Option<MeasuredRoom>,
    /// Each with the time of its frame, as the log has it.
    decoded: VecDeque<(f64, Rc<Clip>)>,
}

impl Recent {
    /// When each failure was heard, and its cause.
    pub fn failures(&self) -> Vec<(String, Cause)> {
        self.failures.iter().map(|failure| (failure.when.clone(), failure.cause)).collect()
    }

    pub fn room(&self) -> Option<&MeasuredRoom> {
        self.room.as_ref()
    }

    /// The sound that an entry was decoded from, if it is still here.
    pub fn sound_of(&self, entry: &Entry) -> Option<Rc<Clip>> {
        let (time_s, bytes) = (entry.signal.as_ref()?.time_s, entry.frame()?.emit());
        let is_it = |(time, clip): &&(f64, Rc<Clip>)| {
            (time - time_s).abs() < 0.001 && clip.heard.as_ref().is_some_and(|heard| heard.bytes == bytes)
        };
        self.decoded.iter().find(is_it).map(|(_, clip)| clip.clone())
    }

    /// Without `now_ms`, failures are labelled with their place in the recording.
    pub(super) fn keep(&mut self, captures: Vec<Capture>, drowned: Vec<Drowned>, now_ms: Option<i64>) {
        let failure = |start: u64, clip: Clip, cause: Cause, room: Option<Room>| {
            let place = || format!("at {}", browser::elapsed(clip.rate.seconds(start)));
            let when = now_ms.map_or_else(place, browser::clock);
            Failure { when, cause, clip: clip.into(), room: room.map(Rc::new), start: Some(start) }
        };
        for Capture { start, clip, fault } in captures {
            match fault {
                Some(fault) => self.add_failure(failure(start, clip, Cause::Fault(fault), None)),
                None => self.add_decoded(start, clip),
            }
        }
        for Drowned { start, clip, room, .. } in drowned {
            self.add_failure(failure(start, clip, Cause::Echo(room.echo_share()), Some(room)));
        }
    }

    pub(super) fn forget_failures(&mut self) {
        self.failures.clear();
    }

    /// Positions start again from zero, and the new equaliser knows no room.
    pub(super) fn change_source(&mut self) {
        self.failures.iter_mut().for_each(|failure| failure.start = None);
        self.room = None;
    }

    pub(super) fn note_training(&mut self, span: &Range<u64>, room: Room) {
        // On a slow device it may have been taken for a failure already.
        self.failures.retain(|failure| !failure.holds(span.start.midpoint(span.end)));
        self.room = Some(MeasuredRoom { room, from_training: true });
    }

    /// If the frame was listed as a failure, it is one no more, and has that sound for its own.
    pub(super) fn note_equalised(&mut self, heard: &Heard) {
        let from_training = self.room.as_ref().is_some_and(|known| known.from_training);
        self.room =
            heard.equalised.as_ref().map(|it| MeasuredRoom { room: it.room().clone(), from_training });

        let place = self.failures.iter().position(|failure| failure.holds(heard.start.midpoint(heard.end)));
        if let Some(Failure { clip, start: Some(start), .. }) =
            place.and_then(|place| self.failures.remove(place))
            && start <= heard.start
        {
            let mut heard = heard.clone();
            heard.retime(|sample| sample - start);
            self.add_decoded(start, Clip { heard: Some(heard), ..Rc::unwrap_or_clone(clip) });
        }
    }

    fn add_failure(&mut self, failure: Failure) {
        self.failures.push_front(failure);
        self.failures.truncate(affordable(self.failures.iter().map(|failure| &failure.clip)));
    }

    fn add_decoded(&mut self, start: u64, clip: Clip) {
        let Some(heard) = &clip.heard else { return };
        self.decoded.push_front((clip.rate.seconds(start + heard.start), clip.into()));
        self.decoded.truncate(affordable(self.decoded.iter().map(|(_, clip)| clip)));
    }
}

/// How many of these clips fit the budget, and at least one.
fn affordable<'a>(clips: impl Iterator<Item = &'a Rc<Clip>>) -> usize {
    let mut total = 0;
    let fits = |clip: &&Rc<Clip>| {
        total += clip.samples.len();
        total <= KEPT_SAMPLES
    };
    clips.take_while(fits).count().max(1)
}

singleton!(pub(super) fn store() -> Store<Recent>);

pub fn recent() -> Ref<'static, Recent> {
    store().get()
}

#[hook]
pub fn use_recent() -> Ref<'static, Recent> {
    use_store(store())
}

/// Opens one of the [`failures`](Recent::failures) on the Signal screen.
pub fn inspect_failure(index: usize) {
    if let Some(Failure { clip, room, .. }) = store().get().failures.get(index) {
        navigation::show_signal(Transmission::Failed(clip.clone(), room.clone()));
    }
}

#[cfg(test)]
mod tests {
    use aprs_modem::SampleRate;

    use super::*;

    #[test]
    fn the_oldest_failures_make_room() {
        let mut recent = Recent::default();
        for number in 0..200 {
            let clip = Clip { rate: SampleRate::STUDIO, samples: vec![0.0; 50_000], heard: None };
            let (when, cause) = (number.to_string(), Cause::Echo(0.5));
            recent.add_failure(Failure { when, cause, clip: clip.into(), room: None, start: None });
        }
        assert_eq!((recent.failures.len(), &recent.failures[0].when[..]), (80, "199"));
    }
}
