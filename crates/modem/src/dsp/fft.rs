//! The fast Fourier transform, four butterflies at a time.
//!
//! The equaliser spends half its time here. The crates that work without `std` have no SIMD, and
//! those that have it would outweigh the rest of the page's module.

use alloc::{vec, vec::Vec};
use core::f32::consts::TAU;

use wide::f32x4;

use super::{Complex, Complex4};

/// Transforms of one length. Each SIMD lane transforms every fourth sample, and a last pass joins the lanes.
pub(crate) struct Fft {
    /// The roots of unity for one lane's transform.
    roots: Vec<Complex>,
    /// What makes up for each lane's offset, bin by bin.
    offsets: Vec<Complex4>,
    buffers: [Vec<Complex4>; 2],
}

impl Fft {
    pub const SHORTEST: usize = 16;

    /// `len` is a power of two.
    pub fn new(len: usize) -> Self {
        assert!(len.is_power_of_two() && len >= Self::SHORTEST, "there is no transform of length {len}");
        let unity: Vec<_> = (0..len).map(|i| Complex::cis(-TAU * i as f32 / len as f32)).collect();
        Self {
            roots: unity.iter().copied().step_by(4).collect(),
            offsets: (0..len / 4).map(|bin| Complex4::from_fn(|lane| unity[lane * bin])).collect(),
            buffers: [(); 2].map(|()| vec![Complex4::default(); len / 4]),
        }
    }

    pub fn len(&self) -> usize {
        4 * self.roots.len()
    }

    /// The spectrum of some samples, padded with zeros.
    pub fn spectrum(&mut self, samples: &[Complex]) -> Vec<Complex> {
        let mut data = Vec::with_capacity(self.len());
        data.extend_from_slice(samples);
        data.resize(self.len(), Complex::ZERO);
        self.transform(&mut data, Complex::new(1.0, 1.0));
        data
    }

    /// The samples that have this spectrum.
    pub fn samples(&mut self, mut spectrum: Vec<Complex>) -> Vec<Complex> {
        // The inverse is the same transform between two conjugations, and a scale that they share.
        let scale = 1.0 / libm::sqrtf(self.len() as f32);
        self.transform(&mut spectrum, Complex::new(scale, -scale));
        spectrum
    }

    /// `gain` scales the real and the imaginary parts, on the way in and on the way out.
    fn transform(&mut self, data: &mut [Complex], gain: Complex) {
        assert_eq!(data.len(), self.len());
        let scaled = |z: Complex4| Complex4 { re: z.re * gain.re, im: z.im * gain.im };
        let [from, to] = &mut self.buffers;
        for (slot, four) in from.iter_mut().zip(data.as_chunks::<4>().0) {
            *slot = scaled(Complex4::from_fn(|lane| four[lane]));
        }
        let mut stride = 1;
        while stride < from.len() {
            stride *= if 2 * stride == from.len() {
                radix_2_pass(from, to)
            } else {
                radix_4_pass(from, to, stride, &self.roots)
            };
            core::mem::swap(from, to);
        }

        let (data, _) = data.as_chunks_mut::<4>();
        let groups = from.as_chunks::<4>().0.iter().zip(self.offsets.as_chunks::<4>().0);
        let quarter = groups.len();
        for (group, (bins, offsets)) in groups.enumerate() {
            let lanes = transposed(core::array::from_fn(|i| bins[i] * offsets[i]));
            for (part, z) in butterfly(lanes).map(scaled).into_iter().enumerate() {
                let (re, im) = (z.re.to_array(), z.im.to_array());
                data[part * quarter + group] = core::array::from_fn(|i| Complex::new(re[i], im[i]));
            }
        }
    }
}

/// One pass in Stockham's arrangement, which needs no bit reversal. Returns its radix.
fn radix_4_pass(from: &[Complex4], to: &mut [Complex4], stride: usize, roots: &[Complex]) -> usize {
    let quarter = from.len() / 4;
    for (group, to) in to.chunks_exact_mut(4 * stride).enumerate() {
        let at = group * stride;
        let twiddles = [1, 2, 3].map(|power| Complex4::splat(roots[power * at]));
        let inputs = [0, 1, 2, 3].map(|part| &from[part * quarter + at..][..stride]);
        for i in 0..stride {
            let [a, b, c, d] = butterfly([inputs[0][i], inputs[1][i], inputs[2][i], inputs[3][i]]);
            to[i] = a;
            to[stride + i] = b * twiddles[0];
            to[2 * stride + i] = c * twiddles[1];
            to[3 * stride + i] = d * twiddles[2];
        }
    }
    4
}

/// The last pass, when the length is not a power of four. Returns its radix.
fn radix_2_pass(from: &[Complex4], to: &mut [Complex4]) -> usize {
    let (first, second) = from.split_at(from.len() / 2);
    let (sums, differences) = to.split_at_mut(first.len());
    for i in 0..first.len() {
        (sums[i], differences[i]) = (first[i] + second[i], first[i] - second[i]);
    }
    2
}

/// A transform of length four.
#[inline(always)]
fn butterfly([a, b, c, d]: [Complex4; 4]) -> [Complex4; 4] {
    let (even, odd) = ([a + c, a - c], [b + d, b - d]);
    let turned = Complex4 { re: odd[1].im, im: -odd[1].re };
    [even[0] + odd[0], even[1] + turned, even[0] - odd[0], even[1] - turned]
}

#[inline(always)]
fn transposed(rows: [Complex4; 4]) -> [Complex4; 4] {
    let (re, im) = (f32x4::transpose(rows.map(|z| z.re)), f32x4::transpose(rows.map(|z| z.im)));
    core::array::from_fn(|i| Complex4 { re: re[i], im: im[i] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_definition_and_undoes_itself() {
        for len in [16, 32, 64, 512, 1024] {
            let samples: Vec<_> =
                (0..len).map(|i| Complex::cis((i * i % 97) as f32) * (i % 5) as f32).collect();
            let mut fft = Fft::new(len);
            let spectrum = fft.spectrum(&samples);
            for (bin, &found) in spectrum.iter().enumerate() {
                let root = |i: usize| Complex::cis(-TAU * (i * bin % len) as f32 / len as f32);
                let defined: Complex = samples.iter().enumerate().map(|(i, z)| z * root(i)).sum();
                assert!((found - defined).norm() < 1e-2, "bin {bin} of {len}");
            }
            assert!(fft.samples(spectrum).iter().zip(&samples).all(|(a, b)| (a - b).norm() < 1e-4));
        }
    }
}
