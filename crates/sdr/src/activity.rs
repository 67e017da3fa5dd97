//! Finds where in the sampled band something transmits.

use num_complex::Complex32;

use crate::periodogram::{FFT_LEN, Periodogram};

/// The power of a signal is summed over this on each side of a frequency.
const SIGNAL_HALF_WIDTH_HZ: f64 = 5000.0;
/// Nearer than this to a signal, other power is taken for its sidebands.
const SEPARATION_HZ: f64 = 11_000.0;
/// The least ratio of a signal's power to the noise floor, and of a burst's greatest power to its least.
const DETECTION_THRESHOLD: f32 = 2.5;
/// The noise floor is the level that this share of the band lies below, so that most of the band may be occupied.
const FLOOR_QUANTILE: f64 = 0.25;
/// A look averages FFT blocks for this long, and at most [`MAX_LOOK_BLOCKS`] of them.
const LOOK_SECONDS: f64 = 0.04;
const MAX_LOOK_BLOCKS: usize = 8;

/// Something that stands above the noise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Emission {
    /// Its frequency less the centre frequency.
    pub offset_hz: f64,
    /// When it was strongest.
    pub time_s: f64,
    /// Whether it came and went, as packets do and spurs do not.
    pub is_burst: bool,
}

/// Spectra taken at intervals over a stretch of IQ samples.
pub struct Activity {
    rate: u32,
    periodogram: Periodogram,
    looks: Vec<Look>,
}

struct Look {
    time_s: f64,
    powers: Vec<f32>,
}

/// The extremes over all looks of the power around one bin.
#[derive(Clone, Copy)]
struct Extremes {
    bin: usize,
    least: f32,
    greatest: f32,
    /// The index of the look that had the greatest.
    look: usize,
}

impl Activity {
    /// For `rate` complex samples a second.
    pub fn new(rate: u32) -> Self {
        Self { rate, periodogram: Periodogram::default(), looks: Vec::new() }
    }

    /// The complex samples to give to each [`look`](Self::look).
    pub fn look_len(&self) -> usize {
        FFT_LEN * ((LOOK_SECONDS * f64::from(self.rate)) as usize / FFT_LEN).clamp(1, MAX_LOOK_BLOCKS)
    }

    /// Takes the spectrum of some interleaved samples. Fewer than [`look_len`](Self::look_len) are ignored.
    pub fn look(&mut self, time_s: f64, iq: &[f32]) {
        let Some(iq) = iq.as_chunks().0.get(..self.look_len()) else { return };
        let mut powers = vec![0.0; FFT_LEN];
        for block in iq.chunks(FFT_LEN) {
            let samples = block.iter().map(|&[i, q]| Complex32::new(i, q));
            let dc_offset = samples.clone().sum::<Complex32>() / FFT_LEN as f32;
            let block_powers = self.periodogram.powers(samples.map(|sample| sample - dc_offset));
            for (sum, power) in powers.iter_mut().zip(block_powers) {
                *sum += power;
            }
        }
        if powers.iter().all(|power| power.is_finite()) {
            self.looks.push(Look { time_s, powers });
        }
    }

    /// The bursts, strongest first, and then the steady signals.
    pub fn emissions(&self) -> Vec<Emission> {
        let floor = self.noise_floor();
        let mut loud: Vec<_> =
            self.extremes().into_iter().filter(|it| it.greatest > DETECTION_THRESHOLD * floor).collect();
        loud.sort_by(|a, b| b.greatest.total_cmp(&a.greatest));

        let separation = self.bins_in(SEPARATION_HZ).max(2);
        let mut emissions = Vec::new();
        for (rank, extremes) in loud.iter().enumerate() {
            let is_local_maximum =
                loud[..rank].iter().all(|louder| louder.bin.abs_diff(extremes.bin) > separation / 2);
            if !is_local_maximum {
                continue;
            }
            let look = &self.looks[extremes.look];
            // A centroid is biased towards the middle of the band that it is taken over, so it is taken twice.
            let rough_bin = self.centroid(look, extremes.bin, floor);
            let bin = self.centroid(look, rough_bin.round() as usize, floor);
            let offset_hz = (bin / FFT_LEN as f64 - 0.5) * f64::from(self.rate);
            if emissions
                .iter()
                .all(|other: &Emission| (other.offset_hz - offset_hz).abs() > SEPARATION_HZ / 2.0)
            {
                let is_burst = extremes.greatest > DETECTION_THRESHOLD * extremes.least.max(floor);
                emissions.push(Emission { offset_hz, time_s: look.time_s, is_burst });
            }
        }
        emissions.sort_by_key(|emission| !emission.is_burst);
        emissions
    }

    fn noise_floor(&self) -> f32 {
        let mean = |bin: usize| {
            self.looks.iter().map(|look| look.powers[bin]).sum::<f32>() / self.looks.len() as f32
        };
        let mut means: Vec<_> = (0..FFT_LEN).map(mean).collect();
        means.sort_by(f32::total_cmp);
        means[(FLOOR_QUANTILE * FFT_LEN as f64) as usize]
    }

    fn extremes(&self) -> Vec<Extremes> {
        let half_width = self.bins_in(SIGNAL_HALF_WIDTH_HZ);
        let of_bin = |bin: usize| {
            let mut extremes = Extremes { bin, least: f32::INFINITY, greatest: 0.0, look: 0 };
            for (index, look) in self.looks.iter().enumerate() {
                let power =
                    look.powers[around(bin, half_width)].iter().sum::<f32>() / (2 * half_width + 1) as f32;
                extremes.least = extremes.least.min(power);
                if power > extremes.greatest {
                    extremes.greatest = power;
                    extremes.look = index;
                }
            }
            extremes
        };
        (0..FFT_LEN).map(of_bin).collect()
    }

    /// The mean bin of the power above the floor around `middle`. An FM signal's centroid is its carrier frequency.
    fn centroid(&self, look: &Look, middle: usize, floor: f32) -> f64 {
        let mut moment = 0.0;
        let mut total = 0.0;
        for bin in around(middle, self.bins_in(SIGNAL_HALF_WIDTH_HZ) + 1) {
            let power = f64::from((look.powers[bin] - floor).max(0.0));
            moment += bin as f64 * power;
            total += power;
        }
        if total > 0.0 { moment / total } else { middle as f64 }
    }

    fn bins_in(&self, hz: f64) -> usize {
        ((hz / f64::from(self.rate) * FFT_LEN as f64).round() as usize).min(FFT_LEN)
    }
}

/// The bins within `reach` of one, as far as the spectrum has them.
fn around(bin: usize, reach: usize) -> std::ops::Range<usize> {
    bin.saturating_sub(reach)..(bin + reach + 1).min(FFT_LEN)
}
