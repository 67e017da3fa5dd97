//! The soft detector: what wave was probably sent, given a noisy copy of it.
//!
//! It is the forward-backward algorithm over the carrier's phase. Each bit is a branch, on which
//! mark leaves the phase alone and space advances it. The clock is taken from the [`Keying`].

use alloc::{vec, vec::Vec};
use core::array::from_fn;
use core::f32::consts::{LOG2_E, TAU};

use wide::f32x4;

use super::keying::{Keying, Mixed};
use crate::dsp::{Complex, Complex4, load, store};

/// Steps in a circle. Bell 202's space advances the phase by exactly 20 of them.
const PHASES: usize = 24;
const VECTORS: usize = PHASES / 4;
/// The chance that is left for every phase, so that the detector gets over a jump.
const JUMP: f32 = 1e-6;

/// What is left of an echo is not quite noise, so it counts for more than its power. The loop is sensitive to this.
const CAUTION: f32 = 0.75;
/// No transmitter makes a perfect wave.
const MOST_TRUST: f32 = 8.0;

/// A chance for each phase.
type Phases = [f32x4; VECTORS];

/// What the detector believes of one bit.
#[derive(Clone, Copy)]
pub(super) struct Belief {
    /// The logarithm of the odds on space against mark.
    pub log_odds: f32,
    /// The logarithm of how much better a bit explains these samples than silence does.
    pub evidence: f32,
}

pub(super) struct Detection {
    /// The mean of all the waves that may have been sent, each weighed by its chance.
    pub wave: Vec<Complex>,
    pub bits: Vec<Belief>,
}

pub(super) struct Detector {
    /// What a unit of correlation adds to a log likelihood.
    trust: f32,
    /// The variance that a bit adds to the phase, in steps squared.
    wander: f32,
    arrows: [Complex4; VECTORS],
}

impl Detector {
    /// For a signal of power 1 with this much noise in each sample.
    pub fn new(noise: f32, wander_degrees: f32) -> Self {
        let trust = (CAUTION * 2.0 / noise).min(MOST_TRUST);
        let step = |i: usize| Complex::cis(TAU * i as f32 / PHASES as f32);
        let wander = wander_degrees * PHASES as f32 / 360.0;
        Self { trust, wander: wander * wander, arrows: from_fn(|v| Complex4::from_fn(|i| step(4 * v + i))) }
    }

    /// For each bit, the logarithm of how much better it explains its samples than silence does.
    pub fn evidence(&self, mixed: &Mixed, keying: &Keying) -> Vec<f32> {
        self.forward(mixed, keying, |_, _| {})
    }

    pub fn detect(&self, mixed: &Mixed, keying: &Keying) -> Detection {
        let mut trellis = Vec::with_capacity(keying.bit_count(mixed.len()));
        let evidence = self.forward(mixed, keying, |before, branches| trellis.push((*before, *branches)));

        let moves = keying.phase_steps().map(|turns| Move::new(-turns * PHASES as f32, self.wander));
        let mut after = [f32x4::ONE; VECTORS];
        let mut arrows = vec![[Complex::ZERO; 2]; trellis.len()];
        let mut bits: Vec<_> = evidence.iter().map(|&evidence| Belief { log_odds: 0.0, evidence }).collect();
        for (bit, (before, branches)) in trellis.iter().enumerate().rev() {
            let onward = [0, 1].map(|tone| product(&branches[tone], &moves[tone].apply(&after)));
            let chances = [0, 1].map(|tone| product(before, &onward[tone]));
            let [mark, space] = [0, 1].map(|tone| total(&chances[tone]) + 1e-30);
            arrows[bit] = [0, 1].map(|tone| self.mean_arrow(&chances[tone]) / (mark + space));
            bits[bit].log_odds = libm::logf(space / mark);
            (after, _) = normalised(&onward[0], &onward[1]);
        }
        Detection { wave: keying.wave(mixed, &arrows), bits }
    }

