//! One filter rings at mark and one at space. Whichever rings louder wins.

use super::filters::{band_pass, low_pass};

/// A narrower filter shuts out more noise, but is still ringing when the next bit comes.
const WIDTH_HZ: f32 = 600.0;

pub fn slice(audio: &[f32]) -> Vec<f32> {
    let mut mark = band_pass(1200.0, WIDTH_HZ);
    let mut space = band_pass(2200.0, WIDTH_HZ);
    let mut smooth = low_pass(800.0);
    let mut smooth_again = low_pass(800.0);
    let louder = |&sample: &f32| mark(sample).abs() - space(sample).abs();
    audio.iter().map(louder).map(|lead| smooth_again(smooth(lead))).collect()
}
