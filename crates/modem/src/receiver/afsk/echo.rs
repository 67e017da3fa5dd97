//! Learns a room's echo from a rough copy of what was sent, and subtracts it.
//!
//! Between a speaker and a microphone the enemy is not noise but the signal's own past. A first
//! pass gets most bits right even so, and that is enough to rebuild the transmitted wave, fit the
//! filter that turns it into what was heard, and take away that filter's late part.

use alloc::{boxed::Box, vec::Vec};
use core::{array, ops::Range};

use super::history::{self, History};
use super::{BLOCK, Block, radians_per_sample};
use crate::Tone;
use crate::dsp::{Complex, Complex4, Split, load, low_pass};
use crate::receiver::Decision;

/// The echo is modelled at every fourth sample: 2400 Hz is just the width of the signal.
const STRIDE: usize = 4;
/// Length of the room's response: 60 ms, which holds most of a living room's echo. More is slower.
const TAPS: usize = 144;
/// Taps before the direct sound, for the ringing of filters and errors in timing.
const LEAD: usize = 3;
/// Taps after the direct sound. They are the echo.
const LATE: usize = TAPS - LEAD - 1;
/// Learning visits the samples in jumps of this prime, since neighbours teach nearly the same thing.
const SCATTER: usize = 521;
/// How much a bit's neighbours count towards its phase.
const PHASE_MEMORY: f32 = 0.8;
const PER_BLOCK: usize = BLOCK / STRIDE;
/// Modelled samples in the longest burst.
const LEN: usize = history::LEN / STRIDE;
/// Modelled samples on each side that one interpolated sample draws on.
const REACH: usize = 6;

pub(super) struct EchoCanceller {
    /// Where the burst starts, in working samples.
    start: u64,
    /// Modelled samples in the burst.
    len: usize,
    /// The rebuilt wave, after `LATE` zeros.
    sent: Box<Split<{ LEN + TAPS }>>,
    /// The room's response, latest echo first, so that it lines up with `sent`.
    response: Split<TAPS>,
    /// Each tap's share of a correction. Late echoes are weaker, so they move less.
    shares: [f32; TAPS],
    /// The estimated echo, after `REACH` zeros.
    echo: Box<Split<{ LEN + 2 * REACH + BLOCK }>>,
    interpolator: [Complex4; 2 * REACH],
    /// For each bit, its own correlation and what earlier bits predict for it.
    phases: Vec<(Complex, Complex)>,
}

impl Default for EchoCanceller {
    fn default() -> Self {
        let share = |i: usize| {
            let lag = LATE as f32 - i as f32;
            libm::expf(-lag.abs() / 100.0) + 12.0 * libm::expf(-lag.abs() / 4.0)
        };
        let total: f32 = (0..TAPS).map(share).sum();
        let interpolator = array::from_fn(|i| {
            Complex4::from_fn(|phase| {
                let lag = (phase + STRIDE * (REACH - 1)) as f32 - (STRIDE * i) as f32;
                let centre =
                    Complex::cis(radians_per_sample(Tone::Mark.hz().midpoint(Tone::Space.hz())) * lag);
                centre * low_pass(lag / STRIDE as f32, 0.5, REACH as f32)
            })
        });
        Self {
            start: 0,
            len: 0,
            sent: Box::default(),
            response: Split::default(),
            shares: array::from_fn(|i| share(i) / total),
            echo: Box::default(),
            interpolator,
            phases: Vec::with_capacity(history::LEN / 4),
        }
    }
}

impl EchoCanceller {
    /// Starts on a burst of at most `history::LEN` samples.
    pub fn begin(&mut self, burst: Range<u64>) {
        self.start = burst.start;
        self.len = (burst.end - burst.start) as usize / BLOCK * PER_BLOCK;
        self.response = Split::default();
    }

    /// Whole blocks in the burst.
    pub fn blocks(&self) -> usize {
        self.len / PER_BLOCK
    }

    /// Rebuilds the transmitted wave from decided bits, in phase with `signal`, where the burst
    /// starts at sample `origin`.
    pub fn rebuild(&mut self, bits: &[Decision], signal: &History, origin: u64) {
        let spans = bits.windows(2).map(|pair| (pair[1].tone, pair[0].end..pair[1].end));
        self.phases.clear();
        let mut from_earlier = Complex::ZERO;
        for (tone, span) in spans.clone() {
            let own = signal.correlate(tone, span.clone());
            self.phases.push((own, from_earlier));
            from_earlier = (from_earlier + own) * signal.turn(tone, span.end - span.start) * PHASE_MEMORY;
        }

        (0..self.len + TAPS).for_each(|i| self.sent.set(i, Complex::ZERO));
        let mut from_later = Complex::ZERO;
        for ((tone, span), &(own, from_earlier)) in spans.zip(&self.phases).rev() {
            from_later = from_later * signal.turn(tone, span.end - span.start).conj() * PHASE_MEMORY + own;
            let phase = from_earlier + from_later;
            let phase = phase / (libm::sqrtf(phase.norm_sqr()) + f32::MIN_POSITIVE);
            let [first, last] =
                [span.start, span.end].map(|t| (t.saturating_sub(origin) as usize).div_ceil(STRIDE));
            for n in first..last.min(self.len) {
                let into_bit = origin + (n * STRIDE) as u64 - span.start;
                self.sent.set(n + LATE, phase * signal.turn(tone, into_bit));
            }
        }
    }

    /// Improves the response by normalised least mean squares, on one block's worth of samples.
    pub fn learn(&mut self, heard: &History, index: usize, step: f32) {
        for n in (index * PER_BLOCK..(index + 1) * PER_BLOCK).map(|n| n * SCATTER % self.len) {
            let error = heard.at(self.start + (n * STRIDE) as u64) - self.convolve(n, TAPS);
            let correction = Complex4::splat(error * step);
            for i in (0..TAPS).step_by(4) {
                let change = correction * self.sent.load(n + i).conj() * load(&self.shares, i);
                self.response.store(i, self.response.load(i) + change);
            }
        }
    }

    /// The share of the response's energy that comes more than a bit late.
    pub fn late_share(&self) -> f32 {
        let energy = |taps: usize| (0..taps).map(|i| self.response.get(i).norm_sqr()).sum::<f32>();
        energy(LATE - 1) / energy(TAPS)
    }

    /// Works out the echo in one block.
    pub fn predict(&mut self, index: usize) {
        for n in index * PER_BLOCK..(index + 1) * PER_BLOCK {
            self.echo.set(REACH + n, self.convolve(n, LATE));
        }
    }

    /// One block of the burst, without its echo.
    pub fn cancel(&self, heard: &History, index: usize) -> Block {
        let mut block = Block::default();
        for at in (0..BLOCK).step_by(STRIDE) {
            let offset = index * BLOCK + at;
            let neighbour = |i: usize| Complex4::splat(self.echo.get(offset / STRIDE + 1 + i));
            let echo =
                (0..2 * REACH).fold(Complex4::default(), |sum, i| sum + self.interpolator[i] * neighbour(i));
            block.store(at, Complex4::from_fn(|i| heard.at(self.start + (offset + i) as u64)) - echo);
        }
        block
    }

    #[inline(always)]
    fn convolve(&self, n: usize, taps: usize) -> Complex {
        assert!(n < LEN && taps <= TAPS);
        (0..taps)
            .step_by(4)
            .fold(Complex4::default(), |sum, i| sum + self.response.load(i) * self.sent.load(n + i))
            .sum()
    }
}
