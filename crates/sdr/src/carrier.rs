//! Estimates a transmission's carrier frequency. A cheap dongle's crystal, or a satellite's Doppler shift, puts it
//! some kilohertz off the channel.
//!
//! The coarse estimate is the centre of the band whose power stands highest over the reference bands on both its sides,
//! as in a greatest-of CFAR detector. The skirt of a strong adjacent channel fails this test on one side. The fine
//! estimate is the spectral centroid of that band, since an FM signal's centroid is its mean frequency.

use std::collections::VecDeque;
use std::ops::Range;

use num_complex::Complex32;

use crate::periodogram::{FFT_LEN, Periodogram};

/// The search covers this on each side of the channel: 10 kHz and a margin.
const MAX_OFFSET_HZ: f64 = 10_500.0;
/// The width of each of the two bands beside a signal, in which the noise floor is measured.
const REFERENCE_BAND_HZ: f64 = 2000.0;
/// The central fraction of a signal's bandwidth, in which its power density is measured.
const CORE_FRACTION: f64 = 0.7;
/// The least ratio of that density to the noise floor. Noise seldom reaches it; a decodable signal is well over it.
const DETECTION_THRESHOLD: f32 = 1.5;

pub(crate) struct CarrierFinder {
    periodogram: Periodogram,
    bin_width_hz: f64,
    /// Half the bandwidth of the signal looked for.
    half_width_hz: f64,
    /// The periodograms of the latest blocks, oldest first.
    recent: VecDeque<Vec<f32>>,
}

impl CarrierFinder {
    /// The blocks whose periodograms are summed for one estimate.
    const SUMMED_BLOCKS: usize = 7;
    /// An estimate applies to the middle one of its blocks, which is this many before the latest.
    pub const DELAY_BLOCKS: usize = Self::SUMMED_BLOCKS / 2;

    pub fn new(rate: f64, half_width_hz: f64) -> Self {
        Self {
            periodogram: Periodogram::default(),
            bin_width_hz: rate / FFT_LEN as f64,
            half_width_hz,
            recent: VecDeque::new(),
        }
    }

    /// Takes the next [`FFT_LEN`] samples. Returns the carrier frequency in hertz as it was
    /// [`DELAY_BLOCKS`](Self::DELAY_BLOCKS) ago, or `None` if there was no signal.
    pub fn push(&mut self, block: &[Complex32]) -> Option<f64> {
        if self.recent.len() == Self::SUMMED_BLOCKS {
            self.recent.pop_front();
        }
        self.recent.push_back(self.periodogram.powers(block.iter().copied()));
        let powers = (0..FFT_LEN).map(|bin| self.recent.iter().map(|powers| powers[bin]).sum()).collect();
        let spectrum = PowerSpectrum::new(powers, self.bin_width_hz);

        let coarse_hz = self.coarse_estimate_hz(&spectrum)?;
        // A centroid is biased towards the centre of the band that it is taken over, so it is taken twice.
        let finer_hz = self.centroid_hz(&spectrum, coarse_hz);
        Some(self.centroid_hz(&spectrum, finer_hz))
    }

    /// The periodogram of the last block that was pushed.
    pub fn latest_powers(&self) -> &[f32] {
        self.recent.back().map_or(&[], Vec::as_slice)
    }

    /// Of every second bin, the one at which a signal would exceed the detection threshold by most.
    fn coarse_estimate_hz(&self, spectrum: &PowerSpectrum) -> Option<f64> {
        let core_hz = CORE_FRACTION * self.half_width_hz;
        let mut best_hz = None;
        let mut best_excess = 0.0;
        for bin in spectrum.bins(-MAX_OFFSET_HZ..MAX_OFFSET_HZ).step_by(2) {
            let hz = spectrum.frequency_hz(bin);
            let threshold = DETECTION_THRESHOLD * self.noise_floor(spectrum, hz);
            let excess = spectrum.mean_power(hz - core_hz..hz + core_hz) - threshold;
            if excess > 0.0 && excess >= best_excess {
                best_hz = Some(hz);
                best_excess = excess;
            }
        }
        best_hz
    }

    /// The mean power of the stronger reference band of a signal at `centre_hz`.
    fn noise_floor(&self, spectrum: &PowerSpectrum, centre_hz: f64) -> f32 {
        let low_edge_hz = centre_hz - self.half_width_hz;
        let high_edge_hz = centre_hz + self.half_width_hz;
        let below = spectrum.mean_power(low_edge_hz - REFERENCE_BAND_HZ..low_edge_hz);
        let above = spectrum.mean_power(high_edge_hz..high_edge_hz + REFERENCE_BAND_HZ);
        below.max(above)
    }

    /// The centroid of the power over the noise floor, in one signal bandwidth around `centre_hz`.
    fn centroid_hz(&self, spectrum: &PowerSpectrum, centre_hz: f64) -> f64 {
        let floor = self.noise_floor(spectrum, centre_hz);
        let mut moment = 0.0;
        // Not zero, since it is divided by.
        let mut total_power = 1e-30;
        for bin in spectrum.bins(centre_hz - self.half_width_hz..centre_hz + self.half_width_hz) {
            let power = f64::from((spectrum.powers[bin] - floor).max(0.0));
            moment += spectrum.frequency_hz(bin) * power;
            total_power += power;
        }
        moment / total_power
    }
}

/// A two-sided power spectrum, with prefix sums that give the mean of any band in constant time.
struct PowerSpectrum {
    powers: Vec<f32>,
    /// In `f64`, so that an adjacent channel 30 dB stronger does not round the wanted signal away.
    prefix_sums: Vec<f64>,
    bin_width_hz: f64,
}

impl PowerSpectrum {
    /// The bin of 0 Hz.
    const CENTRE_BIN: f64 = (FFT_LEN / 2) as f64;

    fn new(powers: Vec<f32>, bin_width_hz: f64) -> Self {
        let mut prefix_sums = vec![0.0; powers.len() + 1];
        let mut sum = 0.0;
        for (prefix_sum, &power) in prefix_sums[1..].iter_mut().zip(&powers) {
            sum += f64::from(power);
            *prefix_sum = sum;
        }
        Self { powers, prefix_sums, bin_width_hz }
    }

    fn frequency_hz(&self, bin: usize) -> f64 {
        (bin as f64 - Self::CENTRE_BIN) * self.bin_width_hz
    }

    fn bins(&self, band_hz: Range<f64>) -> Range<usize> {
        let bin = |hz: f64| ((hz / self.bin_width_hz + Self::CENTRE_BIN).round() as usize).min(FFT_LEN);
        bin(band_hz.start)..bin(band_hz.end)
    }

    fn mean_power(&self, band_hz: Range<f64>) -> f32 {
        let bins = self.bins(band_hz);
        ((self.prefix_sums[bins.end] - self.prefix_sums[bins.start]) / bins.len().max(1) as f64) as f32
    }
}
