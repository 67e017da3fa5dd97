//! The sequence detector for the modes that have tones.
//!
//! ```text
//! audio -> declick -> band-pass -> bank of lanes -> findings
//!                         |                            ^
//!                         +------> burst finder -------+
//! ```

mod alarm;
pub(super) mod band;
mod bank;
mod bursts;
pub(super) mod correlator;
mod declick;
mod history;
mod slices;
pub(super) mod trellis;

use alloc::vec::Vec;
use core::{f32::consts::TAU, ops::Range};

use super::equaliser::Cutting;
use super::verdict::Findings;
use super::{BIT, CHUNK, Detector, Levels, Repair, Symbol};
use crate::dsp::{Resampler, Split};
use crate::{BAUD, Mode, SampleRate};
use band::{Band, BandFilter};
use bank::Bank;
use bursts::BurstFinder;
use declick::Declicker;
use history::History;

pub(super) const SAMPLES_PER_BIT: usize = BIT as usize;
/// At 1200 baud. The detector knows no other: to it, a slower mode is this one with higher tones.
const WORKING_RATE: u32 = BAUD * SAMPLES_PER_BIT as u32;
/// What one bit may last: a sample short, nominal, a sample long.
const BIT_LENGTHS: [usize; 3] = [SAMPLES_PER_BIT - 1, SAMPLES_PER_BIT, SAMPLES_PER_BIT + 1];
/// Working samples handled at a time. All work is tied to block edges, never to the caller's chunks.
pub(super) const BLOCK: usize = 64;

/// How many times faster than the audio a lane catches up. Less makes frames late, and more makes a callback long.
const REPLAY_SPEED: u32 = 40;

/// Working samples after a transmission by which every lane has had its say.
const LAST_WORD: u64 = WORKING_RATE as u64 / 8;

pub(super) type Block = Split<BLOCK>;

fn radians_per_sample(hz: f32) -> f32 {
    TAU * hz / WORKING_RATE as f32
}

/// The pitch that a tone would have if its signal were sped up to 1200 baud.
pub(super) fn transposed(hz: f32, baud: f32) -> f32 {
    hz * (BAUD as f32 / baud)
}

pub(super) struct Afsk {
    mode: Mode,
    tones: [f32; 2],
    declicker: Declicker,
    resampler: Resampler,
    resampled: Vec<f32>,
    band: BandFilter,
    history: History,
    bank: Bank,
    replayed_per_chunk: u64,
    /// A room's echo is long against a 1200 baud bit only.
    bursts: Option<BurstFinder>,
    /// Transmissions whose frame a lane may yet report.
    over: Vec<Cutting>,
}

impl Afsk {
    pub fn new(mode: Mode, tones: [f32; 2], rate: SampleRate, repair: Repair) -> Self {
        let (band, baud, is_vhf) = (Band::of(mode), mode.baud() as f32, mode == Mode::Afsk1200);
        Self {
            mode,
            tones: tones.map(|hz| transposed(hz, baud)),
            declicker: Declicker::default(),
            resampler: Resampler::new(rate.hz(), band.input_rate(baud)),
            resampled: Vec::with_capacity(4 * BLOCK + 2 * CHUNK),
            band: band.filter(baud),
            history: History::default(),
            bank: if is_vhf { Bank::for_fm(repair) } else { Bank::for_sideband(tones, baud, repair) },
            replayed_per_chunk: (REPLAY_SPEED * WORKING_RATE * CHUNK as u32)
                .div_ceil(rate.hz() * BLOCK as u32)
                .into(),
            over: Vec::new(),
            bursts: is_vhf.then(BurstFinder::default),
        }
    }

    fn advance(&mut self, findings: &mut Findings) {
        let block = self.band.filter(&self.resampled[..self.band.input_len()]);
        self.resampled.drain(..self.band.input_len());
        self.history.push(&block);
        self.over.extend(self.bursts.as_mut().and_then(|bursts| bursts.push(&block)));
        self.bank.advance(
            &self.history,
            |sign| self.bursts.as_ref().is_some_and(|bursts| bursts.shows(sign)),
            findings,
        );
        let now = self.history.blocks() * BLOCK as u64;
        findings.cuttings.extend(self.over.extract_if(.., |cutting| cutting.end() + LAST_WORD <= now));
    }
}

impl Detector for Afsk {
    fn take(&mut self, chunk: &mut [f32; CHUNK], findings: &mut Findings) {
        self.declicker.clean(chunk);
        self.resampler.push(chunk, &mut self.resampled);
        while self.resampled.len() >= self.band.input_len() {
            self.advance(findings);
        }
        self.bank.catch_up(self.replayed_per_chunk, &self.history, findings);
    }

    fn finish(&mut self, findings: &mut Findings) {
        findings.cuttings.append(&mut self.over);
        findings.cuttings.extend(self.bursts.as_mut().and_then(BurstFinder::finish));
    }

    fn measure(&self, symbols: &[Symbol]) -> Levels {
        let nominal = self.tones.map(radians_per_sample);
        // FM brings tones back at the pitch that was sent. Single sideband does not.
        let mistuning =
            if self.mode == Mode::Afsk300 { self.history.mistuning(symbols, nominal) } else { 0.0 };
        let noise_in_tone = 0.88 * self.mode.baud() as f32 / Band::of(self.mode).noise_width_hz();
        self.history.measure(symbols, nominal.map(|radians| radians + mistuning), noise_in_tone)
    }

    fn lag(&self) -> u64 {
        // A bit's edge lies half a sample before the first sample of the next bit.
        2 * Band::of(self.mode).delay() as u64 + 1
    }

    fn hears_carrier(&self) -> bool {
        self.bank.hears_carrier()
    }

    fn unsure(&self) -> Range<u64> {
        let blocks = self.bank.last_woken();
        blocks.start * BLOCK as u64..blocks.end * BLOCK as u64
    }
}
