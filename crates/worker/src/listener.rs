//! The receiver and its equaliser, which the page runs on two threads when it listens to a microphone.

use std::mem;
use std::ops::Range;

use aprs_modem::{Equaliser, Heard, Mode, Repair, SampleRate, StereoReceiver};
use aprs_worker::{Note, Progress};

/// Cuts some audio into the steps between one look at the receiver and the next.
pub fn steps([left, right]: [&[f32]; 2], rate: SampleRate) -> impl Iterator<Item = [&[f32]; 2]> {
    let len = rate.samples(0.1);
    left.chunks(len).zip(right.chunks(len)).map(<[_; 2]>::from)
}

pub struct Listener {
    rate: SampleRate,
    receiver: StereoReceiver,
    equaliser: Equaliser,
    unsure: [Range<u64>; 2],
    progress: Progress,
}

impl Listener {
    pub fn new(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        let (equaliser, unsure, progress) = Default::default();
        Self { rate, receiver: StereoReceiver::first_pass(mode, rate, repair), equaliser, unsure, progress }
    }

    pub fn push(&mut self, sides: [&[f32]; 2]) {
        for [left, right] in steps(sides, self.rate) {
            let mut frames = Vec::new();
            self.receiver.push(left, right, |heard| frames.push(heard));
            self.progress.len += left.len() as u64;
            self.follow_up(frames);
        }
    }

    pub fn finish(&mut self) {
        let mut frames = Vec::new();
        self.receiver.finish(|heard| frames.push(heard));
        self.follow_up(frames);
    }

    /// What is new since the last call.
    pub fn progress(&mut self) -> Progress {
        Progress { notes: mem::take(&mut self.progress.notes), len: self.progress.len }
    }

    fn follow_up(&mut self, frames: Vec<Heard>) {
        let mut note = |note| self.progress.notes.push((self.progress.len, note));
        frames.into_iter().map(Note::Frame).for_each(&mut note);
        for (noted, unsure) in self.unsure.iter_mut().zip(self.receiver.unsure()) {
            if mem::replace(noted, unsure.clone()) != unsure {
                note(Note::Suspect(unsure));
            }
        }
        while let Some(burst) = self.receiver.burst() {
            note(Note::Suspect(burst.span()));
            self.equaliser.take(burst, |outcome| note(Note::Outcome(outcome)));
        }
    }
}
