//! A sound that both ends know by heart, so that the room can be measured outright.

use alloc::{vec, vec::Vec};
use core::f32::consts::TAU;
use core::ops::Range;

use super::fit::Equations;
use super::room::{EARLY, Room, TAPS, first_strong, strongest};
use super::room_fit::typical_energy;
use super::sound::product;
use super::{Cutting, RATE};
use crate::dsp::{Complex, Transforms, energy};
use crate::{BAUD, Tone, hdlc};

/// One second.
const BITS: usize = BAUD as usize;
const LEN: usize = RATE as usize;
/// They come first, so that it is found as any transmission is.
const FLAGS: usize = 12;
/// The silence after it, in which its echo is measured to the end.
pub(crate) const PAUSE_SECONDS: f64 = 0.2;
const PAUSE: usize = (PAUSE_SECONDS * RATE as f64) as usize;

/// The share of a burst's power in the strongest path, from which a fit is worth trying.
const PROMISING: f32 = 0.01;
/// The share that the fit must explain. Of any other sound, its taps explain about a fifth.
const EXPLAINED: f32 = 0.5;

/// Flags, and then the tones of the shift register x^11 + x^9 + 1. Released senders use these: never change them.
pub(crate) fn tones() -> impl Iterator<Item = Tone> {
    let states = core::iter::successors(Some(0x5a5_u16), |state| {
        Some((state << 1 | (state >> 10 ^ state >> 8) & 1) & 0x7ff)
    });
    hdlc::nrzi(hdlc::flags(FLAGS)).chain(states.map(|state| Tone::BOTH[usize::from(state & 1)])).take(BITS)
}

fn wave() -> Vec<Complex> {
    // Phase is counted in whole parts of a turn, so that it cannot drift.
    let mut phase = 0;
    let sample = |tone: Tone| {
        let now = phase;
        phase = (phase + tone.hz() as u32) % RATE;
        Complex::cis(TAU * now as f32 / RATE as f32)
    };
    tones().flat_map(|tone| [tone; LEN / BITS]).map(sample).collect()
}

/// Recognises the training, and keeps its wave between bursts.
#[derive(Default)]
pub(super) struct Recogniser {
    wave: Vec<Complex>,
}

impl Recogniser {
    /// The samples that the training and its pause take in a cutting, and the room that it came through.
    pub fn find(&mut self, cutting: &Cutting, transforms: &mut Transforms) -> Option<(Range<usize>, Room)> {
        if cutting.keyed.len() < LEN * 3 / 4 {
            return None;
        }
        if self.wave.is_empty() {
            self.wave = wave();
        }
        let start = self.locate(cutting, transforms)?;
        let sample = |at: isize| usize::try_from(at).ok().and_then(|at| cutting.samples.get(at)).copied();
        let heard: Vec<_> =
            (start..start + (LEN + PAUSE) as isize).map(|at| sample(at).unwrap_or_default()).collect();
        let end = (start + (LEN + PAUSE) as isize) as usize;
        Some((start.max(0) as usize..end, self.measure(&heard, transforms)?))
    }

    /// Where its first strong path starts, which may be a little before the cutting does.
    fn locate(&self, cutting: &Cutting, transforms: &mut Transforms) -> Option<isize> {
        let keyed = &cutting.samples[..cutting.keyed.end];
        let fft = transforms.of_at_least(keyed.len() + LEN / 2);
        let (heard, known) = (fft.spectrum(keyed), fft.spectrum(&self.wave));
        let mut correlation =
            fft.samples(heard.iter().zip(known).map(|(heard, known)| heard * known.conj()).collect());
        let before = LEN / 4;
        correlation.rotate_right(before);
        let peak = strongest(&correlation[..keyed.len() + before - LEN / 2]);
        let earliest = peak.saturating_sub(TAPS / 2);
        let first = earliest + first_strong(&correlation[earliest..=peak]);
        let power = energy(keyed) / keyed.len() as f32;
        (correlation[peak].norm_sqr() > PROMISING * power * (LEN * LEN) as f32)
            .then_some(first as isize - before as isize)
    }

    fn measure(&self, heard: &[Complex], transforms: &mut Transforms) -> Option<Room> {
        /// Against a signal of power 1. It matters little, with five samples for each tap.
        const NOISE: f32 = 0.1;
        let scale = libm::sqrtf(LEN as f32 / (energy(heard) + 1e-18));
        let fft = transforms.of_at_least(LEN + TAPS);
        let heard: Vec<_> = fft.spectrum(heard).iter().map(|bin| bin * scale).collect();
        let known = fft.spectrum(&self.wave);

        // Far from the loudspeaker the echo dies slowly, so any tap is allowed some energy.
        let expected: Vec<_> = (0..TAPS).map(|tap| typical_energy(tap) + 1e-4).collect();
        let mut taps = vec![Complex::ZERO; TAPS];
        Equations::new(&known, &heard, TAPS, EARLY, transforms)
            .solve(&mut taps, &expected, NOISE, 25, transforms);
        let explained = energy(&product(&known, &transforms.of_at_least(known.len()).spectrum(&taps)));
        (explained > EXPLAINED * energy(&heard)).then(|| Room { taps }.standardised())
    }
}
