//! A recording in any format, read piece by piece.

use std::io::{Cursor, Read, SeekFrom};

use aprs_modem::{Mode, SampleRate};
use aprs_sdr::{FmReceiver, ShortSpectrum, Storage, Tuning};
use symphonia::core::io::ReadOnlySource;

use super::compressed::{Compressed, Shape};
use super::header::{self, PcmFormat};
use super::iq::{self, Retuning, Tuned};
use super::iq_detector::IqDetector;
use super::pcm::{Encoding, Layout, Pcm};
use super::rate_keeper::RateKeeper;
use super::{Error, Source, Stereo, joined};

enum Decoder {
    Pcm(Pcm),
    Compressed(Box<Compressed>),
    Iq(Box<Tuned>),
}

/// A recording that is read piece by piece, so that its length does not matter.
pub struct Recording {
    rate: SampleRate,
    decoder: Decoder,
    interleaved: Vec<f32>,
    piece: Stereo,
    rate_keeper: RateKeeper,
    iq_detector: IqDetector,
    /// It is reported at the end, since the packets of the first part still count.
    has_unreadable_part: bool,
}

impl Recording {
    /// Opens a file or a buffer.
    pub fn open(mut source: impl Source + 'static) -> Result<Self, Error> {
        if !source.is_seekable() {
            return Self::stream(source);
        }
        let has_unreadable_part = joined::has_unreadable_part(&mut source);
        source.rewind()?;
        let (recording, _) = Self::open_at(source, 0.0)?;
        Ok(Self { has_unreadable_part, ..recording })
    }

    /// Opens a file at `seconds` or shortly before, and returns the index of the first sample that will be read.
    pub fn open_at(mut source: impl Source + 'static, seconds: f64) -> Result<(Self, u64), Error> {
        let sample_at = |seconds: f64, rate: u32| (seconds * f64::from(rate)).round() as u64;
        let mut seen = Vec::new();
        if let Some(PcmFormat { rate, layout }) = header::read(&mut source, &mut seen)? {
            let first = sample_at(seconds, rate);
            source.seek(SeekFrom::Current(first.saturating_mul(layout.frame_len()).cast_signed()))?;
            return Ok((Self::new(rate, Decoder::Pcm(Pcm::new(source, layout)))?, first));
        }
        source.rewind()?;
        let mut compressed = Compressed::open(source, &seen)?;
        let rate = compressed.rate();
        let first = sample_at(compressed.skip_to(seconds)?, rate);
        Ok((Self::new(rate, Decoder::Compressed(compressed.into()))?, first))
    }

    /// Opens a pipe.
    pub fn stream(mut source: impl Read + Send + Sync + 'static) -> Result<Self, Error> {
        let mut seen = Vec::new();
        match header::read(&mut source, &mut seen)? {
            Some(PcmFormat { rate, layout }) => Self::new(rate, Decoder::Pcm(Pcm::new(source, layout))),
            None => {
                let whole = ReadOnlySource::new(Cursor::new(seen.clone()).chain(source));
                let compressed = Compressed::open(whole, &seen)?;
                Self::new(compressed.rate(), Decoder::Compressed(compressed.into()))
            }
        }
    }

    /// Opens samples with no header: mono, signed 16-bit, little-endian, as `rtl_fm` writes them.
    pub fn raw(source: impl Read + 'static, rate: SampleRate) -> Result<Self, Error> {
        let layout = Layout { encoding: Encoding::I16, big_endian: false, channels: 1 };
        Self::new(rate.hz(), Decoder::Pcm(Pcm::new(source, layout)))
    }

    /// Opens one FM channel of some IQ samples, from a file or a pipe.
    pub fn iq(
        source: impl Read + 'static,
        storage: impl Into<Storage>,
        tuning: Tuning,
        mode: Mode,
    ) -> Result<Self, Error> {
        Self::tuned(Tuned::new(iq::samples(source, storage.into())?, tuning, mode)?)
    }

