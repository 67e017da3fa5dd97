//! Measures a transmission's tones, level, signal-to-noise ratio and clipping.
//!
//! In a run of bits with the same tone, the signal is one sinusoid. A least-squares fit to all such runs gives the
//! tone's frequency and power, and the residual gives the noise.

use std::f32::consts::TAU;
use std::ops::Range;

use aprs_modem::{Heard, Mode, Symbol, Tone, Trace};
use num_complex::Complex32;
use wide::f32x4;

/// The samples of one bit in a [`Trace`].
const SAMPLES_PER_BIT: usize = 8;
/// Where mark and space are searched for, in hertz.
const SEARCH_BANDS_HZ: [Range<f32>; 2] = [750.0..1750.0, 1650.0..2850.0];
const SEARCH_BANDS_300_BAUD_HZ: [Range<f32>; 2] = [1420.0..1780.0, 1620.0..1980.0];
/// Above this, the residual is mostly the measurement's own error.
pub(crate) const MAX_SNR_DB: f32 = 40.0;

/// Which runs of one tone are used, and how much of each.
struct RunSelection {
    min_bits: usize,
    /// Samples left out at each end.
    trim: usize,
}

/// For frequency and power. It leaves out the transitions, where the signal is neither tone.
const TONE_RUNS: RunSelection = RunSelection { min_bits: 3, trim: 4 };
/// For noise. It also leaves out the filters' ringing after a transition, which would count as noise.
const NOISE_RUNS: RunSelection = RunSelection { min_bits: 4, trim: 9 };
/// With fewer runs than this, noise is measured on the [`TONE_RUNS`] instead.
const MIN_NOISE_RUNS: f32 = 8.0;

/// What an [`Analysis`](crate::Analysis) measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurements {
    /// Mark and space, in hertz. Zero at 9600 baud, which has no tones.
    pub tones: [f32; 2],
    /// Bits a second.
    pub baud: f32,
    /// How much stronger space is than mark.
    pub twist_db: f32,
    /// The tones' mean power, where 0 dB is a full-scale sine.
    pub level_dbfs: f32,
    /// Signal against noise, echo and distortion in a band as wide as the baud rate, which is also Eb/N0. At most 40.
    pub snr_db: f32,
    /// The length of the flags, and any zeros before them, that lead up to the frame.
    pub preamble_ms: f32,
    /// From 0 to 1: the fraction of samples at the peak level, in excess of the fraction that a sine has there.
    pub clipped: f32,
}

/// The two tones as they were received. Each pair is mark, then space.
pub(crate) struct Tones {
    pub hz: [f32; 2],
    pub amplitude: [f32; 2],
    pub level_dbfs: f32,
    pub snr_db: f32,
}

impl Tones {
    /// For a 9600 baud frame, which has two levels in place of tones. The receiver has measured them already.
    pub fn of_baseband(&Heard { level_dbfs, snr_db, .. }: &Heard) -> Self {
        Self { hz: [0.0; 2], amplitude: [10f32.powf(level_dbfs / 20.0); 2], level_dbfs, snr_db }
    }

    /// `None` if one of the tones has no run that is long enough.
    pub fn measure(trace: &Trace, symbols: &[Symbol]) -> Option<Self> {
        let rate = trace.rate() as f32;
        let bands_hz = if trace.mode() == Mode::Afsk300 { SEARCH_BANDS_300_BAUD_HZ } else { SEARCH_BANDS_HZ };
        let [mark_fit, space_fit] = Tone::BOTH.map(|tone| {
            SineFit::search(&runs(trace, symbols, tone, &TONE_RUNS), bands_hz[tone as usize].clone(), rate)
        });
        let tone_fits = [mark_fit?, space_fit?];
        let trimmed_fits = Tone::BOTH.map(|tone| {
            SineFit::at(&runs(trace, symbols, tone, &NOISE_RUNS), tone_fits[tone as usize].hz, rate)
        });
        let has_enough_runs = trimmed_fits[0].run_count + trimmed_fits[1].run_count >= MIN_NOISE_RUNS;
        let noise_fits = if has_enough_runs { &trimmed_fits } else { &tone_fits };

        // The band-limited noise is correlated over this many samples. Each run's fitted sinusoid absorbs that many
        // samples' worth of noise, which is missing from the residual and must be taken off the tone's energy.
        let correlation_len = rate / trace.noise_width_hz();
        let degrees_of_freedom: f32 =
            noise_fits.iter().map(|fit| fit.sample_count - correlation_len * fit.run_count).sum();
        let residual_energy: f32 = noise_fits.iter().map(|fit| fit.total_energy - fit.fitted_energy).sum();
        let noise_power = residual_energy / degrees_of_freedom;
        let tone_powers = tone_fits.each_ref().map(|fit| {
            let power =
                (fit.fitted_energy - noise_power * correlation_len * fit.run_count) / fit.sample_count;
            // For a tone that is buried in noise, the difference can be negative.
            power.max(noise_power * 1e-2).max(1e-18)
        });

        let signal_power = symbols.iter().map(|symbol| tone_powers[symbol.tone as usize]).sum::<f32>()
            / symbols.len() as f32;
        let eb_n0 = signal_power / noise_power.max(0.0) * trace.noise_width_hz() / trace.mode().baud() as f32;
        Some(Self {
            hz: tone_fits.each_ref().map(|fit| fit.hz),
            amplitude: tone_powers.map(f32::sqrt),
            level_dbfs: 10.0 * signal_power.log10(),
            snr_db: (10.0 * eb_n0.log10()).min(MAX_SNR_DB),
        })
    }
}

