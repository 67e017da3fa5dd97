//! Listens to both sides of a stereo input, since a radio may be on either.

use alloc::vec::Vec;
use core::ops::Range;

use super::dispatch::Dispatcher;
use super::first_pass::{FirstPass, Found};
use super::{Burst, Heard, Repair};
use crate::{Mode, SampleRate};

/// The sides take turns at these sample counts, so that the order of reports ignores chunk sizes.
const TURN: u64 = 128;

/// Two [`Receiver`](super::Receiver)s that report a frame once.
///
/// Mixing the sides would add the idle one's noise, and cancel a radio wired across both.
pub struct StereoReceiver {
    sides: [FirstPass; 2],
    /// The sample at which the right side first had something of its own. Until then it costs nothing.
    right_since: Option<u64>,
    position: u64,
    pending: [Vec<Found>; 2],
    dispatcher: Dispatcher,
}

impl StereoReceiver {
    /// A 1200 baud receiver for one or two channels at this rate.
    pub fn new(rate: SampleRate, repair: Repair) -> Self {
        Self::for_mode(Mode::Afsk1200, rate, repair)
    }

    /// The same for any mode.
    pub fn for_mode(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        Self { dispatcher: Dispatcher::equalising(), ..Self::first_pass(mode, rate, repair) }
    }

    /// One that is [`without_equaliser`](Self::without_equaliser) from the start, and so leaves out its code.
    pub fn first_pass(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        Self {
            sides: [(); 2].map(|()| FirstPass::new(mode, rate, repair)),
            right_since: None,
            position: 0,
            pending: Default::default(),
            dispatcher: Dispatcher::default(),
        }
    }

    /// Leaves equalising to the caller, so that no call runs long. Give each [`burst`](Self::burst)
    /// to an [`Equaliser`](super::Equaliser), on any thread, to hear the same frames.
    pub fn without_equaliser(mut self) -> Self {
        self.dispatcher.equaliser = None;
        self
    }

    /// The next transmission that is left to the caller. Only the latest few are kept.
    pub fn burst(&mut self) -> Option<Burst> {
        self.dispatcher.waiting.pop_front()
    }

    /// Takes the next samples, as many for each side. For mono, give the same samples twice.
    pub fn push(&mut self, left: &[f32], right: &[f32], mut on_frame: impl FnMut(Heard)) {
        assert_eq!(left.len(), right.len(), "both sides must have as many samples");
        let mut at = 0;
        while at < left.len() {
            let end = left.len().min(at + (TURN - self.position % TURN) as usize);
            self.feed(&left[at..end], &right[at..end]);
            self.position += (end - at) as u64;
            if self.position.is_multiple_of(TURN) {
                self.report(&mut on_frame);
            }
            at = end;
        }
    }

    /// Ends the input, and reports a frame that was still being decided.
    pub fn finish(&mut self, mut on_frame: impl FnMut(Heard)) {
        for (side, pending) in self.sides.iter_mut().zip(&mut self.pending) {
            side.finish(|found| pending.push(found));
        }
        self.report(&mut on_frame);
    }

    /// See [`Receiver::hears_carrier`](super::Receiver::hears_carrier).
    pub fn hears_carrier(&self) -> bool {
        self.sides.iter().any(FirstPass::hears_carrier)
    }

    /// For each side, the latest input samples that may hold a signal which was not an easy one to decode.
    pub fn unsure(&self) -> [Range<u64>; 2] {
        let ([left, right], offset) =
            (self.sides.each_ref().map(FirstPass::unsure), self.right_since.unwrap_or(0));
        [left, right.start + offset..right.end + offset]
    }

    fn feed(&mut self, left: &[f32], mut right: &[f32]) {
        self.sides[0].push(left, |found| self.pending[0].push(found));
        if self.right_since.is_none() {
            if core::ptr::eq(left, right) {
                return;
            }
            let differs = |(l, r): (&f32, &f32)| *r != 0.0 && l.to_bits() != r.to_bits();
            let Some(first) = left.iter().zip(right).position(differs) else { return };
            self.right_since = Some(self.position + first as u64);
            right = &right[first..];
        }
        self.sides[1].push(right, |found| self.pending[1].push(found));
    }

    fn report(&mut self, on_frame: &mut impl FnMut(Heard)) {
        for (channel, offset) in [(0, 0), (1, self.right_since.unwrap_or(0))] {
            for mut found in self.pending[channel].drain(..) {
                match &mut found {
                    Found::Frame(heard) => {
                        heard.channel = channel;
                        heard.retime(|sample| sample + offset);
                    }
                    Found::Burst(burst) => burst.place(channel, offset),
                }
                self.dispatcher.take(found, on_frame);
            }
        }
    }
}
