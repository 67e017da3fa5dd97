//! Signal processing that knows nothing of packets.

mod analytic;
mod fft;
mod math;
mod resampler;
mod simd;

pub(crate) use analytic::AnalyticFilter;
pub(crate) use fft::{Fft, FftCache};
pub(crate) use math::{decibels, hann, phasors, pointwise_product, square, windowed_sinc};
pub(crate) use num_complex::Complex32 as Complex;
pub use resampler::{Resampler, resample};
pub(crate) use simd::{Complex4, SplitComplex, dot, energy, load, store};
