//! A polyphase windowed-sinc resampler. Time is counted in integers, so it never drifts.

use alloc::{vec, vec::Vec};

use wide::f32x4;

use super::{dot, load, windowed_sinc};

/// Fractional delays in the filter bank. The timing error is at most 1/64 of an input sample.
const PHASES: usize = 64;
/// Filter length, in samples of the slower rate. Longer costs time and keeps more aliases out.
const SPAN: u32 = 12;

/// Changes the sample rate of a stream.
///
/// Output sample `k` is the input at time `k / to`, so positions convert by the ratio of the rates.
pub struct Resampler {
    from: u32,
    to: u32,
    taps: usize,
    /// `PHASES` filters of `taps` coefficients, end to end.
    filters: Vec<f32>,
    input: Vec<f32>,
    /// How far the next output's window starts after `input[0]`, in units of `1 / to` of a sample.
    fraction: u32,
}

impl Resampler {
    /// Both rates are in hertz, and neither may be zero.
    pub fn new(from: u32, to: u32) -> Self {
        let slower = from.min(to);
        let taps = ((SPAN * from).div_ceil(slower) as usize).next_multiple_of(8);
        let cutoff = 0.5 * slower as f32 / from as f32;
        let half = taps / 2;
        let filters = (0..PHASES * taps).map(|i| {
            let centre = (half - 1) as f32 + (i / taps) as f32 / PHASES as f32;
            windowed_sinc((i % taps) as f32 - centre, cutoff, half as f32)
        });
        Self { from, to, taps, filters: filters.collect(), input: vec![0.0; half - 1], fraction: 0 }
    }

    /// Appends to `output` the samples that `input` completes. Up to three may wait for the next call.
    pub fn push(&mut self, input: &[f32], output: &mut Vec<f32>) {
        self.input.extend_from_slice(input);
        let mut start = 0;
        let mut fraction = self.fraction;
        let whole_step = (self.from / self.to) as usize;
        let fraction_step = self.from % self.to;
        // At a whole ratio, as from 48 kHz, every output uses the same filter, so four can share each load of it.
        while fraction_step == 0
            && let Some(windows) = self.input.get(start..start + 3 * whole_step + self.taps)
        {
            output.extend(four_dots(windows, whole_step, &self.filters[..self.taps]));
            start += 4 * whole_step;
        }
        while fraction_step != 0
            && let Some(window) = self.input.get(start..start + self.taps)
        {
            let phase = fraction as usize * PHASES / self.to as usize;
            output.push(dot(window, &self.filters[phase * self.taps..][..self.taps]));
            start += whole_step;
            fraction += fraction_step;
            if fraction >= self.to {
                start += 1;
                fraction -= self.to;
            }
        }
        self.input.drain(..start);
        self.fraction = fraction;
    }
}

/// A filter's output for four windows, each `step` samples after the last.
fn four_dots(windows: &[f32], step: usize, filter: &[f32]) -> [f32; 4] {
    let (filter, _) = filter.as_chunks::<8>();
    let windows = [0, 1, 2, 3].map(|k| &windows[k * step..].as_chunks::<8>().0[..filter.len()]);
    let mut sums = [f32x4::ZERO; 4];
    for (i, taps) in filter.iter().enumerate() {
        for (sum, window) in sums.iter_mut().zip(windows) {
            *sum += load(&window[i], 0) * load(taps, 0) + load(&window[i], 4) * load(taps, 4);
        }
    }
    let [a, b, c, d] = f32x4::transpose(sums);
    (a + b + (c + d)).to_array()
}

/// A whole clip at another rate. Both rates are in hertz, and neither may be zero.
pub fn resample(samples: &[f32], from: u32, to: u32) -> Vec<f32> {
    let mut resampler = Resampler::new(from, to);
    let mut output = Vec::new();
    resampler.push(samples, &mut output);
    resampler.push(&vec![0.0; resampler.taps], &mut output);
    output.truncate((samples.len() as u64 * u64::from(to)).div_ceil(from.into()) as usize);
    output
}
