//! How much the last bit time looks like each tone, at every sample.

use core::f32::consts::{FRAC_PI_2, TAU};

use wide::f32x4;

use super::{BIT_LENGTHS, BLOCK, Block, radians_per_sample};
use crate::dsp::{Complex, Complex4, Split};

/// Earlier samples kept before each block: the longest bit, rounded up to whole vectors.
pub(super) const PAST: usize = 12;
/// Keeps the survivors' references from fading into slow subnormal numbers during digital silence.
const WHISPER: f32 = 1e-9;

/// One way of looking at the audio.
#[derive(Clone, Copy)]
pub(in crate::receiver) struct View {
    /// Mark and space, in hertz.
    pub tones: [f32; 2],
    pub shape: Shape,
}

/// A filter of three symmetric taps, which distorts no phase.
#[derive(Clone, Copy)]
pub(in crate::receiver) enum Shape {
    /// A gain that rises steadily with frequency. Above zero it strengthens space; 1 is about 6 dB.
    Tilt(f32),
    /// A broad null at the foot of the band, where rumble is. Taps five samples apart leave the tones
    /// level, and taps four apart strengthen space by 8 dB.
    BassCut(usize),
}

impl Shape {
    /// The samples between taps, and the outer tap.
    fn taps(self, middle_radians: f32) -> (usize, Complex) {
        const NULL_HZ: f32 = 720.0;
        match self {
            Self::Tilt(tilt) => (1, Complex::from_polar(tilt / 2.0, -middle_radians - FRAC_PI_2)),
            Self::BassCut(spacing) => {
                (spacing, Complex::from_polar(-0.5, -radians_per_sample(NULL_HZ) * spacing as f32))
            }
        }
    }
}

/// What the trellis needs to know about one block.
#[derive(Default)]
pub(in crate::receiver) struct Correlations {
    /// By tone and bit length: the correlation of a bit that ends with this sample.
    pub bits: [[Block; BIT_LENGTHS.len()]; 2],
    /// What continuous phase does to a reference if mark changes to space after this sample.
    pub turn: Block,
    /// Samples by which the view delays the signal.
    pub delay: u64,
}

pub(in crate::receiver) struct Correlator {
    tap_spacing: usize,
    outer_tap: Complex4,
    input: Split<{ PAST + BLOCK }>,
    recent_power: [f32; 3],
    oscillators: [Oscillator; 2],
    half_sample_turn: Complex4,
    mixed: [Split<{ PAST + BLOCK }>; 2],
}

impl Correlator {
    pub fn new(view: View) -> Self {
        let [mark, space] = view.tones.map(radians_per_sample);
        let (tap_spacing, outer_tap) = view.shape.taps(mark.midpoint(space));
        Self {
            tap_spacing,
            outer_tap: Complex4::splat(outer_tap),
            input: Split::default(),
            recent_power: [0.0; 3],
            oscillators: [-mark, -space].map(Oscillator::new),
            half_sample_turn: Complex4::splat(Complex::cis((mark - space) / 2.0)),
            mixed: Default::default(),
        }
    }

    pub fn correlate(&mut self, block: &Block, out: &mut Correlations) {
        let shaped = self.shape(block);
        out.delay = self.tap_spacing as u64;
        let gain = f32x4::splat(self.gain(&shaped));
        self.mixed.iter_mut().for_each(|mixed| mixed.slide(BLOCK));
        let [mark, space] = self.oscillators.each_mut().map(Oscillator::advance);
        for at in (0..BLOCK).step_by(4) {
            let sample = shaped.load(at) * gain + Complex4::splat(WHISPER.into());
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

    fn shape(&mut self, block: &Block) -> Block {
        self.input.slide(BLOCK);
        (0..BLOCK).step_by(4).for_each(|at| self.input.store(PAST + at, block.load(at)));
        let mut shaped = Block::default();
        for at in (0..BLOCK).step_by(4) {
            let ago = |taps: usize| self.input.load(PAST + at - taps * self.tap_spacing);
            shaped.store(at, ago(0) * self.outer_tap + ago(1) + ago(2) * self.outer_tap.conj());
        }
        shaped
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
