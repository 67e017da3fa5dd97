//! How loud a recording is from moment to moment, which is enough to draw the whole of it.

use aprs_modem::SampleRate;

/// Turns samples into one level for each [step](Self::STEP_SECONDS).
pub struct Envelope {
    rate: SampleRate,
    steps: u64,
    /// Samples seen.
    now: u64,
    peak: f32,
}

impl Envelope {
    /// The time that one level stands for.
    pub const STEP_SECONDS: f64 = 0.02;

    /// For audio at this rate.
    pub fn new(rate: SampleRate) -> Self {
        Self { rate, steps: 0, now: 0, peak: 0.0 }
    }

    /// Takes the next samples, and adds a level for each step that they finish: the square root of its peak.
    pub fn push(&mut self, sides: [&[f32]; 2], levels: &mut Vec<u8>) {
        /// A picture does not need every sample.
        const STRIDE: usize = 7;
        let mut start = 0;
        while start < sides[0].len() {
            let step_end = self.rate.samples((self.steps + 1) as f64 * Self::STEP_SECONDS) as u64;
            let end = sides[0].len().min(start + (step_end - self.now) as usize);
            let seen = sides.iter().flat_map(|side| side[start..end].iter().step_by(STRIDE));
            self.peak = seen.fold(self.peak, |peak, sample| peak.max(sample.abs()));
            (self.now, start) = (self.now + (end - start) as u64, end);
            if self.now == step_end {
                levels.push((255.0 * std::mem::take(&mut self.peak).sqrt()) as u8);
                self.steps += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_keep_time_at_a_rate_that_they_do_not_divide() {
        let (mut envelope, mut levels) = (Envelope::new(SampleRate::new(11_025).unwrap()), Vec::new());
        let sound: Vec<f32> = (0..110_250).map(|n| if n < 99_225 { 0.0 } else { 0.25 }).collect();
        sound.chunks(1000).for_each(|chunk| envelope.push([chunk; 2], &mut levels));
        assert_eq!(levels, [&[0; 450][..], &[127; 50]].concat());
    }
}
