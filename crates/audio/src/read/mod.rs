//! Opens a recording by its contents, never by its name.

mod compressed;
mod header;
mod iq;
mod pcm;

use std::io::{self, Cursor, Read, SeekFrom};

use aprs_modem::{SampleRate, UnsupportedRate};
/// Bytes that may be seekable: a file, or a `Cursor` over memory.
pub use symphonia::core::io::MediaSource as Source;
use symphonia::core::io::ReadOnlySource;

use compressed::Compressed;
pub use iq::spectrum as iq_spectrum;
use iq::{Balance, Iq};
use pcm::{Encoding, Layout, Pcm};

/// Why a recording cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no bytes.
    #[error("it is empty")]
    Empty,
    /// No reader recognises the bytes.
    #[error("it is not audio in a known format (WAV, AU, AIFF, FLAC, MP3, Ogg Vorbis or M4A)")]
    NotAudio,
    /// The container is known, but not what is in it.
    #[error("its audio is in a codec that cannot be read here; convert it to WAV or FLAC")]
    UnknownCodec,
    /// The file starts as audio and then makes no sense.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// The modem cannot work at the file's rate.
    #[error(transparent)]
    Rate(#[from] UnsupportedRate),
    /// It was to be read as an IQ WAV file, and is none.
    #[error("it is not a stereo WAV file of plain samples, as IQ would be")]
    NotIq,
    /// The channel cannot be in these IQ samples.
    #[error(transparent)]
    Tuning(#[from] aprs_sdr::TuningError),
    /// The bytes could not be fetched.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A piece of a recording.
///
/// With more than two channels, the even ones are summed on the left and the odd ones on the right.
#[derive(Default)]
pub struct Stereo {
    left: Vec<f32>,
    /// Empty for mono.
    right: Vec<f32>,
}

impl Stereo {
    /// Left and right. Mono gives the same samples twice.
    pub fn sides(&self) -> [&[f32]; 2] {
        [&self.left, if self.right.is_empty() { &self.left } else { &self.right }]
    }

    fn fill(&mut self, interleaved: &mut Vec<f32>, channels: usize) {
        if channels == 1 {
            std::mem::swap(&mut self.left, interleaved);
            return self.right.clear();
        }
        for (first, side) in [&mut self.left, &mut self.right].into_iter().enumerate() {
            side.clear();
            side.extend(
                interleaved.chunks_exact(channels).map(|all| all[first..].iter().step_by(2).sum::<f32>()),
            );
        }
    }
}

enum Decoder {
    Pcm(Pcm),
    Compressed(Compressed),
    Iq(Box<Iq>),
}

/// A recording that is read piece by piece, so that its length does not matter.
pub struct Recording {
    rate: SampleRate,
    decoder: Decoder,
    interleaved: Vec<f32>,
    piece: Stereo,
    balance: Balance,
}

impl Recording {
    /// Opens a file or a buffer.
    pub fn open(mut source: impl Source + 'static) -> Result<Self, Error> {
        if !source.is_seekable() {
            return Self::stream(source);
        }
        match header::read(&mut source, &mut Vec::new())? {
            Some((rate, layout)) => Self::new(rate, Decoder::Pcm(Pcm::new(source, layout))),
            None => {
                source.rewind()?;
                Self::compressed(source)
            }
        }
    }

    /// Opens a file at or shortly before some second, and says at which sample that is.
    pub fn open_at(mut source: impl Source + 'static, seconds: f64) -> Result<(Self, u64), Error> {
        let sample_at = |seconds: f64, rate: u32| (seconds * f64::from(rate)).round() as u64;
        if let Some((rate, layout)) = header::read(&mut source, &mut Vec::new())? {
            let first = sample_at(seconds, rate);
            source.seek(SeekFrom::Current(first.saturating_mul(layout.frame_len()).cast_signed()))?;
            return Ok((Self::new(rate, Decoder::Pcm(Pcm::new(source, layout)))?, first));
        }
        source.rewind()?;
        let (rate, mut compressed) = Compressed::open(Box::new(source))?;
        let first = sample_at(compressed.seek(seconds).unwrap_or(0.0), rate);
        Ok((Self::new(rate, Decoder::Compressed(compressed))?, first))
    }

    /// Opens a pipe.
    pub fn stream(mut source: impl Read + Send + Sync + 'static) -> Result<Self, Error> {
        let mut seen = Vec::new();
        match header::read(&mut source, &mut seen)? {
            Some((rate, layout)) => Self::new(rate, Decoder::Pcm(Pcm::new(source, layout))),
            None => Self::compressed(ReadOnlySource::new(Cursor::new(seen).chain(source))),
        }
    }

    /// Opens samples with no header: mono, signed 16-bit, little-endian, as `rtl_fm` writes them.
    pub fn raw(source: impl Read + 'static, rate: SampleRate) -> Result<Self, Error> {
        let layout = Layout { encoding: Encoding::I16, big_endian: false, channels: 1 };
        Self::new(rate.hz(), Decoder::Pcm(Pcm::new(source, layout)))
    }

    /// Samples a second.
    pub fn rate(&self) -> SampleRate {
        self.rate
    }

    /// Whether what has been read as stereo sound has the marks of a radio's I and Q.
    pub fn may_be_iq(&self) -> bool {
        matches!(self.decoder, Decoder::Pcm(_)) && self.balance.suggests_iq()
    }

    /// The next piece, or `None` at the end. From a pipe, a piece is whatever has arrived.
    pub fn next_piece(&mut self) -> Result<Option<&Stereo>, Error> {
        let channels = match &mut self.decoder {
            Decoder::Pcm(pcm) => pcm.read(&mut self.interleaved)?,
            Decoder::Compressed(compressed) => compressed.read(&mut self.interleaved)?,
            Decoder::Iq(iq) => iq.read(&mut self.interleaved)?,
        };
        Ok(channels.map(|channels| {
            self.piece.fill(&mut self.interleaved, channels);
            self.balance.weigh(&self.piece.left, &self.piece.right);
            &self.piece
        }))
    }

    fn compressed(source: impl Source + 'static) -> Result<Self, Error> {
        let (rate, compressed) = Compressed::open(Box::new(source))?;
        Self::new(rate, Decoder::Compressed(compressed))
    }

    fn new(rate: u32, decoder: Decoder) -> Result<Self, Error> {
        Ok(Self {
            rate: SampleRate::new(rate)?,
            decoder,
            interleaved: Vec::new(),
            piece: Stereo::default(),
            balance: Balance::default(),
        })
    }
}
