//! The detector for 9600 baud, where a bit is a level and not a tone.
//!
//! ```text
//! audio -> 38,400 Hz -> low-pass -> clock -> equalisers -> unscrambler -> framer
//! ```

use alloc::{collections::VecDeque, vec, vec::Vec};
use core::f32::consts::TAU;

use super::framer::Framer;
use super::slicer::{Agility, Slicer};
use super::verdict::Findings;
use super::{BIT, CHUNK, Decision, Detector, Levels, Repair, Symbol};
use crate::dsp::{Complex, Resampler, decibels, dot, low_pass};
use crate::{Mode, SampleRate};

const SAMPLES_PER_BIT: usize = 4;
const WORKING_RATE: u32 = Mode::G3ruh9600.baud() * SAMPLES_PER_BIT as u32;
const TAPS: usize = 24;
/// Bits are read this many samples late, so that the clock has heard as much after them as before.
const HINDSIGHT: usize = 24 * SAMPLES_PER_BIT;
const RING: usize = 2 * HINDSIGHT.next_power_of_two();
/// How far one sample pulls the running offset and the running power.
const OFFSET_AGILITY: f32 = 1.0 / 1024.0;
const POWER_AGILITY: f32 = 1.0 / 192.0;
/// Bits kept for measuring a frame's level.
const MEASURED_BITS: usize = 2048;
/// Keeps the averages out of the subnormal range in digital silence.
const FLOOR: f32 = 1e-16;

/// One way of finding the bits in the audio.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The low-pass filter's edge, as a share of the baud rate. Lower keeps more noise out, and smears the bits.
    pub cutoff: f32,
    /// Bits over which the clock is averaged. More holds steady in noise; fewer follows a clock that is off.
    pub clock_memory: f32,
}

const STEADY: Agility = Agility { equaliser: 0.0, offset: 0.002 };
const LEARNING: Agility = Agility { equaliser: 0.004, offset: 0.01 };
/// For a sound card whose coupling capacitor lets long runs droop.
const RESTLESS: Agility = Agility { equaliser: 0.015, offset: 0.06 };

const PLAN: &[(View, &[Agility])] = &[
    (View { cutoff: 0.6, clock_memory: 100.0 }, &[STEADY, LEARNING, RESTLESS]),
    (View { cutoff: 0.5, clock_memory: 200.0 }, &[STEADY, LEARNING]),
    (View { cutoff: 0.8, clock_memory: 30.0 }, &[LEARNING, RESTLESS]),
];

/// The signal at the centre of one bit.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// Where the bit ends, in eighths of a bit.
    pub end: u64,
    pub level: f32,
    /// What the level would be if the signal's power were 1.
    pub scaled: f32,
}

/// Filters the audio, and reads it once a bit.
pub(super) struct Sampler {
    taps: [f32; TAPS],
    clock_agility: f32,
    ring: Vec<f32>,
    now: u64,
    offset: f32,
    power: f32,
    /// The signal's square peaks at the centre of each bit. This is that ripple's size and phase.
    ripple: Complex,
    /// Samples until the next bit's centre is `HINDSIGHT` old.
    wait: f32,
}

impl Sampler {
    pub fn new(view: View) -> Self {
        let centre = (TAPS - 1) as f32 / 2.0;
        let tap = |i: usize| low_pass(i as f32 - centre, view.cutoff / SAMPLES_PER_BIT as f32, centre + 1.0);
        Self {
            taps: core::array::from_fn(tap),
            clock_agility: 1.0 / (view.clock_memory * SAMPLES_PER_BIT as f32),
            ring: vec![0.0; RING],
            now: 0,
            offset: 0.0,
            power: 0.0,
            ripple: Complex::ZERO,
            wait: (HINDSIGHT + TAPS) as f32,
        }
    }

    /// Takes one sample for each window of `TAPS` in `input`.
    pub fn read(&mut self, input: &[f32], readings: &mut Vec<Reading>) {
        const BEAT: [Complex; SAMPLES_PER_BIT] =
            [Complex::ONE, Complex::I, Complex::new(-1.0, 0.0), Complex::new(0.0, -1.0)];
        readings.clear();
        for window in input.windows(TAPS) {
            let sample = dot(window, &self.taps) - self.offset + FLOOR;
            self.offset += sample * OFFSET_AGILITY;
            self.power += (sample * sample + FLOOR - self.power) * POWER_AGILITY;
            let beat =
                BEAT[self.now as usize % SAMPLES_PER_BIT] * ((sample * sample + FLOOR) / self.power).min(4.0);
            self.ripple += (beat - self.ripple) * self.clock_agility;
            self.ring[self.now as usize % RING] = sample;
            self.wait -= 1.0;
            if self.wait < 1.0 {
                readings.push(self.reading());
                self.schedule();
            }
            self.now += 1;
        }
    }

