//! What a room does to a sound.

use alloc::vec::Vec;
use core::f32::consts::TAU;

use super::RATE;
use crate::dsp::{Complex, energy, rotation};

/// Taps kept, which is 213 ms, and how many of them come before the first strong path.
pub(super) const TAPS: usize = 512;
pub(super) const EARLY: usize = 24;
/// Taps to either side of the strongest that belong to it: a loudspeaker and a radio smear it by a bit time.
const DIRECT: usize = 3;
/// The share of echo that the first pass bears.
const HARMLESS: f32 = 0.1;

/// The impulse response from a transmitter to the microphone, as the equaliser measured it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Room {
    pub(super) taps: Vec<Complex>,
}

impl Room {
    /// Each path's delay in seconds and its amplitude, both against the strongest path.
    pub fn paths(&self) -> impl Iterator<Item = (f32, f32)> {
        let peak = strongest(&self.taps);
        let full = self.taps[peak].norm() + 1e-12;
        let path =
            move |(at, tap): (usize, &Complex)| ((at as f32 - peak as f32) / RATE as f32, tap.norm() / full);
        self.taps.iter().enumerate().map(path)
    }

    /// The share of the sound's energy that does not come by the strongest path, from 0 to 1.
    pub fn echo_share(&self) -> f32 {
        let peak = strongest(&self.taps);
        let direct = &self.taps[peak.saturating_sub(DIRECT)..self.taps.len().min(peak + DIRECT + 1)];
        1.0 - energy(direct) / (energy(&self.taps) + 1e-12)
    }

    pub(super) fn echoes(&self) -> bool {
        self.echo_share() > HARMLESS
    }

    /// Samples by which the strongest path is late.
    pub(super) fn delay(&self) -> isize {
        strongest(&self.taps) as isize - EARLY as isize
    }

    /// The gain in power, averaged over the many notches within 100 Hz of a pitch.
    pub(super) fn gain_around(&self, hz: f32) -> f32 {
        const STRETCH: usize = RATE as usize / 200;
        let gain = |taps: &[Complex]| -> Complex {
            taps.iter().zip(rotation(0.0, -TAU * hz / RATE as f32)).map(|(tap, turn)| tap * turn).sum()
        };
        self.taps.windows(STRETCH).map(|taps| gain(taps).norm_sqr()).sum::<f32>() / STRETCH as f32
    }

    /// The same room with an energy of 1, and its first strong path at no delay.
    pub(super) fn standardised(&self) -> Self {
        let (first, scale) = (first_strong(&self.taps), 1.0 / libm::sqrtf(energy(&self.taps) + 1e-12));
        let tap = |at: usize| (at + first).checked_sub(EARLY).and_then(|from| self.taps.get(from));
        Self { taps: (0..TAPS).map(|at| tap(at).map_or(Complex::ZERO, |tap| tap * scale)).collect() }
    }
}

pub(super) fn strongest(taps: &[Complex]) -> usize {
    (0..taps.len()).max_by(|&a, &b| taps[a].norm_sqr().total_cmp(&taps[b].norm_sqr())).unwrap_or(0)
}

/// Far from the loudspeaker the strongest path may be a late reflection, with much of the sound before it.
pub(super) fn first_strong(taps: &[Complex]) -> usize {
    let strong = taps[strongest(taps)].norm_sqr() / 4.0;
    taps.iter().position(|tap| tap.norm_sqr() >= strong).unwrap_or(0)
}