    /// As [`iq`](Self::iq), but starts `seconds` into a file.
    pub fn iq_at(
        source: impl Source + 'static,
        storage: impl Into<Storage>,
        tuning: Tuning,
        mode: Mode,
        seconds: f64,
    ) -> Result<Self, Error> {
        let radio = FmReceiver::new(tuning, mode)?;
        // As the audio counts its seconds, which at a rounded rate are not quite those of the file.
        let first =
            (seconds * f64::from(radio.audio_rate().hz())).round() as u64 * u64::from(radio.decimation());
        Self::tuned(Tuned::new(iq::samples_at(source, storage.into(), first)?, tuning, mode)?)
    }

    /// Opens a pipe of IQ samples at its centre frequency. If the first packet is on another channel, that is
    /// decoded too from then on, as the right of a stereo pair: see [`retuning`](Self::retuning). For a file, use [`find_channel`](crate::find_channel).
    pub fn iq_searching(
        source: impl Read + 'static,
        storage: impl Into<Storage>,
        rate: u32,
        mode: Mode,
    ) -> Result<Self, Error> {
        let samples = iq::samples(source, storage.into())?;
        Self::tuned(Tuned::new(samples, Tuning { rate, offset_hz: 0.0 }, mode)?.watching())
    }

    /// The second channel that [`iq_searching`](Self::iq_searching) has found, if it has found one.
    pub fn retuning(&self) -> Option<Retuning> {
        match &self.decoder {
            Decoder::Iq(tuned) => tuned.retuning(),
            _ => None,
        }
    }

    /// See [`FmReceiver::take_spectra`]. A recording of sound has none.
    pub fn take_spectra(&mut self) -> Vec<ShortSpectrum> {
        match &mut self.decoder {
            Decoder::Iq(tuned) => tuned.take_spectra(),
            _ => Vec::new(),
        }
    }

    /// Samples a second.
    pub fn rate(&self) -> SampleRate {
        self.rate
    }

    /// Whether what has been read as stereo sound looks like a radio's I and Q.
    pub fn may_be_iq(&self) -> bool {
        matches!(self.decoder, Decoder::Pcm(_)) && self.iq_detector.suggests_iq()
    }

    /// The next piece, or `None` at the end. From a pipe, a piece is whatever has arrived.
    pub fn next_piece(&mut self) -> Result<Option<&Stereo>, Error> {
        let out = &mut self.interleaved;
        let rate = self.rate.hz();
        let shape = match &mut self.decoder {
            Decoder::Pcm(pcm) => {
                pcm.read(out)?.is_some().then(|| Shape { rate, channels: pcm.layout().channels })
            }
            Decoder::Compressed(compressed) => compressed.read(out)?,
            Decoder::Iq(tuned) => tuned.read(out)?.map(|channels| Shape { rate, channels }),
        };
        let Some(shape) = shape else {
            return if self.has_unreadable_part { Err(Error::Joined) } else { Ok(None) };
        };
        self.piece.fill(out, shape.channels);
        self.rate_keeper.convert(&mut self.piece, shape.rate, self.rate)?;
        self.iq_detector.push(&self.piece.left, &self.piece.right);
        Ok(Some(&self.piece))
    }

    /// Passes over `skipped_len` samples, and returns up to `len` more of the left and of the right.
    pub fn excerpt(&mut self, mut skipped_len: usize, len: usize) -> Result<[Vec<f32>; 2], Error> {
        let mut sides = [Vec::new(), Vec::new()];
        while sides[0].len() < len {
            let Some(piece) = self.next_piece()? else { break };
            let start = skipped_len.min(piece.sides()[0].len());
            skipped_len -= start;
            for (side, samples) in sides.iter_mut().zip(piece.sides()) {
                side.extend(&samples[start..]);
                side.truncate(len);
            }
        }
        Ok(sides)
    }

    fn tuned(tuned: Tuned) -> Result<Self, Error> {
        Self::new(tuned.audio_rate().hz(), Decoder::Iq(tuned.into()))
    }

    fn new(rate: u32, decoder: Decoder) -> Result<Self, Error> {
        Ok(Self {
            rate: SampleRate::new(rate)?,
            decoder,
            interleaved: Vec::new(),
            piece: Stereo::default(),
            rate_keeper: RateKeeper::default(),
            iq_detector: IqDetector::default(),
            has_unreadable_part: false,
        })
    }
}
