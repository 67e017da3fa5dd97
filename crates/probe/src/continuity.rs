//! Tells whether a transmitter's wave jumps from one bit to the next, where AFSK should have continuous phase.

use std::f32::consts::TAU;

use aprs_modem::Tone;
use num_complex::Complex32;

use crate::analysis::Analysis;
use crate::framing::Bit;

/// A space tone that starts afresh in each bit repeats at the baud rate, so it is measured as twice that.
const HARMONIC_TOLERANCE_HZ: f32 = 15.0;
/// It then also has a line at the baud rate itself, of at least this amplitude beside its own.
const MIN_SUBHARMONIC: f32 = 0.12;
/// The bits of one tone on each side of a change whose phase is compared.
const SIDE_BITS: usize = 2;
const MIN_CHANGES: usize = 12;
/// The phase steps of a continuous wave are all alike, whatever filters it has passed. Their mean phasor is near 1.
const MAX_STEP_COHERENCE: f32 = 0.5;

impl Analysis {
    /// Whether space starts afresh in each bit.
    pub(crate) fn restarts_each_bit(&self) -> bool {
        let baud = self.measured.baud;
        let space_hz = self.measured.tones[Tone::Space as usize];
        let runs = self
            .bits
            .chunk_by(|a, b| a.tone == b.tone)
            .filter(|run| run[0].tone == Tone::Space && run.len() >= 4);
        let inner_runs: Vec<_> = runs.map(|run| &run[1..run.len() - 1]).collect();
        // Summed over the runs with its phase against the bit clock, the line stands out from noise and from echo.
        let line = |hz: f32| {
            inner_runs.iter().map(|run| self.phasor(run, hz, run[0].span.start)).sum::<Complex32>().norm()
        };
        let tone: f32 = inner_runs.iter().map(|run| self.phasor(run, space_hz, 0.0).norm()).sum();
        (space_hz - 2.0 * baud).abs() < HARMONIC_TOLERANCE_HZ && line(baud) > MIN_SUBHARMONIC * tone
    }

    /// Whether the phase jumps by chance at each change of tone, as it does between two oscillators that run freely.
    pub(crate) fn jumps_at_changes(&self) -> bool {
        let mut sums = [Complex32::ZERO; 2];
        let mut count = 0;
        for bits in self.bits.windows(2 * SIDE_BITS) {
            let (before, after) = bits.split_at(SIDE_BITS);
            let is_one_tone = |side: &[Bit]| side.iter().all(|bit| bit.tone == side[0].tone);
            if before[0].tone == after[0].tone || !is_one_tone(before) || !is_one_tone(after) {
                continue;
            }
            // The recovered clock moves in eighths of a bit, and the steady one is exact.
            let change_s = self.clock.nearest_tick(after[0].span.start, after[0].tone);
            let [old, new] =
                [before, after].map(|it| self.phasor(it, self.measured.tones[it[0].tone as usize], change_s));
            sums[after[0].tone as usize] += Complex32::cis((new * old.conj()).arg());
            count += 1;
        }
        count >= MIN_CHANGES && (sums[0].norm() + sums[1].norm()) / (count as f32) < MAX_STEP_COHERENCE
    }

    /// The signal's component at one frequency during some bits, with its phase at the time `origin_s`.
    fn phasor(&self, bits: &[Bit], hz: f32, origin_s: f64) -> Complex32 {
        let rate = f64::from(self.trace.rate());
        let index = |seconds: f64| (seconds * rate).round() as usize;
        let span =
            index(bits[0].span.start)..index(bits[bits.len() - 1].span.end).min(self.trace.signal().len());
        let turns = |at: usize| (f64::from(hz) * (at as f64 / rate - origin_s)).fract() as f32;
        span.map(|at| self.trace.signal()[at] * Complex32::cis(-TAU * turns(at))).sum()
    }
}
