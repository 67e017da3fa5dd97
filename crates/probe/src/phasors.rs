//! Many phasors that each turn at their own rate, four to a SIMD register.

use num_complex::Complex64;
use wide::f32x4;

pub(crate) struct Phasors(Vec<Four>);

struct Four {
    re: f32x4,
    im: f32x4,
}

impl Phasors {
    pub fn new<T>(items: &[T], phasor_of: impl Fn(&T) -> Complex64) -> Self {
        let four = |items: &[T]| {
            let phasors = [0, 1, 2, 3].map(|lane| items.get(lane).map(&phasor_of).unwrap_or_default());
            Four { re: phasors.map(|it| it.re as f32).into(), im: phasors.map(|it| it.im as f32).into() }
        };
        Self(items.chunks(4).map(four).collect())
    }

    /// Returns their sum, and then multiplies each by its own rotation.
    pub fn sum_and_rotate(&mut self, rotations: &Self) -> Complex64 {
        let mut sum = Four { re: f32x4::ZERO, im: f32x4::ZERO };
        for (own, by) in self.0.iter_mut().zip(&rotations.0) {
            sum.re += own.re;
            sum.im += own.im;
            *own = Four { re: own.re * by.re - own.im * by.im, im: own.re * by.im + own.im * by.re };
        }
        Complex64::new(sum.re.reduce_add().into(), sum.im.reduce_add().into())
    }
}
