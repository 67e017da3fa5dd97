//! Hexadecimal as people copy it from logs and source code.

use alloc::{format, vec::Vec};

use super::{Error, MAX_LEN, fail};
use crate::text;

/// Takes either case, with or without `0x` or `\x`, and with spaces, commas, colons, dashes or brackets between.
pub fn from_hex(hex: &str) -> Result<Vec<u8>, Error> {
    if hex.len() > 16 * MAX_LEN {
        return fail(format!("it is too long; LoRa carries {MAX_LEN} bytes"));
    }
    let (spaced, mut bytes) =
        (hex.to_ascii_lowercase().replace("\\x", " 0x").replace("0x", " 0x"), Vec::new());
    for word in
        spaced.split(|c: char| c.is_whitespace() || ",:;-[]{}".contains(c)).filter(|word| !word.is_empty())
    {
        let digits =
            word.strip_prefix("0x").unwrap_or(word).chars().map(|c| c.to_digit(16).map(|digit| digit as u8));
        match digits.collect::<Option<Vec<u8>>>().as_deref() {
            // Arduino prints a byte under 16 with one digit.
            Some(&[low]) => bytes.push(low),
            Some(digits @ [_, ..]) if digits.len().is_multiple_of(2) => {
                bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]))
            }
            Some([_, ..]) => return fail("there is an odd number of hexadecimal digits"),
            _ => return fail(format!("\"{:.20}\" is not hexadecimal", text::escape(word.as_bytes()))),
        }
    }
    if bytes.len() > MAX_LEN {
        fail(format!("it has {} bytes, and LoRa carries {MAX_LEN}", bytes.len()))
    } else {
        Ok(bytes)
    }
}
