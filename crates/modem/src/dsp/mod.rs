//! Signal-processing parts that know nothing of packets.

mod analytic;
mod fft;
mod resampler;
mod simd;
mod transforms;

use core::f32::consts::PI;

pub(crate) use analytic::AnalyticFilter;
pub(crate) use fft::Fft;
pub(crate) use num_complex::Complex32 as Complex;
pub(crate) use resampler::Resampler;
pub use resampler::resample;
pub(crate) use simd::{Complex4, Split, dot, load, store};
pub(crate) use transforms::Transforms;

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

/// The sum of some samples' powers.
pub(crate) fn energy(samples: &[Complex]) -> f32 {
    let (fours, rest) = samples.as_chunks::<4>();
    let sums = fours.iter().map(|four| Complex4::from_fn(|i| four[i]).power());
    sums.sum::<wide::f32x4>().reduce_add() + rest.iter().map(Complex::norm_sqr).sum::<f32>()
}

/// An arrow of length 1 that starts at this phase, and turns by so many radians at each step.
pub(crate) fn rotation(phase: f32, radians: f32) -> impl Iterator<Item = Complex> {
    let step = Complex::cis(radians);
    core::iter::successors(Some(Complex::cis(phase)), move |arrow| Some(arrow * step))
}

pub(crate) fn square(x: f32) -> f32 {
    x * x
}
