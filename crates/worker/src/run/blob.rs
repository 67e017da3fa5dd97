//! A browser file as a seekable reader, fetched a piece at a time.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::{Arc, atomic::AtomicU64, atomic::Ordering::Relaxed};

use js_sys::Uint8Array;
use web_sys::{Blob, FileReaderSync};

/// Each fetch crosses to another process, so they are few and large.
const PIECE_LEN: usize = 1 << 20;
const SMALL_PIECE_LEN: usize = 1 << 16;

struct Pieces {
    blob: Blob,
    position: Arc<AtomicU64>,
}

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position.load(Relaxed) as f64;
        let fetch = || {
            FileReaderSync::new()?
                .read_as_array_buffer(&self.blob.slice_with_f64_and_f64(start, start + buffer.len() as f64)?)
        };
        let piece = fetch().map_err(|_| {
            io::Error::other("the browser has lost access to it, as happens when a file is moved or changed")
        })?;
        let len = piece.byte_length() as usize;
        Uint8Array::new(&piece).copy_to(&mut buffer[..len]);
        self.position.fetch_add(len as u64, Relaxed);
        Ok(len)
    }
}

impl Seek for Pieces {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.blob.size() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.load(Relaxed).checked_add_signed(offset),
        };
        let position = position.ok_or(io::ErrorKind::InvalidInput)?;
        self.position.store(position, Relaxed);
        Ok(position)
    }
}

pub struct BlobSource(BufReader<Pieces>);

/// Tells how far a [`BlobSource`] has been read, after the source has been given away.
pub struct Progress {
    position: Arc<AtomicU64>,
    size: f64,
}

impl Progress {
    /// From 0 to 1.
    pub fn share(&self) -> f32 {
        (self.position.load(Relaxed) as f64 / self.size) as f32
    }
}

impl BlobSource {
    /// For reading from start to end.
    pub fn new(blob: Blob) -> Self {
        Self(BufReader::with_capacity(PIECE_LEN, Pieces { blob, position: Arc::default() }))
    }

    /// For a reader that seeks often, and so would waste most of a large piece.
    pub fn for_seeking(blob: Blob) -> Self {
        Self(BufReader::with_capacity(SMALL_PIECE_LEN, Pieces { blob, position: Arc::default() }))
    }

    pub fn progress(&self) -> Progress {
        let pieces = self.0.get_ref();
        Progress { position: pieces.position.clone(), size: pieces.blob.size() }
    }
}

impl Read for BlobSource {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Seek for BlobSource {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

impl aprs_audio::Source for BlobSource {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.0.get_ref().blob.size() as u64)
    }
}
