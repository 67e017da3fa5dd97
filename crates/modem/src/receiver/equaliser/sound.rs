//! A burst as a spectrum, and the linear algebra of sending it through a room and back.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::room::TAPS;
use super::{Cutting, RATE};
use crate::dsp::{Complex, Transforms, energy};

/// The lowest frequency in the signal. Those above the sample rate wrap around.
const BAND_START_HZ: f32 = 550.0;
/// The power of random Bell 202 data against frequency, to be joined by straight lines. Its mean is 1.
const AFSK: [(f32, f32); 9] = [
    (550.0, 0.0),
    (800.0, 0.15),
    (1000.0, 0.9),
    (1200.0, 2.1),
    (1700.0, 1.0),
    (2200.0, 2.1),
    (2400.0, 0.9),
    (2600.0, 0.15),
    (2950.0, 0.0),
];

/// Samples by which the keying may outlast the end that was found for it.
const OVERRUN: usize = 48;
/// Samples of echo that the transform must have room for, lest they wrap around to the start.
const LEAST_TAIL: usize = 300;

/// A guess at what was sent, as samples or as a spectrum, and the variance of its error in each sample.
pub(super) struct Estimate {
    pub signal: Vec<Complex>,
    pub variance: f32,
}

impl Estimate {
    pub fn unknown(len: usize) -> Self {
        Self { signal: vec![Complex::ZERO; len], variance: 1.0 }
    }
}

pub(super) struct Sound {
    /// Scaled to a power of 1 while the transmitter is on.
    pub spectrum: Vec<Complex>,
    /// What that power was.
    pub power: f32,
    /// Samples in which there may be keying.
    pub keyed: usize,
    /// Samples that were heard. The echo goes on after them, unobserved.
    observed: usize,
    /// The power that AFSK has in each bin.
    pub afsk: Vec<f32>,
}

impl Sound {
    pub fn new(cutting: &Cutting, transforms: &mut Transforms) -> Self {
        let keyed = (cutting.keyed.end + OVERRUN).min(cutting.samples.len());
        let fft = transforms.of_at_least((keyed + LEAST_TAIL).max(2 * TAPS));
        let observed = cutting.samples.len().min(fft.len());
        let power = energy(&cutting.samples[cutting.keyed.clone()]) / cutting.keyed.len() as f32 + 1e-18;
        let mut spectrum = fft.spectrum(&cutting.samples[..observed]);
        let scale = 1.0 / libm::sqrtf(power);
        spectrum.iter_mut().for_each(|bin| *bin *= scale);
        let afsk = (0..fft.len()).map(|bin| afsk_power(hz(bin, fft.len()))).collect();
        Self { spectrum, power, keyed, observed, afsk }
    }

    pub fn len(&self) -> usize {
        self.spectrum.len()
    }

    /// The spectrum of some taps, of which the first `early` come before a delay of zero.
    pub fn response(&self, taps: &[Complex], early: usize, transforms: &mut Transforms) -> Vec<Complex> {
        let mut padded = vec![Complex::ZERO; self.len()];
        padded[..taps.len() - early].copy_from_slice(&taps[early..]);
        padded[self.len() - early..].copy_from_slice(&taps[..early]);
        transforms.of_at_least(self.len()).spectrum(&padded)
    }

    /// The spectrum of what `predicted` leaves unexplained, and its power during `on`.
    pub fn residual(
        &self,
        predicted: &[Complex],
        on: &Range<usize>,
        transforms: &mut Transforms,
    ) -> (Vec<Complex>, f32) {
        let fft = transforms.of_at_least(self.len());
        let mut left =
            fft.samples(self.spectrum.iter().zip(predicted).map(|(heard, guess)| heard - guess).collect());
        left.truncate(self.observed);
        (fft.spectrum(&left), energy(&left[on.clone()]) / on.len() as f32)
    }

    /// Adds to the spectrum of what was `sent` the filtered `residual`, for the least mean square error.
    /// The result is in samples, and none of them depends on the guess at itself.
    pub fn equalise(
        &self,
        response: &[Complex],
        sent: &Estimate,
        residual: &[Complex],
        noise: f32,
        transforms: &mut Transforms,
    ) -> Estimate {
        /// The model of the wave is no better than this.
        const LEAST_VARIANCE: f32 = 0.03;
        let inverse: Vec<_> = response
            .iter()
            .map(|bin| bin.conj() * (1.0 / (sent.variance * bin.norm_sqr() + noise)))
            .collect();
        let gain = inverse.iter().zip(response).map(|(inverse, bin)| (inverse * bin).re).sum::<f32>()
            / self.len() as f32
            + 1e-12;
        let corrections = inverse.iter().zip(residual).map(|(inverse, rest)| inverse * rest * (1.0 / gain));
        let spectrum =
            sent.signal.iter().zip(corrections).map(|(sent, correction)| sent + correction).collect();
        let mut signal = transforms.of_at_least(self.len()).samples(spectrum);
        signal.truncate(self.keyed);
        Estimate { signal, variance: (1.0 / gain - sent.variance).max(LEAST_VARIANCE) }
    }

    /// The gain of a response for AFSK, in power.
    pub fn gain(&self, response: &[Complex]) -> f32 {
        response.iter().zip(&self.afsk).map(|(bin, weight)| bin.norm_sqr() * weight).sum::<f32>()
            / self.len() as f32
    }
}

/// The frequency of a bin in a spectrum of `len` bins.
pub(super) fn hz(bin: usize, len: usize) -> f32 {
    let folded = (bin * RATE as usize) as f32 / len as f32;
    if folded < BAND_START_HZ { folded + RATE as f32 } else { folded }
}

fn afsk_power(hz: f32) -> f32 {
    let above = AFSK.partition_point(|point| point.0 <= hz).clamp(1, AFSK.len() - 1);
    let [(low_hz, low), (high_hz, high)] = [AFSK[above - 1], AFSK[above]];
    low + (high - low) * (hz - low_hz) / (high_hz - low_hz)
}

pub(super) fn product(a: &[Complex], b: &[Complex]) -> Vec<Complex> {
    a.iter().zip(b).map(|(a, b)| a * b).collect()
}
