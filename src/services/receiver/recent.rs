//! The latest transmissions of a live source and their audio, in bounded memory.

use std::cell::Ref;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use aprs_log::{Entry, Provenance};
use aprs_modem::{Heard, Room};
use aprs_probe::{Carrier, Checkup, Clip, Failure, Transmission};
use yew::hook;

use crate::services::store::{Store, singleton, use_store};

/// This many samples of decoded transmissions are kept, and as many of failed ones. That is 16 MB, or 83 s at 48 kHz.
const KEPT_SAMPLES: usize = 4_000_000;
/// Older failures are only counted.
const LISTED_FAILURES: usize = 1000;
/// The log rounds a frame's time to this.
const LOG_RESOLUTION_S: f64 = 0.001;

/// A transmission's own audio, and all else that it is judged by.
#[derive(Clone)]
pub struct OwnSound {
    pub clip: Rc<Clip>,
    /// The equaliser's estimate, if echo kept the transmission from decoding.
    pub room: Option<Room>,
    pub carrier: Option<Carrier>,
}

impl OwnSound {
    pub fn checkup(&self) -> Checkup {
        Checkup::new(&self.clip, self.room.as_ref(), self.carrier)
    }
}

impl PartialEq for OwnSound {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.clip, &other.clip)
    }
}

/// A transmission that gave no packet.
pub struct Failed {
    /// Counted from the opening of the page.
    pub number: u32,
    /// When it began, since 1970.
    pub time_ms: i64,
    pub failure: Failure,
    /// `None` once it has made room for later ones.
    clip: Option<Rc<Clip>>,
    carrier: Option<Carrier>,
    /// The input samples of the clip. `None` once the source has been closed.
    span: Option<Range<u64>>,
}

impl Failed {
    pub fn sound(&self) -> Option<OwnSound> {
        Some(OwnSound { clip: self.clip.clone()?, room: self.failure.room.clone(), carrier: self.carrier })
    }

    fn contains(&self, sample: u64) -> bool {
        self.span.as_ref().is_some_and(|span| span.contains(&sample))
    }
}

/// A transmission that gave a packet.
struct Decoded {
    /// When the frame started, as the log's [`Signal::time_s`](aprs_log::Signal::time_s) has it.
    time_s: f64,
    sound: OwnSound,
}

/// The room between the microphone and the last sender.
pub struct MeasuredRoom {
    pub room: Room,
    /// Whether a training signal has been heard in it.
    pub from_training: bool,
}

/// Both lists are newest first. Each has its own budget, so that a busy channel does not push the failures out.
#[derive(Default)]
pub struct Recent {
    failed: VecDeque<Failed>,
    /// The failures before those that are listed.
    unlisted_count: usize,
    last_number: u32,
    withdrawn_ms: VecDeque<i64>,
    /// The kind of source that the failures are from.
    provenance: Option<Provenance>,
    decoded: VecDeque<Decoded>,
    room: Option<MeasuredRoom>,
}

impl Recent {
    pub fn failures(&self) -> impl Iterator<Item = &Failed> {
        self.failed.iter()
    }

    /// With those that are too old to be listed.
    pub fn failure_count(&self) -> usize {
        self.failed.len() + self.unlisted_count
    }

    /// Whether the equaliser has explained a failure since it was listed, by its `time_ms`.
    pub fn is_withdrawn(&self, time_ms: i64) -> bool {
        self.withdrawn_ms.contains(&time_ms)
    }

    pub fn room(&self) -> Option<&MeasuredRoom> {
        self.room.as_ref()
    }

    /// The audio that an entry was decoded from, if it is still kept.
    pub fn sound_of(&self, entry: &Entry) -> Option<OwnSound> {
        let time_s = entry.signal.as_ref()?.time_s;
        let bytes = entry.frame()?.emit();
        let is_match = |decoded: &&Decoded| {
            (decoded.time_s - time_s).abs() < LOG_RESOLUTION_S
                && decoded.sound.clip.heard.as_ref().is_some_and(|heard| heard.bytes == bytes)
        };
        self.decoded.iter().find(is_match).map(|decoded| decoded.sound.clone())
    }

    pub(super) fn keep(&mut self, transmission: Transmission, time_ms: i64) {
        let carrier = transmission.carrier;
        let span = transmission.span();
        let Some(failure) = transmission.failure else {
            self.add_decoded(span.start, transmission.clip, carrier);
            return;
        };
        self.last_number += 1;
        let clip = Some(transmission.clip.into());
        self.failed.push_front(Failed {
            number: self.last_number,
            time_ms,
            failure,
            clip,
            carrier,
            span: Some(span),
        });
        let kept_count = count_within_budget(self.failed.iter().map_while(|failed| failed.clip.as_deref()));
        for failed in self.failed.iter_mut().skip(kept_count) {
            failed.clip = None;
        }
        self.unlisted_count += self.failed.len().saturating_sub(LISTED_FAILURES);
        self.failed.truncate(LISTED_FAILURES);
    }

