//! Signal-processing parts that know nothing of packets.

mod analytic;
mod resampler;
mod simd;

use core::f32::consts::PI;

pub(crate) use analytic::AnalyticFilter;
pub(crate) use num_complex::Complex32 as Complex;
pub(crate) use resampler::Resampler;
pub use resampler::resample;
pub(crate) use simd::{Complex4, Split, dot, load, store};

/// A low-pass filter's impulse response, `t` samples from its centre.
/// `cutoff` is in cycles a sample, and the response ends at `half_width`.
pub(crate) fn low_pass(t: f32, cutoff: f32, half_width: f32) -> f32 {
    let sinc = if t == 0.0 { 2.0 * cutoff } else { libm::sinf(2.0 * PI * cutoff * t) / (PI * t) };
    sinc * hann(t, half_width)
}

/// A raised cosine: 1 at `t = 0`, and 0 from `half_width` on.
pub(crate) fn hann(t: f32, half_width: f32) -> f32 {
    0.5 + 0.5 * libm::cosf(PI * (t.abs() / half_width).min(1.0))
}

/// A ratio of powers in decibels, kept finite.
pub(crate) fn decibels(power_ratio: f32) -> f32 {
    10.0 * libm::log10f(power_ratio.max(1e-12))
}
