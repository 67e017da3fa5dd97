//! Cuts joined FLAC files apart. Symphonia takes a second file's frames for damage, since their numbers start again.

use std::io::{self, Read};

use memchr::memmem;

/// How a FLAC file starts: its marker, and the header of its stream information (RFC 9639, 6 and 8.1).
const START: &[u8] = b"fLaC\0\0\0\x22";
const READ_LEN: usize = 1 << 14;

/// Reads one part as if it were the whole file.
pub(super) struct FlacParts {
    source: Box<dyn Read + Send + Sync>,
    /// Read from the source, and not yet passed on.
    ahead: Vec<u8>,
    /// Whether `ahead` begins with the [`START`] of the part that is being read.
    is_at_start: bool,
}

impl FlacParts {
    pub fn new(source: impl Read + Send + Sync + 'static) -> Self {
        Self { source: Box::new(source), ahead: Vec::new(), is_at_start: true }
    }

    /// Once a part has been read to its end, goes on to the next. Returns false if there is none.
    pub fn next_part(&mut self) -> bool {
        self.is_at_start = self.ahead.starts_with(START);
        self.is_at_start
    }

    /// Reads until `ahead` is longer than a [`START`]. Returns false if the source has ended.
    fn fill(&mut self) -> io::Result<bool> {
        while self.ahead.len() <= START.len() {
            let mut piece = [0; READ_LEN];
            match self.source.read(&mut piece)? {
                0 => return Ok(false),
                len => self.ahead.extend(&piece[..len]),
            }
        }
        Ok(true)
    }
}

impl Read for FlacParts {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The last bytes may be the beginning of a start.
        let undecided_len = if self.fill()? { START.len() } else { 0 };
        let next_start = memmem::find_iter(&self.ahead, START).find(|&at| at > 0 || !self.is_at_start);
        let len = next_start.unwrap_or(self.ahead.len() - undecided_len).min(buffer.len());
        buffer[..len].copy_from_slice(&self.ahead[..len]);
        self.ahead.drain(..len);
        self.is_at_start &= len == 0;
        Ok(len)
    }
}
