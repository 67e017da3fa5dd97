//! A peak-hold spectrum of the whole sampled band, and a check for ADC overload.

use num_complex::Complex32;
use serde::{Deserialize, Serialize};

use crate::channels::channels_in_band;
use crate::periodogram::{FFT_LEN, Periodogram};

/// Half the width of a channel, with room for a dongle's frequency error.
const CHANNEL_HALF_WIDTH_HZ: f64 = 12_000.0;
/// The bins on each side of 0 Hz that the receiver's own DC offset leaks into.
const DC_SPIKE_BINS: f64 = 2.5;
/// An I or Q of greater magnitude is taken as clipped by the ADC.
const CLIPPING_LEVEL: f32 = 0.99;
/// -200 dBFS, which an empty bin reads as. The noise of 24-bit samples that are padded to 32 bits lies above it.
const MIN_POWER: f32 = 1e-20;

/// The highest power seen so far at each frequency of the sampled band.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spectrum {
    rate: u32,
    peaks: Vec<f32>,
    is_overloaded: bool,
}

impl Spectrum {
    /// The most complex samples that [`look`](Self::look) uses: eight blocks, whose average smooths the noise.
    pub const LOOK_LEN: usize = 8 * FFT_LEN;

    /// An empty spectrum, for `rate` complex samples a second.
    pub fn new(rate: u32) -> Self {
        Self { rate, peaks: vec![0.0; FFT_LEN], is_overloaded: false }
    }

    /// Estimates the spectrum of the start of `iq` by Welch's method, without overlap, and holds its peaks.
    pub fn look(&mut self, iq: &[f32]) {
        let iq = &iq[..iq.len().min(2 * Self::LOOK_LEN)];
        let periodogram = Periodogram::default();
        let blocks = iq.chunks_exact(2 * FFT_LEN);
        let block_count = blocks.len() as f32;
        let mut mean_powers = [0.0; FFT_LEN];
        for block in blocks {
            let samples = block.as_chunks().0.iter().map(|&[i, q]| Complex32::new(i, q));
            for (mean, power) in mean_powers.iter_mut().zip(periodogram.powers(samples)) {
                *mean += power / block_count;
            }
        }
        for (peak, power) in self.peaks.iter_mut().zip(mean_powers) {
            *peak = peak.max(power);
        }
        let clipped_count = iq.iter().filter(|value| value.abs() > CLIPPING_LEVEL).count();
        self.is_overloaded |= 100 * clipped_count > iq.len();
    }

    /// Whether more than 1 % of the values were clipped in any one call of [`look`](Self::look).
    pub fn is_overloaded(&self) -> bool {
        self.is_overloaded
    }

    /// Each bin's offset from the centre frequency in hertz, and its peak power in dBFS.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.peaks.iter().enumerate().map(|(bin, &power)| {
            let offset_hz = (bin as f64 / FFT_LEN as f64 - 0.5) * f64::from(self.rate);
            (offset_hz, 10.0 * f64::from(power.max(MIN_POWER)).log10())
        })
    }

    /// The offset from `centre_hz` of the APRS channel with the strongest signal. `None` if the band holds no channel.
    pub fn busiest_channel(&self, centre_hz: f64) -> Option<f64> {
        channels_in_band(centre_hz, self.rate)
            .map(|(_, offset_hz)| offset_hz)
            .max_by(|&a, &b| self.channel_peak_dbfs(a).total_cmp(&self.channel_peak_dbfs(b)))
    }

    fn channel_peak_dbfs(&self, offset_hz: f64) -> f64 {
        let dc_spike_hz = DC_SPIKE_BINS * f64::from(self.rate) / FFT_LEN as f64;
        self.points()
            .filter(|&(hz, _)| (hz - offset_hz).abs() < CHANNEL_HALF_WIDTH_HZ && hz.abs() > dc_spike_hz)
            .map(|(_, dbfs)| dbfs)
            .fold(f64::MIN, f64::max)
    }
}
