//! Cuts joined FLAC or WebM files apart. Symphonia stops at the end of the first, or takes the second for damage.

use std::io::{self, Read};

use memchr::memmem;

/// How a file starts, with enough of its header not to turn up in audio by chance.
#[derive(Clone, Copy)]
pub(super) struct Start(&'static [&'static [u8; START_LEN]]);

impl Start {
    /// Its marker, and the header of its stream information (RFC 9639, 6 and 8.1).
    const FLAC: Self = Self(&[b"fLaC\0\0\0\x22"]);
    /// The EBML header's ID, its usual lengths for WebM and for Matroska, and its version element (RFC 8794, 11.2).
    const MATROSKA: Self = Self(&[b"\x1A\x45\xDF\xA3\x9F\x42\x86\x81", b"\x1A\x45\xDF\xA3\xA3\x42\x86\x81"]);

    /// For a file with these first four bytes. `None` if it need not be cut apart.
    pub fn of(magic: &[u8]) -> Option<Self> {
        [Self::FLAC, Self::MATROSKA].into_iter().find(|start| magic.starts_with(&start.0[0][..4]))
    }
}

const START_LEN: usize = 8;
const READ_LEN: usize = 1 << 14;

/// Reads one part as if it were the whole file.
pub(super) struct Parts {
    source: Box<dyn Read + Send + Sync>,
    start: Start,
    /// Read from the source, and not yet passed on.
    ahead: Vec<u8>,
    /// Whether `ahead` begins with the [`Start`] of the part that is being read.
    is_at_start: bool,
}

impl Parts {
    pub fn new(source: impl Read + Send + Sync + 'static, start: Start) -> Self {
        Self { source: Box::new(source), start, ahead: Vec::new(), is_at_start: true }
    }

    /// Once a part has been read to its end, goes on to the next. Returns false if there is none.
    pub fn next_part(&mut self) -> bool {
        self.is_at_start = self.start.0.iter().any(|start| self.ahead.starts_with(*start));
        self.is_at_start
    }

    /// Reads until `ahead` is longer than a [`Start`]. Returns false if the source has ended.
    fn fill(&mut self) -> io::Result<bool> {
        while self.ahead.len() <= START_LEN {
            let mut piece = [0; READ_LEN];
            match self.source.read(&mut piece)? {
                0 => return Ok(false),
                len => self.ahead.extend(&piece[..len]),
            }
        }
        Ok(true)
    }
}

impl Read for Parts {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The last bytes may be the beginning of a start.
        let undecided_len = if self.fill()? { START_LEN } else { 0 };
        let starts = self.start.0.iter().flat_map(|start| memmem::find_iter(&self.ahead, *start));
        let next_start = starts.filter(|&at| at > 0 || !self.is_at_start).min();
        let len = next_start.unwrap_or(self.ahead.len() - undecided_len).min(buffer.len());
        buffer[..len].copy_from_slice(&self.ahead[..len]);
        self.ahead.drain(..len);
        self.is_at_start &= len == 0;
        Ok(len)
    }
}
