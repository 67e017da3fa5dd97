//! Takes out the clicks that an FM receiver makes near its threshold.
//!
//! A click is brief and tall. Once filtered it is as long as a bit, so it has to go first.

use core::ops::Range;

use wide::f32x4;

use super::CHUNK;

/// A sample this many times the RMS level is halved; taller ones all but vanish. A tone peaks at 1.4.
const TALL: f32 = 2.4;
/// Gives back what the curve takes from a clean tone, so that levels read true.
const MAKE_UP: f32 = 1.08;
/// The kurtosis of plain hiss, which has no clicks and would only suffer from the cure.
const GAUSSIAN: Range<f32> = 2.6..3.1;
/// Tones never peak this far above their chunk's mean power, even with 6 dB of twist.
const SPIKY: f32 = 6.0;
/// After this many chunks with no spike the cure rests, since it also evens out the twist that we report.
const CALM: u8 = 60;
/// How far each chunk pulls the running level and the running kurtosis.
const LEVEL_AGILITY: f32 = 0.1;
const KURTOSIS_AGILITY: f32 = 0.03;
/// Keeps the averages out of the subnormal range in digital silence.
const FLOOR: f32 = 1e-18;

#[derive(Default)]
pub(super) struct Declicker {
    power: f32,
    kurtosis: f32,
    /// Chunks for which the last spike still counts.
    alert: u8,
}

impl Declicker {
    pub fn clean(&mut self, chunk: &mut [f32; CHUNK]) {
        let (quads, _) = chunk.as_chunks_mut::<4>();
        let [mut squares, mut fourths, mut tallest] = [f32x4::ZERO; 3];
        for square in quads.iter().map(|&quad| f32x4::new(quad) * f32x4::new(quad)) {
            (squares, fourths, tallest) =
                (squares + square, fourths + square * square, tallest.fast_max(square));
        }
        let power = mean(squares) + FLOOR;
        let kurtosis = mean(fourths) / (power * power);
        self.power += (power - self.power) * LEVEL_AGILITY;
        self.kurtosis += (kurtosis + FLOOR - self.kurtosis) * KURTOSIS_AGILITY;
        let is_spiky = tallest.simd_gt(f32x4::splat(SPIKY * power)).any();
        self.alert = if is_spiky { CALM } else { self.alert.saturating_sub(1) };
        if self.alert == 0 || GAUSSIAN.contains(&self.kurtosis) {
            return;
        }
        let scale = 1.0 / (self.power * TALL * TALL);
        for quad in quads {
            let samples = f32x4::new(*quad);
            let height = samples * samples * scale;
            *quad = (samples * MAKE_UP / (f32x4::ONE + height * height)).to_array();
        }
    }
}

fn mean(sums: f32x4) -> f32 {
    sums.reduce_add() / CHUNK as f32
}
