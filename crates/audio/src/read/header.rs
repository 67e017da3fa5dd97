//! WAV and AU headers.
//!
//! The data length in them is ignored. A recorder that streams or crashes leaves it wrong, which
//! libraries take for the end or an error, and metadata after the samples is only a tick of noise.

use std::io::Read;

use super::Error;
use super::pcm::{Encoding, Layout};

/// Bytes of header and metadata allowed before the samples. Cover art fits.
const MAX_HEADER_LEN: usize = 32 << 20;
const WAV_EXTENSIBLE: u32 = 0xFFFE;

/// The rate and layout, if plain samples follow. Every byte taken from `source` goes into `seen`.
pub(super) fn read(source: &mut impl Read, seen: &mut Vec<u8>) -> Result<Option<(u32, Layout)>, Error> {
    source.take(4).read_to_end(seen)?;
    match seen.as_slice() {
        [] => Err(Error::Empty),
        b"RIFF" | b"RF64" | b"BW64" => Header { source, seen, big_endian: false }.wav(),
        b"RIFX" => Header { source, seen, big_endian: true }.wav(),
        b".snd" => Header { source, seen, big_endian: true }.au(),
        _ => Ok(None),
    }
}

fn channel_count(claimed: u32) -> Result<usize, Error> {
    match claimed {
        1..=64 => Ok(claimed as usize),
        _ => Err(Error::Damaged(format!("its header claims {claimed} channels"))),
    }
}

struct Header<'a, R> {
    source: &'a mut R,
    seen: &'a mut Vec<u8>,
    big_endian: bool,
}

impl<R: Read> Header<'_, R> {
    fn wav(&mut self) -> Result<Option<(u32, Layout)>, Error> {
        if !self.bytes(8)?.ends_with(b"WAVE") {
            return Err(Error::NotAudio);
        }
        let mut format = None;
        loop {
            let id = self.bytes(4)?.to_vec();
            let len = self.number(4)? as usize;
            let end = self.seen.len().saturating_add(len).saturating_add(len % 2);
            match id.as_slice() {
                b"data" => {
                    return format
                        .ok_or_else(|| Error::Damaged("its samples come before their format".into()));
                }
                b"fmt " => format = Some(self.wav_format()?),
                _ => {}
            }
            self.bytes(end.saturating_sub(self.seen.len()))?;
        }
    }

    fn wav_format(&mut self) -> Result<Option<(u32, Layout)>, Error> {
        let (mut tag, channels, rate) = (self.number(2)?, channel_count(self.number(2)?)?, self.number(4)?);
        let (_bytes_per_second, frame_len, _bits) = (self.number(4)?, self.number(2)?, self.number(2)?);
        if tag == WAV_EXTENSIBLE {
            self.bytes(8)?;
            tag = self.number(4)?;
        }
        let encoding = match (tag, frame_len as usize / channels) {
            (1, 1) => Encoding::U8,
            (1, 2) => Encoding::I16,
            (1, 3) => Encoding::I24,
            (1, 4) => Encoding::I32,
            (3, 4) => Encoding::F32,
            (3, 8) => Encoding::F64,
            (6, 1) => Encoding::ALaw,
            (7, 1) => Encoding::MuLaw,
            // ADPCM, which Symphonia reads.
            (2 | 17, _) => return Ok(None),
            _ => return Err(Error::UnknownCodec),
        };
        Ok(Some((rate, Layout { encoding, big_endian: self.big_endian, channels })))
    }

    fn au(&mut self) -> Result<Option<(u32, Layout)>, Error> {
        let (data_start, _data_len) = (self.number(4)? as usize, self.number(4)?);
        let encoding = match self.number(4)? {
            1 => Encoding::MuLaw,
            2 => Encoding::I8,
            3 => Encoding::I16,
            4 => Encoding::I24,
            5 => Encoding::I32,
            6 => Encoding::F32,
            7 => Encoding::F64,
            27 => Encoding::ALaw,
            _ => return Err(Error::UnknownCodec),
        };
        let (rate, channels) = (self.number(4)?, channel_count(self.number(4)?)?);
        self.bytes(data_start.saturating_sub(self.seen.len()))?;
        Ok(Some((rate, Layout { encoding, big_endian: true, channels })))
    }

    fn number(&mut self, len: usize) -> Result<u32, Error> {
        let big_endian = self.big_endian;
        let bytes = self.bytes(len)?.iter();
        let append = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
        Ok(if big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    fn bytes(&mut self, len: usize) -> Result<&[u8], Error> {
        let start = self.seen.len();
        if len > MAX_HEADER_LEN - start {
            return Err(Error::Damaged(format!("no samples start in its first {} MB", MAX_HEADER_LEN >> 20)));
        }
        if self.source.take(len as u64).read_to_end(self.seen)? < len {
            return Err(Error::Damaged("it ends inside its header".into()));
        }
        Ok(&self.seen[start..])
    }
}
