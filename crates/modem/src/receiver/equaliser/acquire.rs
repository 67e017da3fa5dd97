//! Finds a transmitter's clock and tones, by trying the detector with many and weighing the evidence.

use alloc::{vec, vec::Vec};
use core::f32::consts::TAU;

use super::detector::Detector;
use super::keying::{Keying, Mixed};
use super::sound::Estimate;
use super::{BIT_LEN, Preamble};
use crate::dsp::{Complex, Transforms, energy, square};
use crate::signal::{BELL_202, DOUBLED_MARK, V_23};

/// Clocks tried side by side, evenly spread over one bit.
const TIMINGS: usize = 6;
/// How far a clock may be from 1200 baud, and how far it usually is.
const CLOCK_TOLERANCE: f32 = 0.03;
const USUAL_CLOCK_ERROR: f32 = 0.002;
/// Most senders have a crystal, so a clock far from 1200 baud has to be stronger to be believed.
const SCEPTICISM: f32 = 4.0;
/// Degrees by which the phase may stray in a bit, while the tones are not yet measured.
const WANDER: f32 = 7.0;
/// A strength that neither noise nor speech reaches.
const FIRM: f32 = 20.0;

/// A clock and tones that the signal may be keyed on.
pub(super) struct Lock {
    pub keying: Keying,
    /// The power of this clock's line over that of the others.
    strength: f32,
}

impl Lock {
    pub fn is_firm(&self) -> bool {
        self.strength > FIRM
    }
}

/// The likeliest clock and tones.
pub(super) fn lock(equalised: &Estimate, preamble: Option<&Preamble>, transforms: &mut Transforms) -> Lock {
    let usual = clock(equalised, BELL_202, transforms);
    let others = [V_23, DOUBLED_MARK]
        .into_iter()
        .filter(|&tones| preamble.is_none_or(|preamble| preamble.fits(tones)));
    let locks = others.map(|tones| clock(equalised, tones, transforms));
    locks.fold(usual, |best, other| if other.strength > best.strength { other } else { best })
}

/// The likeliest clock for these tones.
///
/// The best of the nominal clocks changes as the real one drifts past them. That gives the evidence a
/// rhythm, whose frequency is the clock's error and whose phase is the place of its edges.
fn clock(Estimate { signal, variance }: &Estimate, tones: [f32; 2], transforms: &mut Transforms) -> Lock {
    let (mixed, detector) = (Mixed::new(signal, tones), Detector::new(*variance, WANDER));
    let mut rhythm = vec![Complex::ZERO; signal.len() / BIT_LEN as usize - 2];
    for timing in (0..TIMINGS).map(|i| i as f32 / TIMINGS as f32) {
        let keying = Keying { first_edge: timing * BIT_LEN, bit_len: BIT_LEN, tones };
        let arrow = Complex::cis(TAU * timing);
        rhythm.iter_mut().zip(detector.evidence(&mixed, &keying)).for_each(|(sum, bit)| *sum += arrow * bit);
    }

    // So slow a rhythm loses nothing when bits are taken eight together.
    const GROUP: usize = 8;
    let groups: Vec<Complex> = rhythm.chunks(GROUP).map(|group| group.iter().sum()).collect();
    let lines = transforms.of_at_least(8 * groups.len()).spectrum(&groups);
    let error = |line: isize| line as f32 / (lines.len() * GROUP) as f32;
    let arrow = |line: isize| lines[line.rem_euclid(lines.len() as isize) as usize];
    let mean = energy(&groups) + 1e-12;
    let strength = |line: isize| arrow(line).norm_sqr() / mean;
    let belief =
        |line: isize| strength(line) - SCEPTICISM * libm::log1pf(square(error(line) / USUAL_CLOCK_ERROR));
    let reach = (CLOCK_TOLERANCE / error(1)) as isize;
    let best = (-reach..=reach).max_by(|&a, &b| belief(a).total_cmp(&belief(b))).unwrap_or(0);

    let bit_len = BIT_LEN * (1.0 + error(best));
    let edge = BIT_LEN * (arrow(best).arg() / TAU - error(best) * GROUP as f32 / 2.0);
    Lock { keying: Keying { first_edge: 0.0, bit_len, tones }.with_edge_at(edge), strength: strength(best) }
}

/// Moves the clock's rate to where the evidence peaks. Its phase is the room's business.
pub(super) fn refine_clock(signal: &[Complex], keying: Keying, detector: &Detector) -> Keying {
    /// Samples by which a step lengthens the whole signal.
    const STEP: f32 = 0.3;
    let (mixed, len) = (Mixed::new(signal, keying.tones), signal.len() as f32);
    let stretched = |steps: f32| keying.stretched(1.0 + steps * STEP / len, len / 2.0);
    stretched(summit(|steps| detector.evidence(&mixed, &stretched(steps)).iter().sum()))
}

/// Moves each tone to where the evidence peaks.
pub(super) fn refine_tones(signal: &[Complex], keying: Keying, detector: &Detector) -> Keying {
    const STEP_HZ: f32 = 6.0;
    let evidence =
        |keying: Keying| detector.evidence(&Mixed::new(signal, keying.tones), &keying).iter().sum();
    [0, 1].into_iter().fold(keying, |keying, tone| {
        let retuned = |steps: f32| {
            let mut tones = keying.tones;
            tones[tone] += steps * STEP_HZ;
            Keying { tones, ..keying }
        };
        retuned(summit(|steps| evidence(retuned(steps))))
    })
}

/// Where a curve peaks, judging from its height at 0 and a step to either side.
fn summit(height: impl Fn(f32) -> f32) -> f32 {
    const FURTHEST: f32 = 2.0;
    let [below, here, above] = [-1.0, 0.0, 1.0].map(height);
    let bend = (2.0 * here - below - above).max(1e-3);
    ((above - below) / (2.0 * bend)).clamp(-FURTHEST, FURTHEST)
}
