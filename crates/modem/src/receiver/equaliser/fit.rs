//! Fits an impulse response to a signal and what came of it: least squares, with a prior on each tap.

use alloc::vec::Vec;

use crate::dsp::{Complex, Transforms};

/// The normal equations of a fit. Their matrix is Toeplitz, so it is applied through the FFT.
pub(super) struct Equations {
    /// The spectrum of the input's autocorrelation, cut to the lags that matter.
    kernel: Vec<f32>,
    input_energy: f32,
    /// The output's correlation with the input, for each tap.
    correlation: Vec<Complex>,
}

impl Equations {
    /// Takes both signals as spectra. The first `early` of the taps come before a lag of zero.
    pub fn new(
        input: &[Complex],
        output: &[Complex],
        taps: usize,
        early: usize,
        transforms: &mut Transforms,
    ) -> Self {
        let fft = transforms.of_at_least(input.len());
        let auto = fft.samples(input.iter().map(|bin| bin.norm_sqr().into()).collect());
        let mut correlation =
            fft.samples(output.iter().zip(input).map(|(out, bin)| out * bin.conj()).collect());
        correlation.rotate_right(early);
        correlation.truncate(taps);

        // Lags from zero up, counted twice, have the same real spectrum as the lags on both sides.
        let half = transforms.of_at_least(2 * taps).spectrum(&auto[..taps]);
        let kernel = half.iter().map(|bin| 2.0 * bin.re - auto[0].re).collect();
        Self { kernel, input_energy: auto[0].re, correlation }
    }

    /// Improves `taps` by some steps of preconditioned conjugate gradients.
    /// `expected` is the energy that each tap is thought to have, and `noise` the power in a sample.
    pub fn solve(
        &self,
        taps: &mut [Complex],
        expected: &[f32],
        noise: f32,
        steps: usize,
        transforms: &mut Transforms,
    ) {
        let fft = transforms.of_at_least(self.kernel.len());
        let stiffness: Vec<f32> = expected.iter().map(|energy| noise / energy).collect();
        let mut apply = |taps: &[Complex]| -> Vec<Complex> {
            let mut spectrum = fft.spectrum(taps);
            spectrum.iter_mut().zip(&self.kernel).for_each(|(bin, gain)| *bin *= gain);
            let mut image = fft.samples(spectrum);
            image.truncate(taps.len());
            image.iter_mut().zip(taps).zip(&stiffness).for_each(|((sum, tap), stiff)| *sum += tap * stiff);
            image
        };
        let scaled = |residual: &[Complex]| -> Vec<Complex> {
            residual
                .iter()
                .zip(&stiffness)
                .map(|(r, stiff)| r * (1.0 / (self.input_energy + stiff)))
                .collect()
        };

        let mut residual: Vec<_> =
            self.correlation.iter().zip(apply(taps)).map(|(want, have)| want - have).collect();
        let mut direction = scaled(&residual);
        let mut size = inner(&residual, &direction);
        for _ in 0..steps {
            let image = apply(&direction);
            let curvature = inner(&direction, &image);
            if curvature < 1e-12 {
                break;
            }
            let stride = size / curvature;
            taps.iter_mut().zip(&direction).for_each(|(tap, step)| *tap += step * stride);
            residual.iter_mut().zip(&image).for_each(|(left, step)| *left -= step * stride);
            let downhill = scaled(&residual);
            let next_size = inner(&residual, &downhill);
            direction
                .iter_mut()
                .zip(&downhill)
                .for_each(|(step, new)| *step = new + *step * (next_size / size));
            size = next_size;
        }
    }
}

/// The real part of an inner product.
fn inner(a: &[Complex], b: &[Complex]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a.re * b.re + a.im * b.im).sum()
}
