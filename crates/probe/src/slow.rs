//! Slow motion that keeps the pitch, so that single bits can be heard as the tones they are.

use std::f32::consts::TAU;
use std::ops::Range;

use aprs_modem::{SampleRate, Trace};

use crate::Clip;

/// More than anyone listens to.
const LONGEST_SECONDS: f64 = 60.0;

/// Follows the signal's own loudness and frequency, but dwells `factor` times as long on each moment.
pub fn slowed(trace: &Trace, span: &Range<f64>, factor: f64, rate: SampleRate) -> Vec<f32> {
    let trace_rate = f64::from(trace.rate());
    let (mut phase, mut samples) = (0.0, Vec::new());
    for n in 0..rate.samples(((span.end - span.start) * factor).min(LONGEST_SECONDS)) {
        let position = (span.start + rate.seconds(n as u64) / factor) * trace_rate;
        let Some(&[a, b, c]) = trace.signal().get(position as usize..).and_then(<[_]>::first_chunk) else {
            break;
        };
        let part = position.fract() as f32;
        let turn = (b * a.conj()).scale(1.0 - part) + (c * b.conj()).scale(part);
        phase = (phase + turn.arg() * trace_rate as f32 / rate.hz() as f32) % TAU;
        samples.push(turn.norm().sqrt() * phase.sin());
    }
    samples
}

/// The samples themselves, `factor` times as far apart.
pub fn stretched(clip: &Clip, span: &Range<f64>, factor: f64, rate: SampleRate) -> Vec<f32> {
    let (samples, step) = (clip.between(span), f64::from(clip.rate.hz()) / f64::from(rate.hz()) / factor);
    let between = |n: usize| {
        let position = n as f64 * step;
        let &[a, b] = samples.get(position as usize..)?.first_chunk()?;
        Some(a + (b - a) * position.fract() as f32)
    };
    (0..rate.samples(LONGEST_SECONDS)).map_while(between).collect()
}

#[cfg(test)]
mod tests {
    use aprs_lab::{RATE, Spectrum, Transmitter};
    use aprs_modem::{Tone, Tuning};

    use super::*;

    #[test]
    fn each_tone_lasts_longer_at_the_same_pitch() {
        let audio = Transmitter::Ideal.staircase(&[[Tone::Mark; 12], [Tone::Space; 12]].concat()).audio();
        let slow = slowed(&Trace::new(RATE, &audio, Tuning::BELL_202), &(0.005..0.015), 50.0, RATE);
        assert!(slow.len().abs_diff(24_000) <= 1);
        assert!((Spectrum::of(&slow[..8000]).pitch_hz() - 1200.0).abs() < 10.0);
        assert!((Spectrum::of(&slow[16_000..]).pitch_hz() - 2200.0).abs() < 10.0);
    }
}
