//! Notices the close tones of 300 baud, in which the search for a 1200 baud clock finds nothing.

use std::f32::consts::TAU;

use aprs_modem::SampleRate;
use num_complex::Complex32;

/// The part of each window that is looked at.
pub(super) const GLIMPSE_SECONDS: f64 = 0.02;
/// Tones of 1600 and 1800 Hz have a [`share`] of 0.9, and those of 1200 baud under 0.2.
pub(super) const MIN_SHARE: f64 = 0.5;

const CENTRE_HZ: f32 = 1700.0;
const BANDWIDTH_HZ: f64 = 600.0;

/// The share of the power that lies near 1700 Hz.
pub(super) fn share(samples: &[f32], rate: SampleRate) -> f64 {
    let rotation = Complex32::cis(TAU * CENTRE_HZ / rate.hz() as f32);
    let energy_in_band = |block: &[f32]| {
        let dft = block.iter().fold(Complex32::ZERO, |sum, &sample| sum * rotation + sample);
        2.0 * dft.norm_sqr() / block.len() as f32
    };
    let in_band: f32 = samples.chunks(rate.samples(1.0 / BANDWIDTH_HZ)).map(energy_in_band).sum();
    let total: f32 = samples.iter().map(|sample| sample * sample).sum();
    f64::from(in_band / total.max(f32::MIN_POSITIVE))
}
