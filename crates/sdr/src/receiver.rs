//! The chain from IQ samples to audio, which the crate's documentation draws.

use aprs_modem::{Mode, SampleRate};
use num_complex::Complex32;
use serde::{Deserialize, Serialize};

use crate::carrier::CarrierFinder;
use crate::deviation::ShortSpectrum;
use crate::discriminator::Discriminator;
use crate::filter::{self, Decimator};
use crate::oscillator::Oscillator;
use crate::periodogram::FFT_LEN;

const MIN_IQ_RATE: u32 = 24_000;
const MAX_IQ_RATE: u32 = 61_440_000;
/// An I or Q of this magnitude is corrupt, and is replaced by zero. So is a NaN.
const MAX_INPUT: f32 = 1e6;
/// Complex input samples processed at a time, so that the audio does not depend on how the caller divides the input.
const BLOCK_LEN: usize = 1024;
/// The time constant of the estimate of the input's DC offset.
const DC_SECONDS: f64 = 2.0;

/// The wide filter decimates no further than this. The adjacent channels still fit, so they do not alias.
const MIN_WIDE_RATE: u32 = 96_000;
/// The wide filter's passband edge: room for the largest carrier offset, the sidebands, and the finder's reference band.
const WIDE_PASSBAND_HZ: f64 = 20_000.0;

/// The channel filter decimates by the whole factor that comes nearest to this rate.
const NOMINAL_AUDIO_RATE: f64 = 48_000.0;
/// The channel filter's cutoff, which is half the signal's bandwidth, for AFSK and for 9600 baud.
const AFSK_HALF_WIDTH_HZ: f64 = 5500.0;
const BASEBAND_HALF_WIDTH_HZ: f64 = 7500.0;
const CHANNEL_TRANSITION_HZ: f64 = 5000.0;

/// The automatic frequency control (AFC) ignores an error up to this, which does no harm.
const AFC_DEAD_BAND_HZ: f64 = 250.0;
/// A larger error means that another station has come on, and is corrected in one step.
const AFC_JUMP_HZ: f64 = 1200.0;
/// The fraction of any other error that is corrected in each block. It is small, so that the audio has no DC steps.
const AFC_LOOP_GAIN: f64 = 0.08;

/// Where the wanted channel lies in a stream of IQ samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    /// Complex samples a second.
    pub rate: u32,
    /// The channel's frequency less the centre frequency.
    pub offset_hz: f64,
}

/// Why a channel cannot be tuned.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TuningError {
    /// The sample rate is too low to hold a channel, or higher than any radio gives.
    #[error("an IQ rate of {0} Hz is outside the supported {MIN_IQ_RATE} to {MAX_IQ_RATE} Hz")]
    Rate(u32),
    /// The channel lies outside the sampled band.
    #[error("the channel is {} Hz from the centre, and the samples reach only {} Hz", .0.offset_hz, .0.rate / 2)]
    Outside(Tuning),
}

/// Demodulates one channel, and tunes to each transmission's carrier within 10 kHz of it. There is no de-emphasis.
pub struct FmReceiver {
    tuning: Tuning,
    audio_rate: SampleRate,
    decimation: u32,
    /// Interleaved input that does not yet fill a block.
    pending_input: Vec<f32>,
    dc_offset: Complex32,
    /// The blocks that `dc_offset` is the mean of. Capped at [`DC_SECONDS`], after which the mean is exponential.
    dc_block_count: u32,
    /// Shifts the channel to 0 Hz.
    tuning_oscillator: Oscillator,
    wide_filter: Decimator,
    wide_rate: f64,
    /// The wide filter's output, held back until the carrier finder has seen the blocks that follow it.
    delay_line: Vec<Complex32>,
    /// The samples at the start of `delay_line` that the carrier finder has seen.
    analysed_len: usize,
    carrier_finder: CarrierFinder,
    carrier_hz: f64,
    /// The blocks that the carrier finder has seen.
    block_count: u64,
    /// `None` until the first call of `take_spectra`.
    spectra: Option<Vec<ShortSpectrum>>,
    /// Shifts the carrier to 0 Hz.
    afc_oscillator: Oscillator,
    channel_filter: Decimator,
    /// The channel filter's output. It is a field only to save allocating it for each block.
    channel_samples: Vec<Complex32>,
    discriminator: Discriminator,
}

