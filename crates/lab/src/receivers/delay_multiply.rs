//! Multiplies the audio by itself as it was four samples ago.
//!
//! In that time mark turns half a cycle, so the product is negative. Space turns
//! nearly a whole one, so the product is positive. The low-pass takes off the ripple.

use super::filters::low_pass;

const DELAY: usize = 4;

pub fn slice(audio: &[f32]) -> Vec<f32> {
    let mut smooth = low_pass(1200.0);
    let delayed = [0.0; DELAY].iter().chain(audio);
    audio.iter().zip(delayed).map(|(now, then)| -smooth(now * then)).collect()
}
