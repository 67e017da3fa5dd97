//! The sound of the latest transmissions, in bounded memory.

use std::collections::VecDeque;
use std::rc::Rc;

use aprs_log::Entry;
use aprs_probe::{Capture, Clip, Fault};

use crate::{browser, studio::studio};

/// Samples kept for each of the two lists: 16 MB, or about 90 transmissions at 48 kHz.
const BUDGET: usize = 4_000_000;

/// A signal that gave no packet.
#[derive(Clone)]
pub struct Failure {
    pub when: String,
    pub fault: Fault,
    pub clip: Rc<Clip>,
}

/// Both lists are newest first, and apart, so that a busy channel does not push a failure out.
#[derive(Default)]
pub struct Recent {
    pub failures: VecDeque<Failure>,
    /// Each with the time of its frame, as the log has it.
    decoded: VecDeque<(f64, Rc<Clip>)>,
}

impl Recent {
    /// The sound that an entry was decoded from, if it is still here.
    pub fn sound_of(&self, entry: &Entry) -> Option<Rc<Clip>> {
        let (time_s, bytes) = (entry.signal.as_ref()?.time_s, entry.frame()?.emit());
        let is_it = |(time, clip): &&(f64, Rc<Clip>)| {
            (time - time_s).abs() < 0.001 && clip.heard.as_ref().is_some_and(|heard| heard.bytes == bytes)
        };
        self.decoded.iter().find(is_it).map(|(_, clip)| clip.clone())
    }

    fn add(&mut self, Capture { start, clip, fault }: Capture, when: String) {
        if let Some(fault) = fault {
            self.failures.push_front(Failure { when, fault, clip: clip.into() });
            self.failures.truncate(affordable(self.failures.iter().map(|failure| &failure.clip)));
        } else if let Some(heard) = &clip.heard {
            self.decoded.push_front((clip.rate.seconds(start + heard.start), clip.into()));
            self.decoded.truncate(affordable(self.decoded.iter().map(|(_, clip)| clip)));
        }
    }
}

/// How many of these clips fit the budget, and at least one.
fn affordable<'a>(clips: impl Iterator<Item = &'a Rc<Clip>>) -> usize {
    let mut total = 0;
    let fits = |clip: &&Rc<Clip>| {
        total += clip.samples.len();
        total <= BUDGET
    };
    clips.take_while(fits).count().max(1)
}

/// `live` captures are labelled with the time of day, and others with their place in the recording.
pub(super) fn keep(captures: Vec<Capture>, live: bool) {
    for capture in captures {
        let samples = capture.start..capture.start + capture.clip.samples.len() as u64;
        let when = match live {
            true => browser::clock(browser::now_ms()),
            false => format!("at {:.1} s", capture.clip.rate.seconds(samples.start)),
        };
        if capture.fault.is_some() {
            studio().scope.borrow_mut().label(samples, "not decoded".into());
        }
        studio().recent.update(|recent| recent.add(capture, when));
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
            recent.add(Capture { start: 0, clip, fault: Some(Fault::CutShort) }, number.to_string());
        }
        assert_eq!((recent.failures.len(), &recent.failures[0].when[..]), (80, "199"));
    }
}