/// The samples of each selected run of `tone`.
fn runs<'a>(
    trace: &'a Trace,
    symbols: &[Symbol],
    tone: Tone,
    selection: &RunSelection,
) -> Vec<&'a [Complex32]> {
    let samples = |run: &[Symbol]| {
        let start = (run[0].end as usize + selection.trim).checked_sub(SAMPLES_PER_BIT)?;
        let end = run[run.len() - 1].end as usize - selection.trim;
        trace.signal().get(start..end)
    };
    symbols
        .chunk_by(|a, b| a.tone == b.tone)
        .filter(|run| run[0].tone == tone && run.len() >= selection.min_bits)
        .filter_map(samples)
        .collect()
}

/// A least-squares fit of one frequency to some runs, in which each run has its own amplitude and phase.
struct SineFit {
    hz: f32,
    total_energy: f32,
    fitted_energy: f32,
    sample_count: f32,
    run_count: f32,
}

impl SineFit {
    fn at(runs: &[&[Complex32]], hz: f32, rate: f32) -> Self {
        Self {
            hz,
            total_energy: runs.iter().copied().flatten().map(Complex32::norm_sqr).sum(),
            fitted_energy: fitted_energies(runs, &[hz], rate)[0],
            sample_count: runs.iter().map(|run| run.len() as f32).sum(),
            run_count: runs.len() as f32,
        }
    }

    /// The maximum-likelihood frequency in a band, by a grid search in steps of 30 Hz, then 6, and then 1.
    fn search(runs: &[&[Complex32]], band_hz: Range<f32>, rate: f32) -> Option<Self> {
        if runs.is_empty() {
            return None;
        }
        let best_on_grid = |band_hz: Range<f32>, step_hz: f32| {
            let step_count = ((band_hz.end - band_hz.start) / step_hz) as u32;
            let grid: Vec<_> = (0..=step_count).map(|step| band_hz.start + step as f32 * step_hz).collect();
            let energies = grid.chunks(4).flat_map(|hz| fitted_energies(runs, hz, rate));
            grid.iter().zip(energies).max_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(&hz, _)| hz)
        };
        let coarse_hz = best_on_grid(band_hz, 30.0)?;
        let finer_hz = best_on_grid(coarse_hz - 21.0..coarse_hz + 21.0, 6.0)?;
        Some(Self::at(runs, best_on_grid(finer_hz - 3.0..finer_hz + 4.0, 1.0)?, rate))
    }
}

/// The sum of the runs' periodograms at up to four frequencies. The DFT is evaluated by Horner's rule.
fn fitted_energies(runs: &[&[Complex32]], hz: &[f32], rate: f32) -> [f32; 4] {
    let rotations = [0, 1, 2, 3].map(|lane| Complex32::cis(TAU * hz.get(lane).unwrap_or(&0.0) / rate));
    let cos = f32x4::from(rotations.map(|rotation| rotation.re));
    let sin = f32x4::from(rotations.map(|rotation| rotation.im));
    let mut energies = f32x4::ZERO;
    for run in runs {
        let (re, im) = run.iter().fold((f32x4::ZERO, f32x4::ZERO), |(re, im), sample| {
            (re * cos - im * sin + sample.re, re * sin + im * cos + sample.im)
        });
        energies += (re * re + im * im) / run.len() as f32;
    }
    energies.to_array()
}

/// See [`Measurements::clipped`]. The positive and negative peaks are found separately, in case of a DC offset.
pub(crate) fn clipped_share(samples: &[f32]) -> f32 {
    /// A sample is at a peak if it is within this fraction of the amplitude from it.
    const PEAK_MARGIN: f32 = 0.02;
    /// The fraction of its time that an unclipped sine is allowed to spend there.
    const SINE_FRACTION: f32 = 0.18;
    let lowest = samples.iter().copied().fold(f32::MAX, f32::min);
    let highest = samples.iter().copied().fold(f32::MIN, f32::max);
    let margin = PEAK_MARGIN * (highest - lowest) / 2.0;
    let is_at_peak = |sample: f32| sample > highest - margin || sample < lowest + margin;
    let count_at_peak = samples.iter().filter(|&&sample| is_at_peak(sample)).count();
    let fraction_at_peak = count_at_peak as f32 / samples.len().max(1) as f32;
    ((fraction_at_peak - SINE_FRACTION) / (1.0 - SINE_FRACTION)).max(0.0)
}

/// The value that a share of the values lie below. `None` if there are none.
pub(crate) fn quantile(mut values: Vec<f32>, share: f32) -> Option<f32> {
    values.sort_unstable_by(f32::total_cmp);
    values.get((values.len() as f32 * share) as usize).copied()
}
