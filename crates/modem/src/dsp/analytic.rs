//! A band-pass filter that keeps positive frequencies only, so that a tone becomes a turning arrow.

use core::{array, f32::consts::TAU};

use super::{Complex, Complex4, Split, hann, load, low_pass};

const TAPS: usize = 49;

pub(crate) struct AnalyticFilter<const BLOCK: usize> {
    /// The first half and the middle. The rest are their conjugates, in reverse.
    taps: [Complex4; TAPS / 2 + 1],
    input: alloc::vec::Vec<f32>,
}

impl<const BLOCK: usize> AnalyticFilter<BLOCK> {
    /// Samples by which the output lags the input.
    pub const DELAY: usize = TAPS / 2;

    /// The edges are in cycles a sample. A sine of amplitude 1 comes out as an arrow of length 1.
    pub fn new(low: f32, high: f32) -> Self {
        let half_width = Self::DELAY as f32 + 1.0;
        let lag = |i: usize| Self::DELAY as f32 - i as f32;
        let taps: [Complex; TAPS] = array::from_fn(|i| {
            Complex::cis(TAU * (low + high) / 2.0 * lag(i))
                * 2.0
                * low_pass(lag(i), (high - low) / 2.0, half_width)
        });
        // An exact null at 0 Hz, since a sound card's offset can dwarf a weak signal.
        let leak = taps.iter().sum::<Complex>() / half_width;
        let taps = array::from_fn(|i| Complex4::splat(taps[i] - leak * hann(lag(i), half_width)));
        Self { taps, input: alloc::vec![0.0; TAPS - 1 + BLOCK] }
    }

    pub fn filter(&mut self, block: &[f32], output: &mut Split<BLOCK>) {
        self.input.copy_within(BLOCK.., 0);
        self.input[TAPS - 1..].copy_from_slice(block);
        // Sixteen outputs at a time keep the adders busy.
        for at in (0..BLOCK).step_by(16) {
            let window: &[f32; TAPS + 15] =
                self.input[at..].first_chunk().expect("a block is whole sixteens");
            let middle = self.taps[Self::DELAY];
            let mut sums: [_; 4] = array::from_fn(|k| middle * load(window, Self::DELAY + 4 * k));
            for i in 0..Self::DELAY {
                for (k, sum) in sums.iter_mut().enumerate() {
                    let (early, late) = (load(window, i + 4 * k), load(window, TAPS - 1 - i + 4 * k));
                    sum.re += self.taps[i].re * (early + late);
                    sum.im += self.taps[i].im * (early - late);
                }
            }
            sums.into_iter().enumerate().for_each(|(k, sum)| output.store(at + 4 * k, sum));
        }
    }
}
