//! Reports each frame once, and sends the transmissions that gave none on to the equaliser.

use alloc::{boxed::Box, collections::VecDeque, vec::Vec};
use core::ops::Range;

use super::first_pass::Found;
use super::{Burst, Equaliser, Heard, Outcome};

/// Frames remembered: as many as the longest burst can hold.
const REMEMBERED: usize = 48;
/// Bursts that wait for a caller with its own equaliser. Older ones are dropped.
const WAITING: usize = 4;

/// Held as a function, so that a program which has no use for the equaliser is built without it.
type Equalise = Box<dyn FnMut(Burst, &mut dyn FnMut(Outcome)) + Send + Sync>;

#[derive(Default)]
pub(super) struct Dispatcher {
    /// Newest first, each with its bytes.
    reported: VecDeque<(Range<u64>, Vec<u8>)>,
    /// Absent if the caller has its own.
    pub equaliser: Option<Equalise>,
    pub waiting: VecDeque<Burst>,
}

impl Dispatcher {
    pub fn equalising() -> Self {
        let mut equaliser = Equaliser::default();
        Self {
            equaliser: Some(Box::new(move |burst, on_outcome| equaliser.take(burst, on_outcome))),
            ..Self::default()
        }
    }

    pub fn take(&mut self, found: Found, on_frame: &mut impl FnMut(Heard)) {
        match found {
            Found::Frame(heard) => self.report(heard, on_frame),
            Found::Burst(burst) => self.pass_on(burst, on_frame),
        }
    }

    fn report(&mut self, heard: Heard, on_frame: &mut impl FnMut(Heard)) {
        let middle = heard.start.midpoint(heard.end);
        if !self.reported.iter().any(|(span, bytes)| span.contains(&middle) && *bytes == heard.bytes) {
            self.reported.truncate(REMEMBERED - 1);
            self.reported.push_front((heard.airtime(), heard.bytes.clone()));
            on_frame(heard);
        }
    }

    fn pass_on(&mut self, mut burst: Burst, on_frame: &mut impl FnMut(Heard)) {
        self.reported.iter().for_each(|(span, _)| burst.note_decoded(span.clone()));
        if !burst.may_hold_more() {
            return;
        }
        let Some(equaliser) = &mut self.equaliser else {
            self.waiting.drain(..self.waiting.len().saturating_sub(WAITING - 1));
            return self.waiting.push_back(burst);
        };
        equaliser(burst, &mut |outcome| {
            if let Outcome::Frame(heard) = outcome {
                on_frame(heard);
            }
        });
    }
}
