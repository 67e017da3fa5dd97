//! The first guess at the room, from which the turbo loop starts.

use alloc::{vec, vec::Vec};
use core::f32::consts::PI;

use super::Room;
use super::room::EARLY;
use super::sound::{Estimate, Sound, product};
use crate::dsp::{Complex, Transforms, rotation};

/// Where an attempt starts from.
pub(super) enum Start {
    /// A room that a frame or the training has proved.
    Known(Room),
    /// The best fit to a transmission that gave no frame.
    Guessed(Room),
    /// The shortest response that gives the sound's spectrum, when that is measured in so many bands.
    Colour { bands: usize },
    /// The sound as it is.
    Plain,
}

impl Start {
    /// In the order of their chances. The loop settles where it starts, so each finds frames that the others miss.
    pub const COLD: [Self; 4] =
        [Self::Colour { bands: 16 }, Self::Plain, Self::Colour { bands: 128 }, Self::Colour { bands: 32 }];

    pub fn is_cold(&self) -> bool {
        matches!(self, Self::Colour { .. } | Self::Plain)
    }

    /// What was sent, as well as a filter can tell from this start.
    pub fn equalise(&self, sound: &Sound, transforms: &mut Transforms) -> Estimate {
        let flat = vec![Complex::ONE; sound.len()];
        // With each, the power of what it leaves unexplained against that of what it explains.
        let (mut response, clutter) = match self {
            Self::Known(room) | Self::Guessed(room) => {
                // The room stays, but each sender has a twist of its own.
                let response = sound.response(&room.taps, EARLY, transforms);
                (product(&response, &colour(sound, &response, 16, transforms)), 0.33)
            }
            Self::Colour { bands } => (colour(sound, &flat, *bands, transforms), 1.6),
            Self::Plain => (flat, 1.6),
        };
        let scale = 1.0 / libm::sqrtf(sound.gain(&response) * (1.0 + clutter));
        response.iter_mut().for_each(|bin| *bin *= scale);
        let unknown = Estimate::unknown(sound.len());
        sound.equalise(&response, &unknown, &sound.spectrum, clutter / (1.0 + clutter), transforms)
    }
}

/// The minimum-phase filter that makes AFSK, sent through `response`, as loud as the sound in every band.
///
/// Loudspeakers and near reflections are close to minimum phase, so this gets their phase right too.
fn colour(sound: &Sound, response: &[Complex], bands: usize, transforms: &mut Transforms) -> Vec<Complex> {
    /// Keeps the bands in which AFSK has no power from deciding anything.
    const FLOOR: f32 = 0.1;
    /// Makes up for the smoothing.
    const BOLDNESS: f32 = 1.1;
    let width = sound.len() / bands;
    let by_band = |powers: Vec<f32>| -> Vec<f32> {
        let mean = powers.iter().sum::<f32>() / bands as f32 + 1e-12;
        let sums: Vec<f32> = powers.chunks(width).map(|band| band.iter().sum::<f32>() / mean).collect();
        let neighbours = |band: usize| sums[(band + 1) % bands] + sums[(band + bands - 1) % bands];
        (0..bands).map(|band| sums[band] + neighbours(band) / 3.0 + FLOOR).collect()
    };
    let heard = by_band(sound.spectrum.iter().map(Complex::norm_sqr).collect());
    let expected =
        by_band(response.iter().zip(&sound.afsk).map(|(bin, afsk)| bin.norm_sqr() * afsk).collect());

    // The logarithm of a minimum-phase response is the causal half of its log power's transform.
    let log_powers =
        heard.iter().zip(expected).map(|(heard, expected)| (BOLDNESS * libm::logf(heard / expected)).into());
    let mut cepstrum = transforms.of_at_least(bands).samples(log_powers.collect());
    cepstrum.truncate(bands / 2);
    cepstrum[0] = Complex::ZERO;
    // Each band was measured at its middle, half a band up.
    let to_middle = rotation(0.0, PI / bands as f32);
    cepstrum.iter_mut().zip(to_middle).for_each(|(term, turn)| *term *= turn);

    // It is smooth, so the exponentials are taken on a coarse grid.
    let coarse = transforms.of_at_least(4 * bands);
    let gains = coarse.spectrum(&cepstrum).iter().map(|bin| bin.exp()).collect();
    let taps = coarse.samples(gains);
    sound.response(&taps, 0, transforms)
}
