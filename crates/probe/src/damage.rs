//! Looks for what happened to a transmission part of the way through: a gap in its sound, or a second signal.

use std::f64::consts::TAU;
use std::ops::Range;

use aprs_modem::hdlc::{FLAG_BITS, Role};
use num_complex::Complex64;

use crate::analysis::Analysis;
use crate::clip::Clip;
use crate::framing::Bit;
use crate::keying::{self, Clock, Edge};
use crate::measure::quantile;

/// A silence lasts at least this, and has twice as much signal on each side.
const MIN_SILENCE_BITS: usize = 6;
/// In a silence, the power is under this share of the weaker tone's.
const SILENCE_RATIO: f32 = 0.15;

/// The edges on each side of a possible step in the bit clock.
const STEP_EDGES: usize = 16;
/// A step is at least this share of a bit.
const MIN_STEP: f64 = 0.15;
/// The [coherence](coherence) of edges that keep good time.
const STEADY_COHERENCE: f64 = 0.9;

/// The bits over which the steadiness of the envelope is judged.
const WINDOW_BITS: usize = 24;
/// The envelope of one clean signal varies by less than this share, and that of two signals by more than the next.
const STEADY_VARIATION: f32 = 0.14;
const BEATING_VARIATION: f32 = 0.22;
/// The windows in a row that show one signal alone, and those that show two.
const MIN_STEADY_WINDOWS: usize = 3;
const MIN_BEATING_WINDOWS: usize = 4;
/// Two signals have at least this much more power than one of them.
const MIN_COLLISION_GAIN: f32 = 1.2;
/// The [score](Clock::score) of a bit clock, which tells a second packet from a burst of noise.
const MIN_COLLISION_SCORE: f64 = 5.0;

/// The envelope over some bits.
pub(crate) struct Envelope {
    span: Range<f64>,
    power: f32,
    /// Its standard deviation as a share of its mean, with each tone taken on its own so that twist does not count.
    pub variation: f32,
}

impl Analysis {
    /// When the sound stopped for a moment.
    pub(crate) fn silence(&self) -> Option<Range<f64>> {
        let weaker = self.amplitudes[0].min(self.amplitudes[1]);
        let is_silent = |bit: &Bit| self.magnitude_at(bit).powi(2) < SILENCE_RATIO * weaker * weaker;
        let runs: Vec<_> = self.bits.chunk_by(|a, b| is_silent(a) == is_silent(b)).collect();
        runs.windows(3).find_map(|runs| {
            let [before, silent, after] = runs else { return None };
            let is_gap = is_silent(&silent[0]) && silent.len() >= MIN_SILENCE_BITS;
            (is_gap && before.len().min(after.len()) >= 2 * MIN_SILENCE_BITS).then(|| span_of(silent))
        })
    }

    /// When a steady bit clock jumped, as it does where samples have been lost.
    pub(crate) fn clock_step(&self) -> Option<f64> {
        let step_in = |edges: &[Edge]| {
            // The edges next to the step may be of neither clock.
            let [before, after] =
                [&edges[..STEP_EDGES], &edges[STEP_EDGES + 2..]].map(|it| self.phasor_sums(it));
            let turn = (after[0] * before[0].conj() + after[1] * before[1].conj()).arg() / TAU;
            let is_steady = coherence(before).min(coherence(after)) > STEADY_COHERENCE;
            is_steady.then_some((turn.abs(), edges[STEP_EDGES + 1].time))
        };
        let steps: Vec<_> = self.edges.windows(2 * STEP_EDGES + 2).filter_map(step_in).collect();
        let &(largest, time) = steps.iter().max_by(|(a, _), (b, _)| a.total_cmp(b))?;
        let usual = f64::from(quantile(steps.iter().map(|&(step, _)| step as f32).collect(), 0.5)?);
        (largest > MIN_STEP && largest > 4.0 * usual).then_some(time)
    }

    /// When a second packet began to overlap this one.
    pub(crate) fn collision(&self) -> Option<f64> {
        let envelopes = self.envelopes();
        let mean_power = |run: &[Envelope]| run.iter().map(|it| it.power).sum::<f32>() / run.len() as f32;
        let is_steady = |envelope: &Envelope| envelope.variation < STEADY_VARIATION;
        let steady_runs = envelopes.windows(MIN_STEADY_WINDOWS).filter(|run| run.iter().all(is_steady));
        let alone_power = steady_runs.map(mean_power).reduce(f32::min)?;

        let is_beating =
            |it: &&Envelope| it.variation > BEATING_VARIATION && it.power > MIN_COLLISION_GAIN * alone_power;
        let beating: Vec<_> = envelopes.iter().filter(is_beating).collect();
        let span = beating.first()?.span.start..beating.last()?.span.end;
        // Two clocks that are half a bit apart cancel at the baud rate, and add at twice that.
        let score_at = |multiple: f64| {
            Clock::fine_search(keying::within(&self.edges, &span), multiple * self.clock.baud).score
        };
        let score = score_at(1.0).max(score_at(2.0));
        (beating.len() >= MIN_BEATING_WINDOWS && score > MIN_COLLISION_SCORE).then_some(span.start)
    }