impl FmReceiver {
    /// A receiver whose channel filter is as narrow as `mode` allows.
    pub fn new(tuning: Tuning, mode: Mode) -> Result<Self, TuningError> {
        if !(MIN_IQ_RATE..=MAX_IQ_RATE).contains(&tuning.rate) {
            return Err(TuningError::Rate(tuning.rate));
        }
        let iq_rate = f64::from(tuning.rate);
        if !(-iq_rate / 2.0..=iq_rate / 2.0).contains(&tuning.offset_hz) {
            return Err(TuningError::Outside(tuning));
        }

        let wide_decimation = (tuning.rate / MIN_WIDE_RATE).max(1);
        let wide_rate = iq_rate / f64::from(wide_decimation);
        let wide_taps = if wide_decimation == 1 {
            filter::identity()
        } else {
            // The stopband starts at the lowest frequency that would alias into the passband.
            filter::low_pass(wide_rate / 2.0 / iq_rate, (wide_rate - 2.0 * WIDE_PASSBAND_HZ) / iq_rate)
        };

        let channel_decimation = (wide_rate / NOMINAL_AUDIO_RATE).round().max(1.0);
        let audio_rate = (wide_rate / channel_decimation).round() as u32;
        let half_width_hz = if mode.tones().is_some() { AFSK_HALF_WIDTH_HZ } else { BASEBAND_HALF_WIDTH_HZ };
        let channel_taps = filter::low_pass(half_width_hz / wide_rate, CHANNEL_TRANSITION_HZ / wide_rate);

        Ok(Self {
            tuning,
            audio_rate: SampleRate::new(audio_rate).expect("it is from 24 to 72 kHz"),
            decimation: wide_decimation * channel_decimation as u32,
            pending_input: Vec::new(),
            dc_offset: Complex32::ZERO,
            dc_block_count: 0,
            tuning_oscillator: Oscillator::default(),
            wide_filter: Decimator::new(wide_taps, wide_decimation as usize),
            wide_rate,
            delay_line: Vec::new(),
            analysed_len: 0,
            carrier_finder: CarrierFinder::new(wide_rate, half_width_hz),
            carrier_hz: 0.0,
            block_count: 0,
            spectra: None,
            afc_oscillator: Oscillator::default(),
            channel_filter: Decimator::new(channel_taps, channel_decimation as usize),
            channel_samples: Vec::new(),
            discriminator: Discriminator::default(),
        })
    }

    /// The sample rate of the audio. It is the IQ rate divided by a whole number, and is from 24 to 72 kHz.
    pub fn audio_rate(&self) -> SampleRate {
        self.audio_rate
    }

    /// The IQ samples for each sample of audio. Unlike the [`audio_rate`](Self::audio_rate), it is not rounded.
    pub fn decimation(&self) -> u32 {
        self.decimation
    }

    /// The frequency of the latest carrier, less that of the channel.
    pub fn carrier_hz(&self) -> f64 {
        self.carrier_hz
    }

    /// The spectra around the channel since the last call, for a [`SpectrumHistory`](crate::SpectrumHistory). None
    /// are kept before the first call.
    pub fn take_spectra(&mut self) -> Vec<ShortSpectrum> {
        self.spectra.replace(Vec::new()).unwrap_or_default()
    }

