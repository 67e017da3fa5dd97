//! Measures a steady tone, for turning a trimmer by.

use std::f64::consts::TAU;
use std::ops::Range;

use aprs_modem::SampleRate;
use num_complex::Complex64;

use crate::distortion;

const BAND_HZ: Range<f64> = 300.0..3500.0;
/// The first search is over this much, so that its grid can be coarse. Each later one is over four times as much.
const FIRST_SEARCH_SECONDS: f64 = 0.004;
/// The least share of the power that the tone and its harmonics have. A preamble of flags has up to 0.8.
const MIN_PURITY: f64 = 0.88;
/// In this many samples at each end, the tone has at least the following share of its amplitude.
const END_LEN: usize = 256;
const MIN_END_RATIO: f64 = 0.75;
const MIN_LEVEL_DBFS: f32 = -70.0;

/// One tone that lasts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SteadyTone {
    /// Its pitch.
    pub hz: f32,
    /// 0 dB is a full-scale sine.
    pub level_dbfs: f32,
    /// Total harmonic distortion.
    pub distortion_percent: f32,
}

impl SteadyTone {
    /// The audio to give to [`measure`](Self::measure).
    pub const SECONDS: f64 = 0.2;

    /// `None` unless one tone fills all of the samples.
    pub fn measure(samples: &[f32], rate: SampleRate) -> Option<Self> {
        let mean = samples.iter().sum::<f32>() / samples.len() as f32;
        let samples: Vec<f32> = samples.iter().map(|sample| sample - mean).collect();
        let amplitude_at = |hz: f64, samples: &[f32]| {
            let rotation = Complex64::cis(TAU * hz / f64::from(rate.hz()));
            let dft = samples.iter().fold(Complex64::ZERO, |sum, &sample| sum * rotation + f64::from(sample));
            2.0 * dft.norm() / samples.len() as f64
        };

        let mut band_hz = BAND_HZ;
        let mut seconds = FIRST_SEARCH_SECONDS;
        while band_hz.end - band_hz.start > 0.2 {
            let part = &samples[..rate.samples(seconds).min(samples.len())];
            let step_hz = 0.25 / seconds;
            let grid = (0..=((band_hz.end - band_hz.start) / step_hz) as u32)
                .map(|step| band_hz.start + f64::from(step) * step_hz);
            let (best_hz, _) =
                grid.map(|hz| (hz, amplitude_at(hz, part))).max_by(|(_, a), (_, b)| a.total_cmp(b))?;
            band_hz = best_hz - 2.0 * step_hz..best_hz + 2.0 * step_hz;
            seconds *= 4.0;
        }
        let hz = band_hz.start.midpoint(band_hz.end);
        let amplitude = amplitude_at(hz, &samples);
        let power =
            samples.iter().map(|&sample| f64::from(sample * sample)).sum::<f64>() / samples.len() as f64;
        let level_dbfs = 20.0 * amplitude.log10() as f32;
        // A tone that starts or stops within the samples would read too low.
        let ends = [samples.first_chunk::<END_LEN>()?, samples.last_chunk::<END_LEN>()?];
        let is_throughout = ends.iter().all(|end| amplitude_at(hz, *end) > MIN_END_RATIO * amplitude);
        let distortion_percent = distortion::total_percent(&[&samples], hz, rate);
        let tone_power =
            amplitude * amplitude / 2.0 * (1.0 + (f64::from(distortion_percent) / 100.0).powi(2));
        let is_steady = is_throughout && tone_power > MIN_PURITY * power && level_dbfs > MIN_LEVEL_DBFS;
        is_steady.then_some(Self { hz: hz as f32, level_dbfs, distortion_percent })
    }
}
