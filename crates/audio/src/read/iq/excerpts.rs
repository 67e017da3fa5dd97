//! Short excerpts from anywhere in an IQ file.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use aprs_sdr::{Format, Spectrum, Storage};

use crate::read::pcm::{Encoding, Layout};
use crate::read::{Error, Source, header};

/// The number of evenly spaced places in a file at which its spectrum is taken.
const LOOKS: u64 = 400;
/// The complex samples of a long excerpt that are in memory at once.
const PIECE_LEN: u64 = 1 << 16;

pub(super) struct Excerpts<R> {
    source: R,
    layout: Layout,
    /// The byte at which the first sample starts.
    start: u64,
    /// In complex samples.
    len: u64,
    bytes: Vec<u8>,
    samples: Vec<f32>,
}

impl<R: Read + Seek> Excerpts<R> {
    pub fn open(mut source: R, storage: Storage) -> Result<Self, Error> {
        source.seek(SeekFrom::Start(storage.start))?;
        let layout = layout(&mut source, storage)?;
        Self::with_layout(source, layout, storage.len)
    }

    /// `source` is at the first sample.
    pub fn with_layout(mut source: R, layout: Layout, byte_len: Option<u64>) -> Result<Self, Error> {
        let start = source.stream_position()?;
        let byte_len = source.seek(SeekFrom::End(0))?.saturating_sub(start).min(byte_len.unwrap_or(u64::MAX));
        match byte_len / layout.frame_len() {
            0 => Err(Error::Empty),
            len => Ok(Self { source, layout, start, len, bytes: Vec::new(), samples: Vec::new() }),
        }
    }

    /// The number of complex samples in the file.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Up to `count` complex samples from the one with index `first`, interleaved.
    pub fn read(&mut self, first: u64, count: usize) -> Result<&[f32], Error> {
        let frame_len = self.layout.frame_len();
        let count = self.len.saturating_sub(first).min(count as u64);
        self.source.seek(SeekFrom::Start(self.start + first * frame_len))?;
        self.bytes.clear();
        (&mut self.source).take(count * frame_len).read_to_end(&mut self.bytes)?;
        self.layout.decode(&self.bytes, &mut self.samples);
        Ok(&self.samples)
    }

    /// Passes on a long excerpt piece by piece.
    pub fn each_piece(&mut self, span: Range<u64>, mut on_piece: impl FnMut(&[f32])) -> Result<(), Error> {
        for first in (span.start..span.end.min(self.len)).step_by(PIECE_LEN as usize) {
            on_piece(self.read(first, PIECE_LEN.min(span.end - first) as usize)?);
        }
        Ok(())
    }
}

/// Takes `source` at [`Storage::start`]. Reads the header, if the format has one, and so leaves it at the first sample.
pub(super) fn layout(source: &mut impl Read, storage: Storage) -> Result<Layout, Error> {
    let encoding = match storage.format {
        Format::Cu8 => Encoding::U8,
        Format::Cs8 => Encoding::I8,
        Format::Cu16 | Format::Cu16Be => Encoding::U16,
        Format::Cs16 | Format::Cs16Be => Encoding::I16,
        Format::Cs32 | Format::Cs32Be => Encoding::I32,
        Format::Cf32 | Format::Cf32Be => Encoding::F32,
        Format::Cf64 | Format::Cf64Be => Encoding::F64,
        _ => {
            let layout = header::read(source, &mut Vec::new())?.map(|format| format.layout);
            return layout.filter(|layout| layout.channels == 2).ok_or(Error::NotIq);
        }
    };
    Ok(Layout { encoding, big_endian: storage.format.name().ends_with("_be"), channels: 2 })
}

/// The peak-hold spectrum of an IQ file, from a few hundred short excerpts spread over it.
pub fn spectrum(source: impl Source, storage: impl Into<Storage>, rate: u32) -> Result<Spectrum, Error> {
    let mut excerpts = Excerpts::open(source, storage.into())?;
    let mut spectrum = Spectrum::new(rate);
    for look in 0..LOOKS {
        spectrum.look(excerpts.read(excerpts.len() * look / LOOKS, Spectrum::LOOK_LEN)?);
    }
    Ok(spectrum)
}
