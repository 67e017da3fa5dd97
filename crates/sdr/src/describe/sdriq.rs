//! The header of SDRangel's `.sdriq` files. All of its numbers are little-endian.

use super::description::Description;
use crate::Format;

const RATE_OFFSET: usize = 0;
const CENTRE_OFFSET: usize = 4;
const SAMPLE_BITS_OFFSET: usize = 20;
/// The CRC-32 of all the bytes before it.
const CHECKSUM_OFFSET: usize = 28;
const HEADER_LEN: usize = 32;

/// A file that `is_named_so` is read even if its checksum is wrong.
pub(super) fn parse(head: &[u8], is_named_so: bool) -> Option<Description> {
    let word = |offset: usize| Some(u32::from_le_bytes(*head.get(offset..)?.first_chunk()?));
    let has_valid_checksum = word(CHECKSUM_OFFSET)? == crc32fast::hash(&head[..CHECKSUM_OFFSET]);
    if !has_valid_checksum && !is_named_so {
        return None;
    }
    let centre_hz = u64::from_le_bytes(*head[CENTRE_OFFSET..].first_chunk()?);
    Some(Description {
        format: match word(SAMPLE_BITS_OFFSET)? {
            16 => Some(Format::Cs16),
            // Each is padded to four bytes.
            24 => Some(Format::Cs32),
            _ => None,
        },
        rate: word(RATE_OFFSET),
        centre_hz: (centre_hz > 0).then_some(centre_hz as f64),
        start: HEADER_LEN as u64,
        ..Description::default()
    })
}
