//! Where a sender's bits really begin, to judge a receiver's clock by.

use std::f64::consts::TAU;

use aprs_modem::BAUD;

use super::filters::SLICER_RATE;

/// The sender's bit clock, as it shows in a slicer's output.
#[derive(Clone, Copy, Debug)]
pub struct BitEdges {
    bits_per_sample: f64,
    /// The part of a bit at which the edges fall.
    phase: f64,
}

impl BitEdges {
    /// The circular mean of the zero crossings in `clean`, which is a slicer's output without noise.
    pub fn of(clean: &[f32], clock_error_pct: f32) -> Self {
        let bits_per_sample =
            f64::from(BAUD) * (1.0 + f64::from(clock_error_pct) / 100.0) / f64::from(SLICER_RATE);
        let crossings = (1..clean.len()).filter(|&n| clean[n - 1] * clean[n] < 0.0);
        let angles = crossings.map(|n| TAU * (n as f64 - 0.5) * bits_per_sample);
        let sin: f64 = angles.clone().map(f64::sin).sum();
        let cos: f64 = angles.map(f64::cos).sum();
        Self { bits_per_sample, phase: f64::atan2(sin, cos) / TAU }
    }

    /// How long after the middle of its bit a place in the slicer's output is, in per cent of a bit.
    pub fn lateness_pct(&self, sample: f64) -> f64 {
        100.0 * ((sample * self.bits_per_sample - self.phase).rem_euclid(1.0) - 0.5)
    }
}
