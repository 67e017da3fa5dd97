//! A transmission's vital signs, read from the stretches in which its tone holds still.

use std::f32::consts::TAU;
use std::ops::Range;

use aprs_modem::{Heard, Mode, Symbol, Tone, Trace};
use num_complex::Complex32;

/// The fewest bits in a run, and the samples left out at each of its ends, where it is neither tone.
const STEADY: (usize, usize) = (3, 4);
/// The same for measuring noise, which even the faint ringing after an edge would add to.
const STILL: (usize, usize) = (4, 9);
/// Where each tone is looked for, in hertz.
const SEARCHED: [Range<f32>; 2] = [750.0..1750.0, 1650.0..2850.0];
const SEARCHED_AT_300_BAUD: [Range<f32>; 2] = [1420.0..1780.0, 1620.0..1980.0];
/// Above this, the measurement sees only itself.
const HIGHEST_SNR_DB: f32 = 40.0;

/// What an [`Analysis`](crate::Analysis) measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurements {
    /// Mark and space, in hertz. Zero at 9600 baud, which has no tones.
    pub tones: [f32; 2],
    /// Bits a second.
    pub baud: f32,
    /// How much stronger space is than mark.
    pub twist_db: f32,
    /// The tones' strength, where 0 dB is a full-scale sine.
    pub level_dbfs: f32,
    /// Signal against noise, echo and distortion in a band as wide as the baud rate, which is also Eb/N0. At most 40.
    pub snr_db: f32,
    /// The flags, and any zeros before them, that lead up to the frame.
    pub preamble_ms: f32,
    /// The share of samples that lie at the peak level, beyond the share that a sine has there.
    pub clipped: f32,
}

/// The two tones as they were received.
pub(crate) struct Tones {
    pub hz: [f32; 2],
    pub amplitude: [f32; 2],
    pub level_dbfs: f32,
    pub snr_db: f32,
}

impl Tones {
    /// The two levels of a 9600 baud frame, as the receiver measured them.
    pub fn of_pulses(&Heard { level_dbfs, snr_db, .. }: &Heard) -> Self {
        Self { hz: [0.0; 2], amplitude: [10f32.powf(level_dbfs / 20.0); 2], level_dbfs, snr_db }
    }

    /// Fits a sine to each run. `None` if one of the tones never holds still.
    pub fn measure(trace: &Trace, symbols: &[Symbol]) -> Option<Self> {
        let rate = trace.rate() as f32;
        // Noise is alike over this many samples, so that each fitted sine swallows as much of it.
        let swallowed = rate / trace.noise_width_hz();
        let searched = if trace.mode() == Mode::Afsk300 { SEARCHED_AT_300_BAUD } else { SEARCHED };
        let [mark, space] = Tone::BOTH.map(|tone| {
            Fit::best(&runs(trace, symbols, tone, STEADY), searched[tone as usize].clone(), rate)
        });
        let fits = [mark?, space?];
        let still =
            Tone::BOTH.map(|tone| Fit::at(&runs(trace, symbols, tone, STILL), fits[tone as usize].hz, rate));
        let quietest = if still[0].runs + still[1].runs >= 8.0 { &still } else { &fits };
        let free_samples: f32 = quietest.iter().map(|fit| fit.samples - swallowed * fit.runs).sum();
        let noise = quietest.iter().map(|fit| fit.energy - fit.explained).sum::<f32>() / free_samples;
        let power = fits.each_ref().map(|fit| {
            ((fit.explained - noise * swallowed * fit.runs) / fit.samples).max(noise * 1e-2).max(1e-18)
        });
        let mean =
            symbols.iter().map(|symbol| power[symbol.tone as usize]).sum::<f32>() / symbols.len() as f32;
        let snr = mean / noise.max(0.0) * trace.noise_width_hz() / trace.mode().baud() as f32;
        Some(Self {
            hz: fits.each_ref().map(|fit| fit.hz),
            amplitude: power.map(f32::sqrt),
            level_dbfs: 10.0 * mean.log10(),
            snr_db: (10.0 * snr.log10()).min(HIGHEST_SNR_DB),
        })
    }
}

fn runs<'a>(
    trace: &'a Trace,
    symbols: &[Symbol],
    tone: Tone,
    (bits, trim): (usize, usize),
) -> Vec<&'a [Complex32]> {
    let runs =
        symbols.chunk_by(|a, b| a.tone == b.tone).filter(|run| run[0].tone == tone && run.len() >= bits);
    let samples = |run: &[Symbol]| {
        let start = (run[0].end as usize + trim).checked_sub(8)?;
        trace.signal().get(start..run[run.len() - 1].end as usize - trim)
    };
    runs.filter_map(samples).collect()
}

/// One frequency fitted to some runs, each with a phase of its own.
struct Fit {
    hz: f32,
    energy: f32,
    explained: f32,
    samples: f32,
    runs: f32,
}

impl Fit {
    fn at(runs: &[&[Complex32]], hz: f32, rate: f32) -> Self {
        let turn = Complex32::cis(TAU * hz / rate);
        let explained = |run: &&[Complex32]| {
            run.iter().fold(Complex32::ZERO, |sum, z| sum * turn + z).norm_sqr() / run.len() as f32
        };
        Self {
            hz,
            energy: runs.iter().copied().flatten().map(Complex32::norm_sqr).sum(),
            explained: runs.iter().map(explained).sum(),
            samples: runs.iter().map(|run| run.len() as f32).sum(),
            runs: runs.len() as f32,
        }
    }

    fn best(runs: &[&[Complex32]], searched: Range<f32>, rate: f32) -> Option<Self> {
        let peak = |range: Range<f32>, step: f32| {
            let tried =
                (0..=((range.end - range.start) / step) as u32).map(|i| range.start + i as f32 * step);
            tried.map(|hz| Self::at(runs, hz, rate)).max_by(|a, b| a.explained.total_cmp(&b.explained))
        };
        let coarse = peak(searched, 30.0).filter(|_| !runs.is_empty())?;
        peak(coarse.hz - 20.0..coarse.hz + 20.0, 1.0)
    }
}

/// See [`Measurements::clipped`]. Each polarity has its own peak, since an offset moves them apart.
pub(crate) fn clipped(samples: &[f32]) -> f32 {
    const NEAR: f32 = 0.02;
    /// What a sine spends that near to its peaks.
    const SINE: f32 = 0.18;
    let (low, high) = samples.iter().fold((f32::MAX, f32::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    let margin = NEAR * (high - low) / 2.0;
    let at_peak = samples.iter().filter(|&&x| x > high - margin || x < low + margin).count();
    ((at_peak as f32 / samples.len().max(1) as f32 - SINE) / (1.0 - SINE)).max(0.0)
}
