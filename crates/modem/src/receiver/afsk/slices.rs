//! The band-passed signal at the equaliser's rate, and a few figures for each 13 ms of it.

use alloc::{collections::VecDeque, vec, vec::Vec};
use core::array::from_fn;
use core::f32::consts::TAU;
use core::ops::Range;

use super::{BLOCK, Block};
use crate::BAUD;
use crate::dsp::{Complex, Fft, decibels, energy, hann, square};
use crate::receiver::equaliser::DECIMATION;

/// Samples in a slice, and in a flag.
pub(super) const SLICE: usize = 32;
const FLAG: usize = 16;
/// Slices kept: 6.8 s.
pub(super) const KEPT: usize = 512;

/// Bins of a slice's spectrum, which are 75 Hz apart and wrap at 2400 Hz: around mark, between, and around space.
const BANDS: [Range<usize>; 3] = [14..20, 20..26, 26..33];
/// Where AFSK has next to no power: under 800 Hz, and over 2650 Hz.
const FLANKS: [Range<usize>; 2] = [8..11, 36..40];

/// One slice, or the mean of several.
#[derive(Clone, Copy, Default)]
pub(super) struct Slice {
    /// The mean power of a bin in each band.
    pub bands: [f32; 3],
    /// How far the flanks are below the bands.
    pub contrast_db: f32,
    /// The mean power of a bin under the bands, and over them.
    bass: f32,
    treble: f32,
    /// The correlation with the sound one flag earlier, and what it would be if they were the same.
    pub repetition: Complex,
    energy: f32,
    /// The relative variance of the power: about 1 for noise, and 0 for a clean signal.
    pub flutter: f32,
}

impl Slice {
    pub fn power(&self) -> f32 {
        self.bands.iter().sum::<f32>() / 3.0
    }

    /// From 0 for noise to 1 for clean flags, with any echo.
    pub fn regularity(&self) -> f32 {
        libm::sqrtf(self.repetition.norm_sqr()) / (self.energy + 1e-18)
    }

    /// Whether the bass is far over the treble, and loud enough to matter.
    pub fn rumbles(&self) -> bool {
        self.bass > 4.0 * self.treble && self.bass > 0.15 * self.power()
    }

    /// The pitch of one of the lines that flags make.
    pub fn comb_hz(&self) -> f32 {
        self.repetition.arg() / TAU * (BAUD / 8) as f32
    }

    /// Moves a share of the way to another.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let mix = |from: f32, to: f32| from + (to - from) * share;
        Self {
            bands: from_fn(|band| mix(self.bands[band], other.bands[band])),
            contrast_db: mix(self.contrast_db, other.contrast_db),
            bass: mix(self.bass, other.bass),
            treble: mix(self.treble, other.treble),
            repetition: self.repetition + (other.repetition - self.repetition) * share,
            energy: mix(self.energy, other.energy),
            flutter: mix(self.flutter, other.flutter),
        }
    }
}

pub(super) struct Slices {
    ring: Vec<Complex>,
    received: u64,
    /// Newest first.
    measured: VecDeque<Slice>,
    fft: Fft,
    window: [f32; SLICE],
}

impl Default for Slices {
    fn default() -> Self {
        let half = SLICE as f32 / 2.0;
        Self {
            ring: vec![Complex::ZERO; KEPT * SLICE],
            received: 0,
            measured: vec![Slice::default(); KEPT].into(),
            fft: Fft::new(SLICE),
            window: from_fn(|i| hann(i as f32 + 0.5 - half, half)),
        }
    }
}

impl Slices {
    /// Takes a block, and returns whether that completes a slice.
    pub fn push(&mut self, block: &Block) -> bool {
        for at in (0..BLOCK).step_by(DECIMATION as usize) {
            self.ring[self.received as usize % (KEPT * SLICE)] = block.get(at);
            self.received += 1;
        }
        let is_complete = self.received.is_multiple_of(SLICE as u64);
        if is_complete {
            let slice = self.measure();
            self.measured.pop_back();
            self.measured.push_front(slice);
        }
        is_complete
    }

    /// The number of whole slices so far.
    pub fn now(&self) -> u64 {
        self.received / SLICE as u64
    }

    /// The mean of the slices that are so many ago.
    pub fn mean(&self, ago: Range<usize>) -> Slice {
        let slices = self.measured.range(ago).zip(1_u16..);
        slices.fold(Slice::default(), |mean, (&slice, count)| mean.towards(slice, 1.0 / f32::from(count)))
    }

    /// The samples of some slices, which are counted from the first.
    pub fn samples(&self, slices: Range<u64>) -> Vec<Complex> {
        (slices.start * SLICE as u64..slices.end * SLICE as u64).map(|sample| self.at(sample)).collect()
    }

    fn at(&self, sample: u64) -> Complex {
        self.ring[sample as usize % (KEPT * SLICE)]
    }

    fn measure(&mut self) -> Slice {
        let [now, before]: [[Complex; SLICE]; 2] = [SLICE, SLICE + FLAG]
            .map(|back| from_fn(|i| self.at(self.received.wrapping_sub((back - i) as u64))));
        let spectrum = self.fft.spectrum(&from_fn::<_, SLICE, _>(|i| now[i] * self.window[i]));
        let power = |bins: Range<usize>| {
            bins.clone().map(|bin| spectrum[bin % SLICE].norm_sqr()).sum::<f32>() / bins.len() as f32 + 1e-18
        };
        let (bands, [low, high]) = (BANDS.map(power), FLANKS.map(power));
        let mean_power = energy(&now) / SLICE as f32 + 1e-18;
        Slice {
            bands,
            contrast_db: decibels(bands.iter().sum::<f32>() / 3.0 / libm::sqrtf(low) / libm::sqrtf(high)),
            bass: low,
            treble: high,
            repetition: now.iter().zip(before).map(|(now, before)| now * before.conj()).sum(),
            energy: energy(&now).midpoint(energy(&before)),
            flutter: now.iter().map(|z| square(z.norm_sqr() / mean_power - 1.0)).sum::<f32>() / SLICE as f32,
        }
    }
}