    /// Forgets the failures, unless the same kind of source has only been restarted. `None` is for files.
    pub(super) fn start_source(&mut self, provenance: Option<Provenance>) {
        if std::mem::replace(&mut self.provenance, provenance) != provenance {
            self.failed.clear();
            self.unlisted_count = 0;
        }
    }

    /// The next source counts its samples from zero, and its equaliser knows no room.
    pub(super) fn end_source(&mut self) {
        for failed in &mut self.failed {
            failed.span = None;
        }
        self.room = None;
    }

    pub(super) fn note_training(&mut self, span: &Range<u64>, room: Room) {
        // On a slow device the equaliser answers so late that the training signal is already listed as a failure.
        self.withdraw(span.start.midpoint(span.end));
        self.room = Some(MeasuredRoom { room, from_training: true });
    }

    /// If the frame's transmission is listed as a failure, its audio moves to the decoded ones.
    pub(super) fn note_equalised(&mut self, heard: &Heard) {
        let from_training = self.room.as_ref().is_some_and(|known| known.from_training);
        self.room = heard
            .equalised
            .as_ref()
            .map(|equalised| MeasuredRoom { room: equalised.room().clone(), from_training });

        let middle = heard.start.midpoint(heard.end);
        let Some(Failed { clip: Some(clip), span: Some(Range { start, .. }), carrier, .. }) =
            self.withdraw(middle)
        else {
            return;
        };
        if start <= heard.start {
            let mut heard = heard.clone();
            heard.retime(|sample| sample - start);
            self.add_decoded(start, Clip { heard: Some(heard), ..Rc::unwrap_or_clone(clip) }, carrier);
        }
    }

    /// Removes the failure that a sample lies in.
    fn withdraw(&mut self, sample: u64) -> Option<Failed> {
        let failed = self.failed.remove(self.failed.iter().position(|failed| failed.contains(sample))?)?;
        self.withdrawn_ms.push_front(failed.time_ms);
        self.withdrawn_ms.truncate(LISTED_FAILURES);
        Some(failed)
    }

    fn add_decoded(&mut self, start: u64, clip: Clip, carrier: Option<Carrier>) {
        let Some(heard) = &clip.heard else { return };
        let time_s = clip.rate.seconds(start + heard.start);
        self.decoded
            .push_front(Decoded { time_s, sound: OwnSound { clip: clip.into(), room: None, carrier } });
        self.decoded.truncate(count_within_budget(self.decoded.iter().map(|decoded| &*decoded.sound.clip)));
    }
}

/// How many of the first clips fit [`KEPT_SAMPLES`]. The first is kept however long it is.
fn count_within_budget<'a>(clips: impl Iterator<Item = &'a Clip>) -> usize {
    let mut samples = 0;
    let mut count = 0;
    for clip in clips {
        samples += clip.samples.len();
        if samples > KEPT_SAMPLES {
            break;
        }
        count += 1;
    }
    count.max(1)
}

singleton!(pub(super) fn store() -> Store<Recent>);

pub fn recent() -> Ref<'static, Recent> {
    store().get()
}

#[hook]
pub fn use_recent() -> Ref<'static, Recent> {
    use_store(store())
}

#[cfg(test)]
mod tests {
    use aprs_modem::{Modulator, SampleRate};
    use aprs_pipeline::{Config, Diagnosis, Event, Pipeline};

    use super::*;

    #[test]
    fn the_oldest_failures_make_room_and_are_still_counted() {
        let rate = SampleRate::STUDIO;
        let mut cut_short: Vec<f32> =
            Modulator::new(rate).transmit(&Vec::from_iter(0..60)).take(rate.samples(0.6)).collect();
        cut_short.resize(rate.samples(3.0), 0.0);
        let mut failed = None;
        Pipeline::new(Config::new(rate).with_diagnosis(Diagnosis::Live)).push(&cut_short, |event| {
            if let Event::Transmission(transmission) = event {
                failed = Some(transmission);
            }
        });
        let mut failed = failed.unwrap();
        failed.clip.samples.resize(50_000, 0.0);

        let mut recent = Recent::default();
        for number in 0..1200 {
            recent.keep(failed.clone(), number);
        }
        let kept_count = recent.failures().filter(|failed| failed.clip.is_some()).count();
        assert_eq!((kept_count, recent.failure_count(), recent.failed[0].time_ms), (80, 1200, 1199));
    }
}