    /// Shows `visit` the phases before each bit and the likelihood of its branches, and returns the evidence.
    #[inline(always)]
    fn forward(
        &self,
        mixed: &Mixed,
        keying: &Keying,
        mut visit: impl FnMut(&Phases, &[Phases; 2]),
    ) -> Vec<f32> {
        let moves = keying.phase_steps().map(|turns| Move::new(turns * PHASES as f32, self.wander));
        let mut before = [f32x4::splat(1.0 / PHASES as f32); VECTORS];
        let step = |(correlations, samples): ([Complex; 2], usize)| {
            let scaled = correlations.map(|correlation| correlation * self.trust);
            let best = f32x4::splat(scaled[0].norm_sqr().max(scaled[1].norm_sqr())).sqrt().to_array()[0];
            let branches = [self.likelihoods(scaled[0], best), self.likelihoods(scaled[1], best)];
            visit(&before, &branches);
            let [mark, space] = [0, 1].map(|tone| moves[tone].apply(&product(&before, &branches[tone])));
            let sum;
            (before, sum) = normalised(&mark, &space);
            rough_ln(sum / 2.0) + best - self.trust * samples as f32 / 2.0
        };
        keying.correlations(mixed).map(step).collect()
    }

    /// How well each phase fits a correlation, against a perfect fit to one of size `best`.
    #[inline(always)]
    fn likelihoods(&self, correlation: Complex, best: f32) -> Phases {
        from_fn(|v| rough_exp(self.arrows[v].re * correlation.re + self.arrows[v].im * correlation.im - best))
    }

    #[inline(always)]
    fn mean_arrow(&self, chances: &Phases) -> Complex {
        (0..VECTORS).fold(Complex4::default(), |sum, v| sum + self.arrows[v] * chances[v]).sum()
    }
}

/// What a bit does to the phase: a turn by whole steps, and a blur that makes up the fraction.
struct Move {
    steps: usize,
    /// The shares that go a step too far, just far enough, and a step short.
    blur: [f32; 3],
}

impl Move {
    fn new(steps: f32, variance: f32) -> Self {
        let whole = libm::roundf(steps);
        let fraction = steps - whole;
        let spread = (variance + fraction * fraction).clamp(fraction.abs(), 0.7);
        let blur = [(spread + fraction) / 2.0, 1.0 - spread, (spread - fraction) / 2.0];
        Self { steps: (whole as i32).rem_euclid(PHASES as i32) as usize, blur }
    }

    #[inline(always)]
    fn apply(&self, phases: &Phases) -> Phases {
        let mut repeated = [0.0; 3 * PHASES];
        for (v, &four) in phases.iter().enumerate() {
            (0..3).for_each(|lap| store(&mut repeated, lap * PHASES + 4 * v, four));
        }
        let from = &repeated[PHASES - 1 - self.steps % PHASES..][..PHASES + 2];
        from_fn(|v| {
            let [far, exact, short] = [0, 1, 2].map(|i| load(from, 4 * v + i) * self.blur[i]);
            far + exact + short
        })
    }
}

#[inline(always)]
fn product(a: &Phases, b: &Phases) -> Phases {
    from_fn(|v| a[v] * b[v])
}

#[inline(always)]
fn total(phases: &Phases) -> f32 {
    phases.iter().sum::<f32x4>().reduce_add()
}

/// The sum of both tones' chances, scaled to a total of 1, and what that total was.
#[inline(always)]
fn normalised(mark: &Phases, space: &Phases) -> (Phases, f32) {
    let both: Phases = from_fn(|v| mark[v] + space[v]);
    let sum = total(&both);
    let scale = 1.0 / sum;
    (from_fn(|v| both[v] * scale + JUMP), sum)
}

/// Within 1 % for arguments from -20 to 0. Lower ones count as -20, which keeps products out of the subnormals.
#[inline(always)]
fn rough_exp(x: f32x4) -> f32x4 {
    // Adding this leaves a number's nearest integer, as a biased exponent, in its lowest bits.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32 + 127.0;
    let octaves = x.fast_max(f32x4::splat(-20.0)) * LOG2_E;
    let rounded = octaves + ROUNDER;
    let fraction = octaves - (rounded - ROUNDER);
    let whole = f32x4::new(rounded.to_array().map(|lane| f32::from_bits(lane.to_bits() << 23)));
    whole * ((fraction * 0.24 + 0.703) * fraction + 1.0)
}

/// Within 0.01.
#[inline(always)]
fn rough_ln(x: f32) -> f32 {
    let fraction = f32::from_bits(x.to_bits() & 0x7f_ffff | 1f32.to_bits()) - 1.0;
    let octaves = (x.to_bits() >> 23) as f32 - 127.0 + fraction * (1.3466 - 0.3466 * fraction);
    octaves / LOG2_E
}
