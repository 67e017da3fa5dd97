//! Reads the fields of a header, and keeps every byte that it has taken.

use std::io::Read;

use crate::read::Error;
use crate::read::pcm::Layout;

/// Bytes of header and metadata allowed before the samples. Cover art fits.
const MAX_HEADER_LEN: usize = 32 << 20;

/// What a header says of the uncompressed samples that follow it.
#[derive(PartialEq)]
pub(in crate::read) struct PcmFormat {
    pub rate: u32,
    pub layout: Layout,
}

pub(super) fn channel_count(claimed: u32) -> Result<usize, Error> {
    match claimed {
        1..=64 => Ok(claimed as usize),
        _ => Err(Error::Damaged(format!("its header claims {claimed} channels"))),
    }
}

pub(super) struct Reader<'a, R> {
    source: &'a mut R,
    seen: &'a mut Vec<u8>,
    big_endian: bool,
}

impl<'a, R: Read> Reader<'a, R> {
    pub fn new(source: &'a mut R, seen: &'a mut Vec<u8>, big_endian: bool) -> Self {
        Self { source, seen, big_endian }
    }

    pub fn is_big_endian(&self) -> bool {
        self.big_endian
    }

    /// Goes on to a byte of the file, unless that has been passed.
    pub fn skip_to(&mut self, position: usize) -> Result<(), Error> {
        self.bytes(position.saturating_sub(self.seen.len())).map(drop)
    }

    /// Reads the start of a chunk. Returns its ID, and the byte at which the next chunk starts.
    pub fn chunk(&mut self) -> Result<(Vec<u8>, usize), Error> {
        let id = self.bytes(4)?.to_vec();
        let len = self.number(4)? as usize;
        // A chunk of odd length is followed by a byte of padding.
        Ok((id, self.seen.len().saturating_add(len).saturating_add(len % 2)))
    }

    pub fn number(&mut self, len: usize) -> Result<u32, Error> {
        let big_endian = self.big_endian;
        let bytes = self.bytes(len)?.iter();
        let append = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
        Ok(if big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    pub fn bytes(&mut self, len: usize) -> Result<&[u8], Error> {
        let start = self.seen.len();
        if len > MAX_HEADER_LEN - start {
            return Err(Error::Damaged(format!("no samples start in its first {} MB", MAX_HEADER_LEN >> 20)));
        }
        let read_len = self.source.take(len as u64).read_to_end(self.seen)?;
        if read_len < len {
            return Err(Error::Damaged("it ends inside its header".into()));
        }
        Ok(&self.seen[start..])
    }
}
