//! The audio of one channel in some IQ samples.

use std::io::{self, Read, Seek, SeekFrom};

use aprs_modem::{Mode, SampleRate};
use aprs_sdr::{FmReceiver, Storage, Tuning};

use super::excerpts::layout;
use super::watch::{Retuning, Watch};
use crate::read::Error;
use crate::read::pcm::Pcm;

pub(in crate::read) struct Tuned {
    samples: Pcm,
    tuning: Tuning,
    mode: Mode,
    radio: FmReceiver,
    has_ended: bool,
    buffer: Vec<f32>,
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
            has_ended: false,
            buffer: Vec::new(),
            watch: None,
            retuning: None,
        })
    }

    /// Makes it move to the first channel on which packets are heard.
    pub fn watching(self) -> Self {
        Self { watch: Some(Watch::new(self.samples.layout(), self.tuning.rate, self.mode)), ..self }
    }

    pub fn audio_rate(&self) -> SampleRate {
        self.radio.audio_rate()
    }

    pub fn retuning(&self) -> Option<Retuning> {
        self.retuning
    }

    /// Replaces `out` with audio. Returns false at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> Result<bool, Error> {
        out.clear();
        if self.has_ended {
            return Ok(false);
        }
        let bytes = self.samples.read(&mut self.buffer)?;
        let is_at_end = bytes.is_none();
        let found_hz = match &mut self.watch {
            Some(watch) => watch.push(bytes)?,
            None => None,
        };
        if !is_at_end {
            self.radio.push(&self.buffer, out);
        }
        if let Some(offset_hz) = found_hz {
            self.settle_on(offset_hz, out)?;
        }
        if is_at_end {
            self.radio.finish(out);
            self.has_ended = true;
        }
        Ok(true)
    }

    /// Ends the watch. If the packets are on another channel, appends that channel's audio from the samples kept.
    fn settle_on(&mut self, offset_hz: f64, out: &mut Vec<f32>) -> Result<(), Error> {
        let Some(watch) = self.watch.take().filter(|_| offset_hz != self.tuning.offset_hz) else {
            return Ok(());
        };
        self.tuning.offset_hz = offset_hz;
        self.radio = FmReceiver::new(self.tuning, self.mode)?;
        let repeated_s = watch.replay(|iq| self.radio.push(iq, out));
        self.retuning =
            Some(Retuning { offset_hz, repeated_len: self.audio_rate().samples(repeated_s) as u64 });
        Ok(())
    }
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
