//! What is on the air around the channel, and whether it is too much for the radio.

use std::f32::consts::PI;

use serde::{Deserialize, Serialize};

use crate::{Complex, channels_in_band};

pub(crate) const BINS: usize = 1024;
/// Half the width of a channel, with room for a dongle that is off.
const REACH_HZ: f64 = 12_000.0;
/// A sample this large has met the converter's limit.
const FULL_SCALE: f32 = 0.99;

/// The power in each bin, from the lowest frequency to the highest.
pub(crate) struct Analyser {
    window: Vec<f32>,
}

impl Default for Analyser {
    fn default() -> Self {
        // Scaled so that a full-scale carrier reads 1.
        Self {
            window: (0..BINS)
                .map(|i| (PI * i as f32 / BINS as f32).sin().powi(2) * 2.0 / BINS as f32)
                .collect(),
        }
    }
}

impl Analyser {
    pub fn powers(&self, samples: impl Iterator<Item = Complex>) -> Vec<f32> {
        let mut buffer = [Complex::ZERO; BINS];
        buffer.iter_mut().zip(samples.zip(&self.window)).for_each(|(out, (z, weight))| *out = z * weight);
        let (positive, negative) = microfft::complex::cfft_1024(&mut buffer).split_at(BINS / 2);
        negative.iter().chain(positive).map(Complex::norm_sqr).collect()
    }
}

/// The most that has been seen at each frequency, over all of a radio's band.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spectrum {
    rate: u32,
    peaks: Vec<f32>,
    is_overloaded: bool,
}

impl Spectrum {
    /// The samples that one look takes in: enough transforms to smooth the noise.
    pub const LOOK_LEN: usize = 8 * BINS;

    /// An empty one, for so many samples a second.
    pub fn new(rate: u32) -> Self {
        Self { rate, peaks: vec![0.0; BINS], is_overloaded: false }
    }

    /// Looks at the start of some samples.
    pub fn look(&mut self, iq: &[f32]) {
        let iq = &iq[..iq.len().min(2 * Self::LOOK_LEN)];
        let (analyser, frames, mut mean) = (Analyser::default(), iq.chunks_exact(2 * BINS), [0.0; BINS]);
        let count = frames.len() as f32;
        for frame in frames {
            let powers = analyser.powers(frame.as_chunks().0.iter().map(|&[i, q]| Complex::new(i, q)));
            mean.iter_mut().zip(powers).for_each(|(mean, power)| *mean += power / count);
        }
        self.peaks.iter_mut().zip(mean).for_each(|(peak, power)| *peak = peak.max(power));
        self.is_overloaded |= 100 * iq.iter().filter(|part| part.abs() > FULL_SCALE).count() > iq.len();
    }

    /// Whether more than a hundredth of any look was clipped.
    pub fn is_overloaded(&self) -> bool {
        self.is_overloaded
    }

    /// Hertz from the centre, and decibels under full scale.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        let hz = |bin: usize| (bin as f64 / BINS as f64 - 0.5) * f64::from(self.rate);
        self.peaks
            .iter()
            .enumerate()
            .map(move |(bin, &power)| (hz(bin), 10.0 * f64::from(power.max(1e-14)).log10()))
    }

    /// Of the known channels in this band, how far the one with the strongest signal is above the centre.
    pub fn busiest_channel(&self, centre_hz: f64) -> Option<f64> {
        let strength = |offset: &f64| {
            // The spike at the centre is the radio's own.
            let is_signal = |hz: f64| {
                (hz - offset).abs() < REACH_HZ && hz.abs() > 2.5 * f64::from(self.rate) / BINS as f64
            };
            self.points().filter(|&(hz, _)| is_signal(hz)).map(|(_, db)| db).fold(f64::MIN, f64::max)
        };
        channels_in_band(centre_hz, self.rate)
            .map(|(_, offset)| offset)
            .max_by(|a, b| strength(a).total_cmp(&strength(b)))
    }
}