    /// A cubic through the four samples around the bit's centre.
    fn reading(&self) -> Reading {
        let (before, t) = (self.now - HINDSIGHT as u64, self.wait);
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| self.ring[(before as usize + i - 1) % RING]);
        let level =
            b + t / 2.0 * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)));
        let centre = 2 * before + (2.0 * t + 0.5) as u64 - (TAPS - 1) as u64;
        Reading { end: centre + BIT / 2, level, scaled: level / libm::sqrtf(self.power) }
    }

    fn schedule(&mut self) {
        let turns = ((self.now % SAMPLES_PER_BIT as u64) as f32 + self.wait) / SAMPLES_PER_BIT as f32;
        let early = libm::atan2f(self.ripple.im, self.ripple.re) / TAU - turns;
        self.wait += SAMPLES_PER_BIT as f32 * (1.0 + (early - libm::roundf(early)) / 4.0);
    }
}

/// A whole clip's decisions, from four samples a bit, by the first view and its learning slicer.
pub(super) fn decide(samples: impl Iterator<Item = f32>) -> Vec<Decision> {
    let padded: Vec<_> = [0.0; TAPS - 1].into_iter().chain(samples).chain([0.0; 2 * HINDSIGHT]).collect();
    let (mut readings, mut slicer) = (Vec::new(), Slicer::new(LEARNING));
    Sampler::new(PLAN[0].0).read(&padded, &mut readings);
    readings.into_iter().map(|reading| slicer.decide(reading)).collect()
}

pub(super) struct Pulses {
    resampler: Resampler,
    input: Vec<f32>,
    views: Vec<(Sampler, Vec<(Slicer, Framer)>)>,
    readings: Vec<Reading>,
    decisions: Vec<Decision>,
    /// The first view's latest readings.
    recent: VecDeque<Reading>,
}

impl Pulses {
    pub fn new(rate: SampleRate, repair: Repair) -> Self {
        let lane = |&agility: &Agility| (Slicer::new(agility), Framer::new(repair));
        Self {
            resampler: Resampler::new(rate.hz(), WORKING_RATE),
            input: vec![0.0; TAPS - 1],
            views: PLAN
                .iter()
                .map(|(view, lanes)| (Sampler::new(*view), lanes.iter().map(lane).collect()))
                .collect(),
            readings: Vec::new(),
            decisions: Vec::new(),
            recent: VecDeque::with_capacity(MEASURED_BITS + 2 * CHUNK),
        }
    }
}

impl Detector for Pulses {
    fn take(&mut self, chunk: &mut [f32; CHUNK], findings: &mut Findings) {
        self.resampler.push(chunk, &mut self.input);
        for (index, (sampler, lanes)) in self.views.iter_mut().enumerate() {
            sampler.read(&self.input, &mut self.readings);
            if index == 0 {
                self.recent.extend(&self.readings);
                self.recent.drain(..self.recent.len().saturating_sub(MEASURED_BITS));
            }
            for (slicer, framer) in lanes {
                self.decisions.clear();
                self.decisions.extend(self.readings.iter().map(|&reading| slicer.decide(reading)));
                framer.take(&self.decisions, findings);
            }
        }
        self.views.iter_mut().flat_map(|(_, lanes)| lanes).for_each(|(_, framer)| framer.mend(findings));
        self.input.drain(..self.input.len() - (TAPS - 1));
    }

    fn measure(&self, symbols: &[Symbol]) -> Levels {
        let end = symbols[symbols.len() - 1].end;
        let ended = self.recent.partition_point(|reading| reading.end <= end);
        let levels =
            self.recent.range(ended.saturating_sub(symbols.len())..ended).map(|reading| reading.level.abs());
        let count = levels.len().max(1) as f32;
        let height = levels.clone().sum::<f32>() / count;
        let noise = levels.map(|level| (level - height) * (level - height)).sum::<f32>() / count;
        let power = height * height;
        Levels { level: decibels(power), twist: 0.0, snr: decibels(power / (2.0 * noise).max(power * 1e-4)) }
    }

    fn lag(&self) -> u64 {
        0
    }

    fn hears_carrier(&self) -> bool {
        self.views
            .iter()
            .flat_map(|(_, lanes)| lanes)
            .any(|(_, framer)| framer.hears_carrier(MEASURED_BITS / 8))
    }
}
