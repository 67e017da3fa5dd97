//! A transmitter's clock and tones, and the wave that follows from them.

use alloc::{vec, vec::Vec};
use core::f32::consts::TAU;
use core::ops::Range;

use super::RATE;
use crate::dsp::{Complex, rotation};

/// Continuous-phase keying on a steady clock. Times are in samples.
#[derive(Clone, Copy, Debug)]
pub(super) struct Keying {
    /// Where the first whole bit starts.
    pub first_edge: f32,
    pub bit_len: f32,
    /// Mark and space, in hertz.
    pub tones: [f32; 2],
}

/// A signal as each of two tones sees it.
pub(super) struct Mixed {
    oscillators: [Vec<Complex>; 2],
    /// Running sums of the signal times each oscillator's conjugate.
    sums: [Vec<Complex>; 2],
}

impl Mixed {
    pub fn new(signal: &[Complex], tones: [f32; 2]) -> Self {
        let oscillators: [Vec<_>; 2] =
            tones.map(|hz| rotation(0.0, radians(hz)).take(signal.len()).collect());
        let sums = oscillators.each_ref().map(|oscillator| {
            let (mut sums, mut sum) = (vec![Complex::ZERO; signal.len() + 1], Complex::ZERO);
            for ((slot, sample), arrow) in sums[1..].iter_mut().zip(signal).zip(oscillator) {
                sum += sample * arrow.conj();
                *slot = sum;
            }
            sums
        });
        Self { oscillators, sums }
    }

    pub fn len(&self) -> usize {
        self.oscillators[0].len()
    }
}

impl Keying {
    /// The time at which a bit starts.
    pub fn edge(&self, bit: usize) -> f32 {
        self.first_edge + self.bit_len * bit as f32
    }

    /// The whole bits in so many samples.
    pub fn bit_count(&self, samples: usize) -> usize {
        ((samples as f32 - 1.0 - self.first_edge) / self.bit_len) as usize
    }

    /// The samples that fall within some bits.
    pub fn samples(&self, bits: Range<usize>) -> Range<usize> {
        self.edge(bits.start) as usize + 1..self.edge(bits.end) as usize + 1
    }

    /// The same clock, made slower by `stretch` and turned about the time `pivot`.
    pub fn stretched(self, stretch: f32, pivot: f32) -> Self {
        Self { bit_len: self.bit_len * stretch, ..self }
            .with_edge_at(pivot + (self.first_edge - pivot) * stretch)
    }

    pub fn with_edge_at(self, time: f32) -> Self {
        Self { first_edge: time - self.bit_len * libm::floorf(time / self.bit_len), ..self }
    }

    /// The turns by which a bit of each tone advances the carrier against a steady mark.
    pub fn phase_steps(&self) -> [f32; 2] {
        self.tones.map(|hz| (hz - self.tones[0]) * self.bit_len / RATE as f32)
    }

    /// For each bit, its correlation with each tone, and the number of its samples.
    /// Phases are those at the bit's start, against a steady mark.
    pub fn correlations(&self, mixed: &Mixed) -> impl Iterator<Item = ([Complex; 2], usize)> {
        (0..self.bit_count(mixed.len())).zip(self.space_against_mark()).map(|(bit, lead)| {
            let Range { start, end } = self.samples(bit..bit + 1);
            let [mark, space] = mixed.sums.each_ref().map(|sums| sums[end] - sums[start]);
            ([mark, space * lead], end - start)
        })
    }

    /// The wave in which each bit has so much of each tone, with phases as in [`Self::correlations`].
    pub fn wave(&self, mixed: &Mixed, bits: &[[Complex; 2]]) -> Vec<Complex> {
        let mut wave = vec![Complex::ZERO; mixed.len()];
        for (bit, ([mark, space], lead)) in bits.iter().zip(self.space_against_mark()).enumerate() {
            let space = space * lead.conj();
            for at in self.samples(bit..bit + 1) {
                wave[at] = mark * mixed.oscillators[0][at] + space * mixed.oscillators[1][at];
            }
        }
        wave
    }

    /// How far the space oscillator leads the mark oscillator at each bit's start.
    fn space_against_mark(&self) -> impl Iterator<Item = Complex> + use<> {
        let shift = radians(self.tones[1] - self.tones[0]);
        rotation(shift * self.first_edge, shift * self.bit_len)
    }
}

fn radians(hz: f32) -> f32 {
    TAU * hz / RATE as f32
}
