//! Splits a text file into lines, however it was saved.

use alloc::{borrow::Cow, string::String, vec::Vec};

use crate::tnc2::MAX_LINE_LEN;

/// A file's bytes without a byte-order mark, and as UTF-8 if they were UTF-16 or UTF-32.
///
/// Anything else stays as it is: packet logs mix UTF-8, Latin-1 and binary from line to line.
pub fn normalise(file: &[u8]) -> Cow<'_, [u8]> {
    let (encoding, mark_len) = Encoding::of(file);
    encoding.decode(&file[mark_len..])
}

/// Whether the first few kilobytes of a file look like text, and not like sound or any other binary format.
///
/// A packet log may hold any byte, so this goes by the share of control characters.
pub fn is_text(head: &[u8]) -> bool {
    const BINARY_MAGIC: [&[u8]; 9] =
        [b"RIFF", b"RIFX", b"RF64", b"FORM", b"OggS", b"fLaC", b"ID3\x02", b"ID3\x03", b"ID3\x04"];
    let text = normalise(head);
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 0x0E..=0x1A | 0x1C..=0x1F | 0x7F);
    let control_count = text.iter().filter(is_control).count();
    let ascii_count = text.iter().filter(|byte| byte.is_ascii()).count();
    let has_magic = BINARY_MAGIC.iter().any(|magic| head.starts_with(magic));
    // A short log of one Mic-E packet has a few control characters.
    !has_magic
        && control_count <= 8 + text.len() / 20
        && 3 * ascii_count >= 2 * text.len().saturating_sub(300)
}

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
    Utf32(fn([u8; 4]) -> u32),
}

impl Encoding {
    /// A file's encoding, and the length of its byte-order mark.
    fn of(file: &[u8]) -> (Self, usize) {
        match file {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Bytes, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Self::Utf32(u32::from_le_bytes), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Self::Utf32(u32::from_be_bytes), 4),
            [0xFF, 0xFE, ..] => (Self::Utf16(u16::from_le_bytes), 2),
            [0xFE, 0xFF, ..] => (Self::Utf16(u16::from_be_bytes), 2),
            // With no mark, the zero half of each ASCII character gives UTF-16 away.
            [1..=255, 0, 1..=255, 0, ..] => (Self::Utf16(u16::from_le_bytes), 0),
            [0, 1..=255, 0, 1..=255, ..] => (Self::Utf16(u16::from_be_bytes), 0),
            _ => (Self::Bytes, 0),
        }
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        let text = match self {
            Self::Bytes => return bytes.into(),
            Self::Utf16(unit) => {
                String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
            }
            Self::Utf32(unit) => {
                let character = |&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
                bytes.as_chunks().0.iter().map(character).collect()
            }
        };
        text.into_bytes().into()
    }

    /// How many of some bytes make whole characters.
    fn whole_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Bytes => bytes.len(),
            Self::Utf16(unit) => {
                let units = bytes.as_chunks().0;
                let ends_in_high_surrogate =
                    units.last().is_some_and(|&last| (0xD800..0xDC00).contains(&unit(last)));
                2 * (units.len() - usize::from(ends_in_high_surrogate))
            }
            Self::Utf32(_) => bytes.len() / 4 * 4,
        }
    }
}

/// Each line that is not blank, with its number from 1. Lines end with LF or CRLF, or with CR in a
/// file that has no LF. Elsewhere a CR may be part of a packet.
pub fn numbered(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let ending = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    (1..).zip(text.split(move |&c| c == ending)).filter_map(|(number, line)| Some((number, trimmed(line)?)))
}

fn trimmed(line: &[u8]) -> Option<&[u8]> {
    // Files that were joined keep their byte-order marks in the middle.
    let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii_start();
    let line = &line[..=line.iter().rposition(|&c| c != b'\r')?];
    // Old DOS editors end a file with Ctrl-Z.
    (line != [0x1A]).then_some(line)
}

/// [`normalise`] and [`numbered`] for text that arrives in pieces, in flat memory.
///
/// A CR ends a line until a piece has had an LF. A line far over [`MAX_LINE_LEN`] is cut, but stays too long to parse.
#[derive(Default)]
pub struct Splitter {
    encoding: Option<Encoding>,
    undecoded: Vec<u8>,
    line: Vec<u8>,
    number: usize,
    has_lf: bool,
    ended_with_cr: bool,
}

impl Splitter {
    /// Takes the next piece, and passes on each line that it completes. An empty piece ends the text.
    pub fn push(&mut self, piece: &[u8], mut on_line: impl FnMut(usize, &[u8])) {
        const LONGEST_MARK: usize = 4;
        let mut bytes = core::mem::take(&mut self.undecoded);
        bytes.extend(piece);
        if self.encoding.is_none() && (bytes.len() >= LONGEST_MARK || piece.is_empty()) {
            let (encoding, mark_len) = Encoding::of(&bytes);
            self.encoding = Some(encoding);
            bytes.drain(..mark_len);
        }
        let Some(encoding) = self.encoding else {
            self.undecoded = bytes;
            return;
        };
        self.undecoded = bytes.split_off(encoding.whole_len(&bytes));
        let text = encoding.decode(&bytes);
        self.has_lf |= text.contains(&b'\n');
        for &byte in text.iter() {
            let ends_line = byte == b'\n' || byte == b'\r' && !self.has_lf;
            let follows_cr = core::mem::replace(&mut self.ended_with_cr, ends_line && byte == b'\r');
            if !ends_line {
                if self.line.len() < 4 * MAX_LINE_LEN {
                    self.line.push(byte);
                }
            } else if !(follows_cr && byte == b'\n') {
                self.end_line(&mut on_line);
            }
        }
        if piece.is_empty() {
            self.end_line(&mut on_line);
        }
    }

    fn end_line(&mut self, on_line: &mut impl FnMut(usize, &[u8])) {
        self.number += 1;
        if let Some(line) = trimmed(&self.line) {
            on_line(self.number, line);
        }
        self.line.clear();
    }
}
