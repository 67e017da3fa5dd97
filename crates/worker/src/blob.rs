//! A browser file as a seekable reader, fetched a piece at a time.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::{Arc, atomic::AtomicU64, atomic::Ordering::Relaxed};

use js_sys::Uint8Array;
use web_sys::{Blob, FileReaderSync};

/// Each fetch crosses to another process, so they are few and large.
const PIECE_LEN: usize = 1 << 20;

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
        let piece =
            fetch().map_err(|_| io::Error::other("the browser cannot read it; was it moved or changed?"))?;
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

impl BlobSource {
    /// The reader, and a way to ask what share of the file it has fetched.
    pub fn new(blob: Blob) -> (Self, impl Fn() -> f32) {
        let (position, size) = (Arc::<AtomicU64>::default(), blob.size());
        let reader = BufReader::with_capacity(PIECE_LEN, Pieces { blob, position: position.clone() });
        (Self(reader), move || (position.load(Relaxed) as f64 / size) as f32)
    }

    /// For a reader that hops about, and so would waste most of each piece.
    pub fn for_hopping(blob: Blob) -> Self {
        Self(BufReader::with_capacity(1 << 16, Pieces { blob, position: Arc::default() }))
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
