//! Audio with any number of channels, reduced to left and right.

/// A piece of a recording.
///
/// With more than two channels, the even ones are summed on the left and the odd ones on the right.
#[derive(Default)]
pub struct Stereo {
    pub(super) left: Vec<f32>,
    /// Empty for mono.
    pub(super) right: Vec<f32>,
}

/// Left and right as one channel, for playing. Sides in opposite phase, as a balanced cable gives, would cancel if
/// they were added.
///
/// ```
/// assert_eq!(aprs_audio::mono([&[0.5, -0.25], &[-0.5, 0.25]]), [0.5, -0.25]);
/// ```
pub fn mono([left, right]: [&[f32]; 2]) -> Vec<f32> {
    let pairs = left.iter().zip(right);
    let correlation: f64 = pairs.clone().map(|(left, right)| f64::from(left * right)).sum();
    let sign = if correlation < 0.0 { -1.0 } else { 1.0 };
    pairs.map(|(left, right)| left.midpoint(sign * right)).collect()
}

impl Stereo {
    /// Left and right. Mono gives the same samples twice.
    pub fn sides(&self) -> [&[f32]; 2] {
        [&self.left, if self.right.is_empty() { &self.left } else { &self.right }]
    }

    /// Replaces the samples with those of `interleaved`, whose contents are afterwards unspecified.
    pub(super) fn fill(&mut self, interleaved: &mut Vec<f32>, channels: usize) {
        if channels == 1 {
            std::mem::swap(&mut self.left, interleaved);
            self.right.clear();
            return;
        }
        for (first_channel, side) in [&mut self.left, &mut self.right].into_iter().enumerate() {
            let frames = interleaved.chunks_exact(channels);
            side.clear();
            side.extend(frames.map(|frame| frame[first_channel..].iter().step_by(2).sum::<f32>()));
        }
    }
}
