//! Splits a text file into lines, however it was saved.

use alloc::{borrow::Cow, string::String, vec::Vec};

/// A file's bytes without a byte-order mark, and as UTF-8 if they were UTF-16 or UTF-32.
///
/// Anything else stays as it is: packet logs mix UTF-8, Latin-1 and binary from line to line.
pub fn normalise(file: &[u8]) -> Cow<'_, [u8]> {
    match file {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Cow::Borrowed(rest),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // With no mark, the zero half of each ASCII character gives UTF-16 away.
        [1..=255, 0, 1..=255, 0, ..] => utf16(file, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(file, u16::from_be_bytes),
        _ => Cow::Borrowed(file),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, [u8]> {
    let chars =
        bytes.as_chunks().0.iter().map(|&c| char::from_u32(unit(c)).unwrap_or(char::REPLACEMENT_CHARACTER));
    Cow::Owned(chars.collect::<String>().into_bytes())
}

/// Each line that is not blank, with its number from 1. Lines end with LF or CRLF, or with CR in a
/// file that has no LF. Elsewhere a CR may be part of a packet.
pub fn numbered(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let ending = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = text.split(move |&c| c == ending).map(|line| {
        // Files that were joined keep their byte-order marks in the middle.
        let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii_start();
        &line[..line.iter().rposition(|&c| c != b'\r').map_or(0, |last| last + 1)]
    });
    // Old DOS editors end a file with Ctrl-Z.
    (1..).zip(lines).filter(|(_, line)| !matches!(line, [] | [0x1A]))
}
