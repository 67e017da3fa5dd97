//! Listens to both sides of a stereo input, since a radio may be on either.

use alloc::{collections::VecDeque, vec::Vec};

use super::{Heard, Receiver, Repair};
use crate::{Mode, SampleRate};

/// The sides take turns at these sample counts, so that the order of reports ignores chunk sizes.
const TURN: u64 = 128;
/// Frames remembered, to recognise the other side's report of them.
const REMEMBERED: usize = 4;

/// Two [`Receiver`]s that report a frame once.
///
/// Mixing the sides would add the idle one's noise, and cancel a radio wired across both.
pub struct StereoReceiver {
    sides: [Receiver; 2],
    /// The sample at which the right side first had something of its own. Until then it costs nothing.
    right_since: Option<u64>,
    position: u64,
    pending: [Vec<Heard>; 2],
    reported: VecDeque<Heard>,
}

impl StereoReceiver {
    /// A 1200 baud receiver for one or two channels at this rate.
    pub fn new(rate: SampleRate, repair: Repair) -> Self {
        Self::for_mode(Mode::Afsk1200, rate, repair)
    }

    /// The same for any mode.
    pub fn for_mode(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        Self {
            sides: [(); 2].map(|()| Receiver::for_mode(mode, rate, repair)),
            right_since: None,
            position: 0,
            pending: Default::default(),
            reported: VecDeque::new(),
        }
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
            side.finish(|heard| pending.push(heard));
        }
        self.report(&mut on_frame);
    }

    /// See [`Receiver::hears_carrier`].
    pub fn hears_carrier(&self) -> bool {
        self.sides.iter().any(Receiver::hears_carrier)
    }

    fn feed(&mut self, left: &[f32], mut right: &[f32]) {
        self.sides[0].push(left, |heard| self.pending[0].push(heard));
        if self.right_since.is_none() {
            let differs = |(l, r): (&f32, &f32)| *r != 0.0 && l.to_bits() != r.to_bits();
            let Some(first) = left.iter().zip(right).position(differs) else { return };
            self.right_since = Some(self.position + first as u64);
            right = &right[first..];
        }
        self.sides[1].push(right, |heard| self.pending[1].push(heard));
    }

    fn report(&mut self, on_frame: &mut impl FnMut(Heard)) {
        for (channel, offset) in [(0, 0), (1, self.right_since.unwrap_or(0))] {
            for mut heard in self.pending[channel].drain(..) {
                heard.channel = channel;
                heard.retime(|sample| sample + offset);
                let middle = heard.start.midpoint(heard.end);
                let same =
                    |other: &Heard| other.bytes == heard.bytes && (other.start..other.end).contains(&middle);
                if !self.reported.iter().any(same) {
                    self.reported.truncate(REMEMBERED - 1);
                    self.reported.push_front(heard.clone());
                    on_frame(heard);
                }
            }
        }
    }
}
