//! What happens to audio on its way, in the order that it happens.

use std::f32::consts::TAU;

use aprs_modem::{BAUD, Tone, resample};
use fastrand::Rng;
use serde::{Deserialize, Serialize};

use crate::RATE;

/// Noise is made at this rate, so that it fills a radio's audio band and not much more.
const NOISE_RATE: u32 = 12_000;

/// The default changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Channel {
    /// How fast the sender's crystal runs, which moves both tones and the baud rate.
    pub clock_error_pct: f32,
    /// How much stronger space comes out than mark.
    pub twist_db: f32,
    /// The strength of one reflection, against the direct sound.
    pub echo_pct: f32,
    /// How late the reflection is.
    pub echo_ms: f32,
    /// The energy of a bit against the density of the noise, or `None` for no noise.
    pub ebn0_db: Option<f32>,
    /// How far the tones' peaks are driven past full scale, or zero to leave the level alone.
    pub overdrive_db: f32,
}

impl Channel {
    /// The time before and after the signal, in which there is only noise.
    pub const MARGIN_SECONDS: f64 = 0.05;
    /// The mean amplitude of the tones that come out, low enough to leave room for noise.
    pub(crate) const LEVEL: f32 = 0.25;

    /// The audio as it arrives.
    pub fn carry(&self, audio: &[f32], seed: u64) -> Vec<f32> {
        self.disturb(&self.distort(audio), seed)
    }

    /// The same again and again, with other noise each time.
    pub fn repeat(&self, audio: &[f32]) -> impl Iterator<Item = Vec<f32>> {
        let distorted = self.distort(audio);
        (0..).map(move |seed| self.disturb(&distorted, seed))
    }

    /// The part that is the same every time.
    pub(crate) fn distort(&self, audio: &[f32]) -> Vec<f32> {
        let slower = (RATE.hz() as f32 / (1.0 + self.clock_error_pct / 100.0)).round() as u32;
        let margin = vec![0.0; RATE.samples(Self::MARGIN_SECONDS)];
        let sent = resample(audio, RATE.hz(), slower);
        let twisted = twist(&[&margin[..], &sent, &margin].concat(), self.twist_db);

        let mut arrived = twisted.clone();
        let late = arrived.iter_mut().skip(RATE.samples(f64::from(self.echo_ms) / 1000.0));
        late.zip(twisted).for_each(|(sample, earlier)| *sample += earlier * self.echo_pct / 100.0);
        let power = arrived.iter().map(|x| x * x).sum::<f32>() / sent.len() as f32;
        arrived.iter().map(|x| x * Self::LEVEL / (2.0 * power).sqrt().max(1e-6)).collect()
    }

    /// The noise, and then the clipping of signal and noise together.
    pub(crate) fn disturb(&self, audio: &[f32], seed: u64) -> Vec<f32> {
        let mut audio = audio.to_vec();
        if let Some(ebn0_db) = self.ebn0_db {
            let density = Self::LEVEL.powi(2) / 2.0 / BAUD as f32 / 10f32.powf(ebn0_db / 10.0);
            let sigma = (density * NOISE_RATE as f32 / 2.0).sqrt();
            let mut rng = Rng::with_seed(seed);
            let len = audio.len().div_ceil((RATE.hz() / NOISE_RATE) as usize);
            let noise: Vec<f32> = (0..len).map(|_| sigma * gaussian(&mut rng)).collect();
            audio.iter_mut().zip(resample(&noise, NOISE_RATE, RATE.hz())).for_each(|(x, noise)| *x += noise);
        }
        if self.overdrive_db > 0.0 {
            let gain = 10f32.powf(self.overdrive_db / 20.0) / Self::LEVEL;
            audio.iter_mut().for_each(|x| *x = (*x * gain).clamp(-1.0, 1.0));
        }
        audio
    }
}

/// Three symmetric taps, whose gain slopes steadily from mark to space and which delay nothing.
fn twist(audio: &[f32], db: f32) -> Vec<f32> {
    const SPACING: usize = 8;
    let [mark, space] =
        Tone::BOTH.map(|tone| 2.0 * (TAU * tone.hz() * SPACING as f32 / RATE.hz() as f32).cos());
    let ratio = 10f32.powf(db / 20.0);
    let side = (ratio - 1.0) / (space - ratio * mark);
    let at = |i: usize| audio.get(i).unwrap_or(&0.0);
    (0..audio.len()).map(|i| audio[i] + side * (at(i.wrapping_sub(SPACING)) + at(i + SPACING))).collect()
}

/// Box and Muller's method.
pub(crate) fn gaussian(rng: &mut Rng) -> f32 {
    (-2.0 * (1.0 - rng.f32()).ln()).sqrt() * (TAU * rng.f32()).cos()
}
