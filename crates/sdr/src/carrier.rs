//! Finds where a transmission really is. A cheap dongle is kilohertz off, and so is a satellite.
//!
//! FM puts as much power above its carrier as below. So it looks for a hump with room on both sides, which the
//! skirt of a strong neighbour is not, and takes the middle of that.

use std::collections::VecDeque;
use std::ops::Range;

use crate::Complex;
use crate::spectrum::{Analyser, BINS};

/// How far from the channel a carrier may be, with a little to spare.
const REACH_HZ: f64 = 10_500.0;
/// The width of the room that is looked for on each side.
const FLANK_HZ: f64 = 2000.0;
/// How far over its flanks a hump has to be. Noise seldom gets there, and a signal that can be read is well over it.
const PROMINENCE: f32 = 1.5;

pub(crate) struct CarrierFinder {
    analyser: Analyser,
    bin_hz: f64,
    /// Half the width of a signal.
    half_width_hz: f64,
    /// The latest spectra, oldest first.
    recent: VecDeque<Vec<f32>>,
}

impl CarrierFinder {
    /// The frames of samples that are weighed together.
    pub const FRAMES: usize = 7;

    pub fn new(rate: f64, half_width_hz: f64) -> Self {
        Self {
            analyser: Analyser::default(),
            bin_hz: rate / BINS as f64,
            half_width_hz,
            recent: VecDeque::new(),
        }
    }

    /// Takes a frame, and gives the carrier of the frame that was half of [`FRAMES`](Self::FRAMES) ago, if it had one.
    pub fn push(&mut self, frame: &[Complex]) -> Option<f64> {
        self.recent.drain(..self.recent.len().saturating_sub(Self::FRAMES - 1));
        self.recent.push_back(self.analyser.powers(frame.iter().copied()));
        let powers: Vec<f32> =
            (0..BINS).map(|bin| self.recent.iter().map(|spectrum| spectrum[bin]).sum()).collect();
        // Running totals, in which a neighbour a thousand times stronger must not round the signal away.
        let mut totals = vec![0.0];
        totals.extend(powers.iter().scan(0.0, |total, &power| {
            *total += f64::from(power);
            Some(*total)
        }));
        let mean = |hz: Range<f64>| {
            let bins = self.bins(hz);
            ((totals[bins.end] - totals[bins.start]) / bins.len().max(1) as f64) as f32
        };
        let (half, core) = (self.half_width_hz, 0.7 * self.half_width_hz);
        let flanks =
            |hz: f64| mean(hz - half - FLANK_HZ..hz - half).max(mean(hz + half..hz + half + FLANK_HZ));
        let height = |hz: f64| mean(hz - core..hz + core) - PROMINENCE * flanks(hz);

        let candidates =
            self.bins(-REACH_HZ..REACH_HZ).step_by(2).map(|bin| (self.hz(bin), height(self.hz(bin))));
        let (rough, _) = candidates.filter(|&(_, height)| height > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let middle = |around: f64| {
            let floor = flanks(around);
            let over = self
                .bins(around - half..around + half)
                .map(|bin| (self.hz(bin), f64::from((powers[bin] - floor).max(0.0))));
            let (moment, mass) =
                over.fold((0.0, 1e-30), |(moment, mass), (hz, power)| (moment + hz * power, mass + power));
            moment / mass
        };
        Some(middle(middle(rough)))
    }

    fn hz(&self, bin: usize) -> f64 {
        (bin as f64 - (BINS / 2) as f64) * self.bin_hz
    }

    fn bins(&self, hz: Range<f64>) -> Range<usize> {
        let bin = |hz: f64| ((hz / self.bin_hz + (BINS / 2) as f64).round() as usize).min(BINS);
        bin(hz.start)..bin(hz.end)
    }
}
