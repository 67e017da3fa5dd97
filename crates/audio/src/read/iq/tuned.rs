//! The audio of one channel in some IQ samples.

use std::io::{self, Read, Seek, SeekFrom};

use aprs_modem::{Mode, SampleRate};
use aprs_sdr::{FmReceiver, ShortSpectrum, Storage, Tuning};

use super::excerpts::layout;
use super::watch::{Retuning, Watch};
use crate::read::Error;
use crate::read::pcm::Pcm;

pub(in crate::read) struct Tuned {
    samples: Pcm,
    tuning: Tuning,
    mode: Mode,
    radio: FmReceiver,
    /// On the channel that the watch has found.
    second_radio: Option<FmReceiver>,
    has_ended: bool,
    buffer: Vec<f32>,
    /// The samples of audio that have been given out.
    audio_len: u64,
    /// Looks for packets in the whole band, until it has found some.
    watch: Option<Watch>,
    retuning: Option<Retuning>,
}

impl Tuned {
    pub fn new(samples: Pcm, tuning: Tuning, mode: Mode) -> Result<Self, Error> {
        let radio = FmReceiver::new(tuning, mode)?;
        Ok(Self {
            samples,
            tuning,
            mode,
            radio,
            second_radio: None,
            has_ended: false,
            buffer: Vec::new(),
            audio_len: 0,
            watch: None,
            retuning: None,
        })
    }

    /// Makes it listen also to the first channel on which packets are heard.
    pub fn watching(self) -> Self {
        Self { watch: Some(Watch::new(self.samples.layout(), self.tuning.rate, self.mode)), ..self }
    }

    pub fn audio_rate(&self) -> SampleRate {
        self.radio.audio_rate()
    }

    /// Once there are two channels there are none, since it is not known which a transmission is on.
    pub fn take_spectra(&mut self) -> Vec<ShortSpectrum> {
        if self.second_radio.is_none() { self.radio.take_spectra() } else { Vec::new() }
    }

    pub fn retuning(&self) -> Option<Retuning> {
        self.retuning
    }

    /// Replaces `out` with interleaved audio and returns the channel count, or `None` at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> Result<Option<usize>, Error> {
        if self.has_ended {
            return Ok(None);
        }
        let bytes = self.samples.read(&mut self.buffer)?;
        self.has_ended = bytes.is_none();
        let found_hz = match &mut self.watch {
            Some(watch) => watch.push(bytes)?,
            None => None,
        };
        let mut sides = [Vec::new(), Vec::new()];
        let watch = self.watch.take_if(|_| found_hz.is_some());
        if let Some((watch, offset_hz)) = watch.zip(found_hz.filter(|&hz| hz != self.tuning.offset_hz)) {
            // Both start again from the kept samples, so that they stay in step.
            self.radio = FmReceiver::new(self.tuning, self.mode)?;
            self.second_radio = Some(FmReceiver::new(Tuning { offset_hz, ..self.tuning }, self.mode)?);
            watch.replay(|iq| {
                for (radio, audio) in radios(&mut self.radio, &mut self.second_radio).zip(&mut sides) {
                    radio.push(iq, audio);
                }
            });
            let restart = watch.dropped_len() / u64::from(self.radio.decimation());
            self.retuning =
                Some(Retuning { offset_hz, repeated_len: self.audio_len.saturating_sub(restart) });
        } else if !self.has_ended {
            for (radio, audio) in radios(&mut self.radio, &mut self.second_radio).zip(&mut sides) {
                radio.push(&self.buffer, audio);
            }
        }
        if self.has_ended {
            for (radio, audio) in radios(&mut self.radio, &mut self.second_radio).zip(&mut sides) {
                radio.finish(audio);
            }
        }
        let [left, right] = sides;
        self.audio_len += left.len() as u64;
        *out = match self.second_radio {
            Some(_) => left.into_iter().zip(right).flat_map(<[f32; 2]>::from).collect(),
            None => left,
        };
        Ok(Some(1 + usize::from(self.second_radio.is_some())))
    }
}

fn radios<'a>(
    first: &'a mut FmReceiver,
    second: &'a mut Option<FmReceiver>,
) -> impl Iterator<Item = &'a mut FmReceiver> {
    std::iter::once(first).chain(second)
}

/// The samples of a file or a pipe, from the first.
pub(in crate::read) fn samples(mut source: impl Read + 'static, storage: Storage) -> Result<Pcm, Error> {
    io::copy(&mut (&mut source).take(storage.start), &mut io::sink())?;
    let layout = layout(&mut source, storage)?;
    Ok(Pcm::new(source.take(storage.len.unwrap_or(u64::MAX)), layout))
}

/// The samples of a file, from the one with index `first`.
pub(in crate::read) fn samples_at(
    mut source: impl Read + Seek + 'static,
    storage: Storage,
    first: u64,
) -> Result<Pcm, Error> {
    source.seek(SeekFrom::Start(storage.start))?;
    let layout = layout(&mut source, storage)?;
    let skipped_len = first.saturating_mul(layout.frame_len());
    source.seek_relative(skipped_len.cast_signed())?;
    Ok(Pcm::new(source.take(storage.len.unwrap_or(u64::MAX).saturating_sub(skipped_len)), layout))
}