    pub(crate) fn envelopes(&self) -> Vec<Envelope> {
        let envelope = |bits: &[Bit]| {
            let mut sums = [0.0; 2];
            let mut counts = [0.0; 2];
            for bit in bits {
                sums[bit.tone as usize] += self.magnitude_at(bit);
                counts[bit.tone as usize] += 1.0;
            }
            let mean_of = |bit: &Bit| sums[bit.tone as usize] / counts[bit.tone as usize];
            let energy: f32 = bits.iter().map(|bit| self.magnitude_at(bit).powi(2)).sum();
            let scatter: f32 = bits.iter().map(|bit| (self.magnitude_at(bit) - mean_of(bit)).powi(2)).sum();
            let variation = (scatter / (energy - scatter).max(f32::MIN_POSITIVE)).sqrt();
            Envelope { span: span_of(bits), power: energy / bits.len() as f32, variation }
        };
        self.bits.chunks_exact(WINDOW_BITS).map(envelope).collect()
    }

    /// The share by which noise varies the envelope. Echo is the same in each flag of a preamble, and noise is not.
    pub(crate) fn preamble_noise(&self) -> Option<f32> {
        const MIN_FLAGS: usize = 6;
        let from_first_flag = self.bits.iter().skip_while(|bit| bit.role != Some(Role::Flag));
        let flags = from_first_flag.take_while(|bit| bit.role == Some(Role::Flag));
        let magnitudes: Vec<_> = flags.map(|bit| self.magnitude_at(bit)).collect();
        let pairs = magnitudes.iter().zip(magnitudes.iter().skip(FLAG_BITS));
        let scatter = pairs.clone().map(|(earlier, later)| (later - earlier).powi(2) / 2.0).sum::<f32>()
            / pairs.len() as f32;
        (magnitudes.len() >= MIN_FLAGS * FLAG_BITS)
            .then(|| scatter.sqrt() / 10f32.powf(self.measured.level_dbfs / 20.0))
    }

    /// The envelope in the middle of a bit.
    fn magnitude_at(&self, bit: &Bit) -> f32 {
        let middle = bit.span.start.midpoint(bit.span.end) * f64::from(self.trace.rate());
        self.trace.signal().get(middle as usize).map_or(0.0, |sample| sample.norm())
    }

    /// For the edges to mark and those to space: the mean of the bit clock's phasor, times their share of the edges.
    fn phasor_sums(&self, edges: &[Edge]) -> [Complex64; 2] {
        let mut sums = [Complex64::ZERO; 2];
        for edge in edges {
            sums[edge.to as usize] += Complex64::cis(TAU * self.clock.baud * edge.time) / edges.len() as f64;
        }
        sums
    }
}

/// When the wave steps from one sample to the next. No radio's audio filter would pass that, so samples were lost.
pub(crate) fn splice(clip: &Clip, span: &Range<f64>) -> Option<f64> {
    /// A splice bends the wave this many times as sharply as all but a hundredth of it is bent.
    const MIN_SHARPNESS: f32 = 5.0;
    let samples = clip.between(span);
    let slopes: Vec<f32> = samples.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let bends = slopes.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
    let limit = MIN_SHARPNESS * quantile(bends, 0.99)?;
    let is_step = |slopes: &[f32]| {
        let &[before, .., after] = slopes else { return false };
        let spike = slopes[3] - before.midpoint(after);
        // After a click the wave comes back, so its excess slopes cancel.
        let step: f32 = slopes.iter().map(|slope| slope - before.midpoint(after)).sum();
        spike.abs() > limit && step / spike > 0.7
    };
    slopes.windows(7).position(is_step).map(|index| span.start + clip.rate.seconds(index as u64))
}

/// From 0 for edges at random times to 1 for edges on a clock.
fn coherence(phasor_sums: [Complex64; 2]) -> f64 {
    phasor_sums[0].norm() + phasor_sums[1].norm()
}

fn span_of(bits: &[Bit]) -> Range<f64> {
    bits[0].span.start..bits[bits.len() - 1].span.end
}
