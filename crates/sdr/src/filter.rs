//! Filters that keep one sample in so many, on four products at a time.

use std::f64::consts::{PI, TAU};

use wide::f32x4;

use crate::Complex;

/// A low-pass filter in a Blackman window, which stops 74 dB. Both arguments are in cycles a sample.
pub(crate) fn low_pass(cutoff: f64, transition: f64) -> Vec<f32> {
    let len = ((5.5 / transition) as usize).next_multiple_of(4);
    let tap = |i: usize| {
        let t = i as f64 - (len - 1) as f64 / 2.0;
        let turn = TAU * t / len as f64;
        (TAU * cutoff * t).sin() / (PI * t) * (0.42 + 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos())
    };
    (0..len).map(|i| tap(i) as f32).collect()
}

/// A turning arrow of length 1.
#[derive(Default)]
pub(crate) struct Oscillator {
    /// Kept with more precision than the arrows, so that hours of rounding add up to nothing.
    turns: f64,
}

impl Oscillator {
    /// The next so many arrows, at so many cycles a sample.
    pub fn advance(&mut self, cycles: f64, count: usize) -> impl Iterator<Item = Complex> + use<> {
        let [start, step] = [self.turns, cycles.fract()].map(|turns| Complex::cis((TAU * turns) as f32));
        self.turns = (self.turns + cycles * count as f64).fract();
        std::iter::successors(Some(start), move |arrow| Some(arrow * step)).take(count)
    }
}

/// Holds I and Q apart, so that any four of either load at once.
pub(crate) struct Decimator {
    taps: Vec<f32>,
    factor: usize,
    input: [Vec<f32>; 2],
}

impl Decimator {
    /// Output sample `k` is centred on input sample `k * factor`.
    pub fn new(taps: Vec<f32>, factor: usize) -> Self {
        Self { input: [(); 2].map(|()| vec![0.0; taps.len() / 2]), taps, factor }
    }

    /// Appends every sample that `input` completes.
    pub fn push(&mut self, input: impl Iterator<Item = Complex>, output: &mut Vec<Complex>) {
        let [i, q] = &mut self.input;
        for z in input {
            i.push(z.re);
            q.push(z.im);
        }
        let windows = i
            .windows(self.taps.len())
            .step_by(self.factor)
            .zip(q.windows(self.taps.len()).step_by(self.factor));
        let used = windows.len() * self.factor;
        output.extend(windows.map(|(i, q)| Complex::new(dot(i, &self.taps), dot(q, &self.taps))));
        self.input.iter_mut().for_each(|part| drop(part.drain(..used)));
    }
}

#[inline(always)]
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let products = a.as_chunks::<4>().0.iter().zip(b.as_chunks().0);
    products.fold(f32x4::ZERO, |sum, (&a, &b)| sum + f32x4::new(a) * f32x4::new(b)).reduce_add()
}
