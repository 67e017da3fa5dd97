//! Measures a transmission's carrier from its spectrum, before the channel filter has cut into it.
//!
//! The centroid of an FM signal's spectrum is its carrier frequency, and the standard deviation of that spectrum is
//! its RMS deviation. Unlike the discriminator's output, both hold below the FM threshold and far beyond 5 kHz.

use std::collections::VecDeque;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::periodogram::FFT_LEN;

/// The spectrum is kept this far on each side of the channel, with this many of the FFT's bins summed in each.
const REACH_HZ: f64 = 20_000.0;
const SUMMED_BINS: usize = 3;
/// Longer than any transmission, and the wait for its diagnosis.
const KEPT_SECONDS: f64 = 30.0;
/// The noise floor is the level that this share of the spectrum lies below.
const FLOOR_QUANTILE: f64 = 0.2;
/// A signal reaches as far as its spectrum is this many times the floor,
const EDGE_RATIO: f32 = 2.0;
/// across any valleys that are narrower than this. Its lines are a tone apart.
const MAX_VALLEY_HZ: f64 = 2500.0;
/// The carrier is sought within this of the channel.
const MAX_OFFSET_HZ: f64 = 10_000.0;
/// With less power than this many times the noise in its own band, a signal's skirts are lost.
const MIN_SIGNAL_TO_NOISE: f64 = 3.0;

/// The spectrum around the channel during some milliseconds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ShortSpectrum {
    /// Of its middle, from the start of the input.
    time_s: f64,
    bin_width_hz: f64,
    /// The middle one is at the channel's frequency.
    powers: Vec<f32>,
}

impl ShortSpectrum {
    /// `periodogram` is of `rate` samples a second.
    pub(crate) fn new(time_s: f64, rate: f64, periodogram: &[f32]) -> Self {
        let bin_width_hz = rate / FFT_LEN as f64 * SUMMED_BINS as f64;
        let side_count = ((REACH_HZ / bin_width_hz) as usize).min(FFT_LEN / 2 / SUMMED_BINS - 1);
        let reach = side_count * SUMMED_BINS + SUMMED_BINS / 2;
        let kept = &periodogram[FFT_LEN / 2 - reach..=FFT_LEN / 2 + reach];
        Self {
            time_s,
            bin_width_hz,
            powers: kept.chunks(SUMMED_BINS).map(|bins| bins.iter().sum()).collect(),
        }
    }
}

/// An FM signal's carrier and its swing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Swing {
    /// The carrier's frequency less that of the channel.
    pub offset_hz: f64,
    /// The root mean square of the deviation.
    pub rms_hz: f64,
}

/// The latest spectra from an [`FmReceiver`](crate::FmReceiver).
#[derive(Default)]
pub struct SpectrumHistory(VecDeque<ShortSpectrum>);

impl SpectrumHistory {
    /// Takes the next spectra.
    pub fn extend(&mut self, spectra: Vec<ShortSpectrum>) {
        self.0.extend(spectra);
        let oldest_s = self.0.back().map_or(0.0, |latest| latest.time_s - KEPT_SECONDS);
        self.0.drain(..self.0.partition_point(|spectrum| spectrum.time_s < oldest_s));
    }

    /// Of the signal during some seconds. `None` if it is too weak, or if those seconds are not kept.
    pub fn measure(&self, seconds: Range<f64>) -> Option<Swing> {
        let mut spectra = self.0.iter().filter(|spectrum| seconds.contains(&spectrum.time_s));
        let ShortSpectrum { bin_width_hz, mut powers, .. } = spectra.next()?.clone();
        for spectrum in spectra {
            for (sum, power) in powers.iter_mut().zip(&spectrum.powers) {
                *sum += power;
            }
        }
        let hz = |bin: usize| (bin as f64 - (powers.len() / 2) as f64) * bin_width_hz;
        let mut sorted = powers.clone();
        sorted.sort_unstable_by(f32::total_cmp);
        let floor = sorted[(FLOOR_QUANTILE * sorted.len() as f64) as usize];

        let near = (0..powers.len()).filter(|&bin| hz(bin).abs() < MAX_OFFSET_HZ);
        let peak = near.max_by(|&a, &b| powers[a].total_cmp(&powers[b]))?;
        let max_step = (MAX_VALLEY_HZ / bin_width_hz) as usize;
        let edge = |outwards: &mut dyn Iterator<Item = usize>| {
            let strong = outwards.filter(|&bin| powers[bin] > EDGE_RATIO * floor);
            strong.fold(peak, |last, bin| if bin.abs_diff(last) <= max_step { bin } else { last })
        };
        let band = edge(&mut (0..peak).rev())..=edge(&mut (peak..powers.len()));

        let moment = |of: &dyn Fn(f64) -> f64| {
            band.clone().map(|bin| f64::from(powers[bin] - floor) * of(hz(bin))).sum::<f64>()
        };
        let power = moment(&|_| 1.0);
        let offset_hz = moment(&|hz| hz) / power;
        // Sheppard's correction, for the width of the bins.
        let variance = moment(&|hz| (hz - offset_hz).powi(2)) / power - bin_width_hz.powi(2) / 12.0;
        let is_strong = power > MIN_SIGNAL_TO_NOISE * f64::from(floor) * band.clone().count() as f64;
        is_strong.then(|| Swing { offset_hz, rms_hz: variance.max(0.0).sqrt() })
    }
}
