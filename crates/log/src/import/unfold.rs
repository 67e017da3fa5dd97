//! Breaks a JSON array that has been saved on one line into a line for each object.

use std::borrow::Cow;

/// Takes a log piece by piece, before it is split into lines. Any other log passes through unchanged.
#[derive(Default)]
pub struct Unfolder {
    /// `None` until the first piece has been seen.
    is_array: Option<bool>,
    /// How many brackets and braces are open.
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Unfolder {
    /// The next piece, with any line breaks added.
    pub fn push<'a>(&mut self, piece: &'a [u8]) -> Cow<'a, [u8]> {
        let starts_array = || piece.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(piece).starts_with(b"[{\"");
        if !*self.is_array.get_or_insert_with(starts_array) {
            return piece.into();
        }
        let mut unfolded = Vec::with_capacity(piece.len());
        for &byte in piece {
            match byte {
                _ if self.is_escaped => self.is_escaped = false,
                b'\\' if self.is_in_string => self.is_escaped = true,
                b'"' => self.is_in_string ^= true,
                _ if self.is_in_string => {}
                b'{' | b'[' => {
                    if self.depth == 1 {
                        unfolded.push(b'\n');
                    }
                    self.depth += 1;
                }
                b'}' | b']' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            unfolded.push(byte);
        }
        unfolded.into()
    }
}
