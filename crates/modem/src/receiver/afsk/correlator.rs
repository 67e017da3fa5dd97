//! How much the last bit time looks like each tone, at every sample.

use core::f32::consts::{FRAC_PI_2, TAU};

use wide::f32x4;

use super::{BIT_LENGTHS, BLOCK, Block, radians_per_sample};
use crate::dsp::{Complex, Complex4, Split};

/// Samples by which the tilt filter delays the signal.
pub(super) const DELAY: u64 = 1;
/// Earlier samples kept before each block: the longest bit, rounded up to whole vectors.
pub(super) const PAST: usize = 12;
/// Keeps the survivors' references from fading into slow subnormal numbers during digital silence.
const WHISPER: f32 = 1e-9;

/// One way of looking at the audio.
#[derive(Clone, Copy)]
pub(in crate::receiver) struct View {
    /// Mark and space, in hertz.
    pub tones: [f32; 2],
    /// Above zero, strengthens space against mark; 1 is about 6 dB.
    pub tilt: f32,
}

/// What the trellis needs to know about one block.
#[derive(Default)]
pub(in crate::receiver) struct Correlations {
    /// By tone and bit length: the correlation of a bit that ends with this sample.
    pub bits: [[Block; BIT_LENGTHS.len()]; 2],
    /// What continuous phase does to a reference if mark changes to space after this sample.
    pub turn: Block,
}

pub(in crate::receiver) struct Correlator {
    tilt: Complex4,
    input: Split<{ PAST + BLOCK }>,
    recent_power: [f32; 3],
    oscillators: [Oscillator; 2],
    half_sample_turn: Complex4,
    mixed: [Split<{ PAST + BLOCK }>; 2],
}

impl Correlator {
    pub fn new(view: View) -> Self {
        let [mark, space] = view.tones.map(radians_per_sample);
        Self {
            tilt: Complex4::splat(Complex::from_polar(view.tilt / 2.0, -(mark + space) / 2.0 - FRAC_PI_2)),
            input: Split::default(),
            recent_power: [0.0; 3],
            oscillators: [-mark, -space].map(Oscillator::new),
            half_sample_turn: Complex4::splat(Complex::cis((mark - space) / 2.0)),
            mixed: Default::default(),
        }
    }

    pub fn correlate(&mut self, block: &Block, out: &mut Correlations) {
        let tilted = self.tilt(block);
        let gain = f32x4::splat(self.gain(&tilted));
        self.mixed.iter_mut().for_each(|mixed| mixed.slide(BLOCK));
        let [mark, space] = self.oscillators.each_mut().map(Oscillator::advance);
        for at in (0..BLOCK).step_by(4) {
            let sample = tilted.load(at) * gain + Complex4::splat(WHISPER.into());
            let (mark, space) = (mark(at), space(at));
            self.mixed[0].store(PAST + at, sample * mark);
            self.mixed[1].store(PAST + at, sample * space);
            out.turn.store(at, space * mark.conj() * self.half_sample_turn);
        }
        for (mixed, bits) in self.mixed.iter().zip(&mut out.bits) {
            for at in (0..BLOCK).step_by(4) {
                let ago = |lag: usize| mixed.load(PAST + at - lag);
                let mut sum = (1..BIT_LENGTHS[0] - 1).fold(ago(0), |sum, lag| sum + ago(lag));
                for (length, bit) in BIT_LENGTHS.into_iter().zip(&mut *bits) {
                    sum = sum + ago(length - 1);
                    bit.store(at, sum);
                }
            }
        }
    }

    /// Three symmetric taps: a gain that rises steadily with frequency, and no phase distortion.
    fn tilt(&mut self, block: &Block) -> Block {
        self.input.slide(BLOCK);
        (0..BLOCK).step_by(4).for_each(|at| self.input.store(PAST + at, block.load(at)));
        let mut tilted = Block::default();
        for at in (0..BLOCK).step_by(4) {
            let ago = |lag: usize| self.input.load(PAST + at - lag);
            tilted.store(at, ago(0) * self.tilt + ago(1) + ago(2) * self.tilt.conj());
        }
        tilted
    }

    /// Scales the last three blocks to a power of 1. A window this short forgets a squelch crash.
    fn gain(&mut self, block: &Block) -> f32 {
        let energy = (0..BLOCK).step_by(4).fold(f32x4::ZERO, |sum, at| sum + block.load(at).power());
        self.recent_power.rotate_left(1);
        self.recent_power[2] = energy.reduce_add() / BLOCK as f32;
        1.0 / libm::sqrtf(self.recent_power.iter().sum::<f32>() / 3.0 + 1e-16)
    }
}

/// A turning arrow. Each block starts afresh from one phase, so days of rounding cannot bend it.
struct Oscillator {
    from_start: Block,
    radians_per_block: f32,
    phase: f32,
}

impl Oscillator {
    fn new(radians: f32) -> Self {
        let mut from_start = Block::default();
        (0..BLOCK).for_each(|i| from_start.set(i, Complex::cis(radians * i as f32)));
        Self { from_start, radians_per_block: radians * BLOCK as f32, phase: 0.0 }
    }

    /// The next block, as a function of the place in it.
    fn advance(&mut self) -> impl Fn(usize) -> Complex4 {
        self.phase = (self.phase + self.radians_per_block) % TAU;
        let (start, from_start) = (Complex4::splat(Complex::cis(self.phase)), &self.from_start);
        move |at| start * from_start.load(at)
    }
}
