//! Noncoherent multiple-symbol detection, at its smallest: each bit is judged along with its neighbours.
//!
//! Correlating one bit with a tone gives a phasor, whose angle is the tone's phase. The sender's phase is
//! continuous, so the phasors of the right tones add up in line, while those of wrong tones point anywhere.
//! The real receiver does this for a whole frame at once, and recovers the bit clock as it goes.

use std::f32::consts::TAU;

use aprs_modem::{BAUD, Tone};
use num_complex::Complex32;

use crate::{Channel, RATE};

const SAMPLES_PER_BIT: usize = (RATE.hz() / BAUD) as usize;
/// The length of a tone's phasor after a [`Channel`] with no noise.
pub const CLEAN_LENGTH: f32 = Channel::LEVEL * SAMPLES_PER_BIT as f32 / 2.0;

/// One bit's correlations with mark and with space.
pub type Phasors = [Complex32; 2];

/// Correlates each bit with both tones. The audio has to start at the edge of a bit.
pub fn phasors(audio: &[f32]) -> Vec<Phasors> {
    let correlate = |bit: &[f32], tone: Tone| {
        let turn = -TAU * tone.hz() / RATE.hz() as f32;
        bit.iter().enumerate().map(|(n, x)| x * Complex32::cis(turn * n as f32)).sum()
    };
    audio.chunks_exact(SAMPLES_PER_BIT).map(|bit| Tone::BOTH.map(|tone| correlate(bit, tone))).collect()
}

/// The phasors of one guess, head to tail. Each is turned back by the phase that the tones before it add.
pub fn walk(window: &[Phasors], guess: &[Tone]) -> Vec<Complex32> {
    let mut sum = Complex32::ZERO;
    let mut cycles = 0.0;
    let step = |(phasors, &tone): (&Phasors, &Tone)| {
        sum += phasors[tone as usize] * Complex32::cis(-TAU * cycles);
        cycles += tone.hz() / BAUD as f32;
        sum
    };
    window.iter().zip(guess).map(step).collect()
}

/// Every guess at a window's tones, the one that walks furthest first.
pub fn guesses(window: &[Phasors]) -> Vec<Vec<Tone>> {
    let guess = |number: usize| (0..window.len()).map(|bit| Tone::BOTH[number >> bit & 1]).collect();
    let reach = |guess: Vec<Tone>| (walk(window, &guess)[window.len() - 1].norm_sqr(), guess);
    let mut ranked: Vec<_> = (0..1 << window.len()).map(guess).map(reach).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, guess)| guess).collect()
}

/// Decides each bit by the best guess at it and this many neighbours on each side.
pub fn decide(phasors: &[Phasors], neighbours: usize) -> Vec<Tone> {
    let tone = |bit: usize| {
        let first = bit.saturating_sub(neighbours);
        guesses(&phasors[first..phasors.len().min(bit + neighbours + 1)])[0][bit - first]
    };
    (0..phasors.len()).map(tone).collect()
}
