//! Total harmonic distortion, from stretches of one tone in the audio as it arrived.

use std::f64::consts::TAU;

use aprs_modem::{SampleRate, Tone};
use num_complex::Complex64;

use crate::analysis::Analysis;
use crate::clip::Clip;

/// Flat tops show in the third and the fifth harmonic, and a lopsided wave in the second and the fourth.
const LAST_HARMONIC: usize = 5;
/// A run of mark has this many bits. Its first and its last are left out, since filters ring there.
const MIN_RUN_BITS: usize = 4;
const MIN_RUNS: usize = 4;

impl Analysis {
    /// Of the mark tone, in per cent. `None` if there is too little of that tone.
    pub(crate) fn distortion_percent(&self, clip: &Clip) -> Option<f32> {
        let runs = self.bits.chunk_by(|a, b| a.tone == b.tone);
        let long_runs =
            |tone| runs.clone().filter(move |run| run[0].tone == tone && run.len() >= MIN_RUN_BITS);
        // In a preamble of flags, only one of the tones has long runs.
        let tone = if long_runs(Tone::Mark).count() >= MIN_RUNS { Tone::Mark } else { Tone::Space };
        let stretches: Vec<_> = long_runs(tone)
            .map(|run| clip.between(&(run[1].span.start..run[run.len() - 2].span.end)))
            .collect();
        let hz = self.measured.tones[tone as usize];
        (stretches.len() >= MIN_RUNS && hz > 0.0).then(|| total_percent(&stretches, hz.into(), clip.rate))
    }
}

/// The harmonics of a tone beside the tone itself. Noise is measured midway between them, and taken off.
pub(crate) fn total_percent(stretches: &[&[f32]], hz: f64, rate: SampleRate) -> f32 {
    let cycle_len = f64::from(rate.hz()) / hz;
    let energy_at = |multiple: f64| -> f64 {
        let of_stretch = |stretch: &&[f32]| {
            // Over an even number of whole cycles, all these frequencies are orthogonal.
            let len = ((stretch.len() as f64 / cycle_len / 2.0).floor() * 2.0 * cycle_len).round() as usize;
            let rotation = Complex64::cis(TAU * multiple / cycle_len);
            let dft = stretch
                .iter()
                .take(len)
                .fold(Complex64::ZERO, |sum, &sample| sum * rotation + f64::from(sample));
            dft.norm_sqr() / len.max(1) as f64
        };
        stretches.iter().map(of_stretch).sum()
    };
    let harmonics =
        (2..=LAST_HARMONIC).map(|harmonic| harmonic as f64).filter(|&it| it + 0.5 < cycle_len / 2.0);
    let excess: f64 =
        harmonics.map(|it| energy_at(it) - energy_at(it - 0.5).midpoint(energy_at(it + 0.5))).sum();
    (100.0 * (excess.max(0.0) / energy_at(1.0).max(f64::MIN_POSITIVE)).sqrt()) as f32
}
