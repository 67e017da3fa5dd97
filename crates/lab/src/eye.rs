//! The eye of a signal whose bits, and their times, are known.

use aprs_modem::{BAUD, Tone};

use crate::RATE;
use crate::receivers::several_bits::phasors;

const SAMPLES_PER_BIT: usize = (RATE.hz() / BAUD) as usize;
const POINTS_PER_BIT: usize = 8;

/// Mark's strength less space's around each bit, scaled so that a typical bit is ±1.
pub struct Eye {
    /// For each bit, from one bit time before its middle to one after, in even steps.
    pub traces: Vec<Vec<f32>>,
    /// The bits that are on the wrong side of zero at their middle.
    pub wrong_count: usize,
}

impl Eye {
    /// `tones` were sent from sample `start` of the audio, which has to go on for a bit time on each side of them.
    pub fn of(audio: &[f32], start: usize, tones: &[Tone]) -> Option<Self> {
        let lead = |first: usize| {
            let [mark, space] = phasors(audio.get(first..first + SAMPLES_PER_BIT)?)[0];
            Some(mark.norm() - space.norm())
        };
        let first = start.checked_sub(SAMPLES_PER_BIT)?;
        let points = 0..=(tones.len() + 1) * POINTS_PER_BIT;
        let leads: Vec<f32> = points
            .map(|point| lead(first + point * SAMPLES_PER_BIT / POINTS_PER_BIT))
            .collect::<Option<_>>()?;
        let middles = || leads.iter().skip(POINTS_PER_BIT).step_by(POINTS_PER_BIT).take(tones.len());
        let typical = (middles().map(|lead| lead * lead).sum::<f32>() / tones.len() as f32).sqrt().max(1e-9);
        let traces = leads.windows(2 * POINTS_PER_BIT + 1).step_by(POINTS_PER_BIT);
        Some(Self {
            traces: traces.map(|trace| trace.iter().map(|lead| lead / typical).collect()).collect(),
            wrong_count: middles()
                .zip(tones)
                .filter(|&(&lead, &tone)| (lead > 0.0) != (tone == Tone::Mark))
                .count(),
        })
    }
}
