//! The turbo loop: detecting the signal and fitting the room, each improving the other.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::acquire::{self, Lock};
use super::detector::{Belief, Detector};
use super::keying::{Keying, Mixed};
use super::opening::Start;
use super::room_fit::RoomFit;
use super::sound::{Estimate, Sound, product};
use super::{Preamble, Room};
use crate::dsp::{Complex, Transforms, energy};

/// The share of the last turn's estimate that is kept. Without it the loop swings.
const DAMPING: f32 = 0.4;
/// The most of the detector's answer that is put down to its own input.
const MOST_OWN: f32 = 0.8;
/// Degrees by which the phase may stray in a bit.
const WANDER: f32 = 2.0;
/// The clock and the tones are refined once in so many turns.
const REFINING: usize = 3;
/// Echo pulls the tones towards each other, so they are left alone while more than this is left of it.
const CLEAR_TONES: f32 = 0.5;
/// With less doubt than this, the late echo can be told from errors.
const CLEAR_ECHO: f32 = 0.1;

pub(super) struct Turbo<'a> {
    sound: &'a Sound,
    lock: Lock,
    fit: RoomFit,
    turns: usize,
    /// The samples of what was sent, going by the sound and the room.
    equalised: Estimate,
    /// The spectrum of what was sent, going by what AFSK can be.
    sent: Estimate,
    /// The spectrum of what was heard, with the unobserved echo filled in.
    heard: Vec<Complex>,
    on: Range<usize>,
    bits: Vec<Belief>,
    doubt: f32,
    noise: f32,
    misfit: f32,
}

impl<'a> Turbo<'a> {
    pub fn new(
        sound: &'a Sound,
        start: &Start,
        preamble: Option<&Preamble>,
        transforms: &mut Transforms,
    ) -> Self {
        let equalised = start.equalise(sound, transforms);
        Self {
            sound,
            lock: acquire::lock(&equalised, preamble, transforms),
            fit: RoomFit::new(sound, start, transforms),
            turns: 0,
            equalised,
            sent: Estimate::unknown(sound.len()),
            heard: sound.spectrum.clone(),
            on: 0..sound.keyed,
            bits: Vec::new(),
            doubt: 1.0,
            noise: 0.3,
            misfit: 1.0,
        }
    }

    pub fn turn(&mut self, transforms: &mut Transforms) {
        let wave = self.detect();
        self.learn_from(&wave, transforms);
        if self.doubt < CLEAR_ECHO {
            self.fit.lengthen();
        }
        let (sound, sent, heard) = (self.sound, &self.sent, core::mem::take(&mut self.heard));
        let response =
            self.fit.improve(sound, &sent.signal, heard, self.noise + sent.variance / 2.0, transforms);

        let explained = product(&response, &sent.signal);
        let (residual, misfit) = sound.residual(&explained, &self.on, transforms);
        // Some of the misfit is the echo of wrong bits, which the filter can still undo.
        self.noise = (misfit - sent.variance * sound.gain(&response)).max(0.3 * misfit).max(0.01);
        self.equalised = sound.equalise(&response, sent, &residual, self.noise, transforms);
        self.heard = explained.iter().zip(residual).map(|(explained, rest)| explained + rest).collect();
        self.misfit = misfit;
        self.turns += 1;
    }

    /// Returns the expected wave.
    fn detect(&mut self) -> Vec<Complex> {
        let Estimate { signal, variance } = &self.equalised;
        let (detector, keying) = (Detector::new(*variance, WANDER), &mut self.lock.keying);
        if self.turns.is_multiple_of(REFINING) {
            *keying = acquire::refine_clock(signal, *keying, &detector);
            if *variance < CLEAR_TONES {
                *keying = acquire::refine_tones(signal, *keying, &detector);
            }
        }
        let detection = detector.detect(&Mixed::new(signal, keying.tones), keying);
        // At first the echo after the last bit is as good as a bit.
        if self.turns >= 2 {
            self.on = keying.samples(keyed_bits(&detection.bits));
        }
        self.doubt = (1.0 - energy(&detection.wave[self.on.clone()]) / self.on.len() as f32).max(1e-3);
        self.bits = detection.bits;
        detection.wave
    }

    /// The detector's answer holds some of its own input, which would only confirm itself.
    /// Expectation propagation takes that out, and keeps what is news.
    fn learn_from(&mut self, wave: &[Complex], transforms: &mut Transforms) {
        let own = (self.doubt / self.equalised.variance).min(MOST_OWN);
        let kept = if self.turns == 0 { 0.0 } else { DAMPING };
        let mut news = vec![Complex::ZERO; self.on.end];
        for at in self.on.clone() {
            news[at] = (wave[at] - self.equalised.signal[at] * own) * ((1.0 - kept) / (1.0 - own));
        }
        let news = transforms.of_at_least(self.sound.len()).spectrum(&news);
        self.sent.signal.iter_mut().zip(news).for_each(|(sent, new)| *sent = *sent * kept + new);
        self.sent.variance = kept * self.sent.variance + (1.0 - kept) * (self.doubt / (1.0 - own)).min(1.0);
    }

    pub fn sound(&self) -> &Sound {
        self.sound
    }

    pub fn turns(&self) -> usize {
        self.turns
    }

    pub fn keying(&self) -> &Keying {
        &self.lock.keying
    }

    /// Whether the signal's clock stood out beyond doubt.
    pub fn has_clock(&self) -> bool {
        self.lock.is_firm()
    }

    pub fn bits(&self) -> &[Belief] {
        &self.bits
    }

    /// The share of the sent wave's power that the detector cannot decide.
    pub fn doubt(&self) -> f32 {
        self.doubt
    }

    /// The share of the sound's power that the bits and the room do not explain.
    pub fn misfit(&self) -> f32 {
        self.misfit
    }

    pub fn equalised(&self) -> &[Complex] {
        &self.equalised.signal
    }

    pub fn room(&self) -> Room {
        self.fit.room()
    }
}

/// The run of bits with the most evidence for it, unless that would leave out most of them.
fn keyed_bits(bits: &[Belief]) -> Range<usize> {
    let (mut best, mut best_sum) = (0..bits.len(), 0.0);
    let (mut start, mut sum) = (0, 0.0);
    for (at, bit) in bits.iter().enumerate() {
        sum += bit.evidence;
        if sum < 0.0 {
            (start, sum) = (at + 1, 0.0);
        } else if sum > best_sum {
            (best, best_sum) = (start..at + 1, sum);
        }
    }
    if best.len() < bits.len() / 3 { 0..bits.len() } else { best }
}