    /// Takes the next interleaved samples, and appends the audio that they complete.
    pub fn push(&mut self, iq: &[f32], audio: &mut Vec<f32>) {
        let mut input = std::mem::take(&mut self.pending_input);
        input.extend(iq.iter().map(|&value| if value.abs() < MAX_INPUT { value } else { 0.0 }));
        let blocks = input.as_chunks::<{ 2 * BLOCK_LEN }>().0;
        for block in blocks {
            self.downconvert(block.as_chunks().0);
            while let Some(block) = self.delay_line.get(self.analysed_len..self.analysed_len + FFT_LEN) {
                let estimate_hz = self.carrier_finder.push(block);
                self.keep_spectrum();
                self.analysed_len += FFT_LEN;
                if self.analysed_len > CarrierFinder::DELAY_BLOCKS * FFT_LEN {
                    self.track_carrier(estimate_hz);
                    self.demodulate_oldest_block(audio);
                }
            }
        }
        input.drain(..blocks.len() * 2 * BLOCK_LEN);
        self.pending_input = input;
    }

    /// Ends the input, and appends the audio that was still in the filters and the delay line.
    pub fn finish(&mut self, audio: &mut Vec<f32>) {
        let latency_seconds = (CarrierFinder::DELAY_BLOCKS + 2) as f64 * FFT_LEN as f64 / self.wide_rate;
        let padding_len = (latency_seconds * f64::from(self.tuning.rate)) as usize + BLOCK_LEN;
        // The DC offset alone is silence, once it has been subtracted.
        let padding = [self.dc_offset.re, self.dc_offset.im].repeat(padding_len);
        self.push(&padding, audio);
    }

    /// Removes the DC offset from a block, shifts the channel to 0 Hz, and decimates into the delay line.
    fn downconvert(&mut self, block: &[[f32; 2]]) {
        let iq_rate = f64::from(self.tuning.rate);
        let samples = block.iter().map(|&[i, q]| Complex32::new(i, q));

        let block_mean = samples.clone().sum::<Complex32>() / BLOCK_LEN as f32;
        let max_block_count = (DC_SECONDS * iq_rate / BLOCK_LEN as f64) as u32;
        self.dc_block_count = (self.dc_block_count + 1).min(max_block_count);
        self.dc_offset += (block_mean - self.dc_offset) / self.dc_block_count as f32;

        let dc_offset = self.dc_offset;
        let phasors = self.tuning_oscillator.advance(-self.tuning.offset_hz / iq_rate, BLOCK_LEN);
        let mixed = samples.zip(phasors).map(|(sample, phasor)| (sample - dc_offset) * phasor);
        self.wide_filter.push(mixed, &mut self.delay_line);
    }

    fn keep_spectrum(&mut self) {
        // In the audio's own seconds, which at a rounded rate are not quite those of the input.
        let audio_len = (self.block_count as f64 + 0.5) * FFT_LEN as f64 * f64::from(self.tuning.rate)
            / self.wide_rate
            / f64::from(self.decimation);
        self.block_count += 1;
        if let Some(spectra) = &mut self.spectra {
            let time_s = audio_len / f64::from(self.audio_rate.hz());
            spectra.push(ShortSpectrum::new(time_s, self.wide_rate, self.carrier_finder.latest_powers()));
        }
    }

    /// One step of the AFC. Between transmissions there is no estimate, and the frequency is held.
    fn track_carrier(&mut self, estimate_hz: Option<f64>) {
        let error_hz = estimate_hz.map_or(0.0, |hz| hz - self.carrier_hz);
        if error_hz.abs() > AFC_JUMP_HZ {
            self.carrier_hz += error_hz;
        } else {
            let excess_hz = error_hz - error_hz.clamp(-AFC_DEAD_BAND_HZ, AFC_DEAD_BAND_HZ);
            self.carrier_hz += AFC_LOOP_GAIN * excess_hz;
        }
    }

    fn demodulate_oldest_block(&mut self, audio: &mut Vec<f32>) {
        let phasors = self.afc_oscillator.advance(-self.carrier_hz / self.wide_rate, FFT_LEN);
        let mixed = self.delay_line.drain(..FFT_LEN).zip(phasors).map(|(sample, phasor)| sample * phasor);
        self.channel_filter.push(mixed, &mut self.channel_samples);
        self.analysed_len -= FFT_LEN;
        for sample in self.channel_samples.drain(..) {
            audio.push(self.discriminator.demodulate(sample));
        }
    }
}
