//! Notices files that were joined in a way that only lets the first be read.

use std::io::{Read, Seek, SeekFrom};

use super::header;

/// More top-level boxes than these make a fragmented MP4, which is not walked to its end.
const MAX_BOXES: usize = 16;

/// Whether another file follows the first, whose samples would be lost. It leaves `source` anywhere.
pub(super) fn has_unreadable_part(source: &mut (impl Read + Seek)) -> bool {
    let Some(start) = bytes_at(source, 0) else { return false };
    match start {
        [b'R', b'I', b'F', b'F', a, b, c, d] => {
            is_out_of_step(source, 8 + u64::from(u32::from_le_bytes([a, b, c, d])))
        }
        [b'F', b'O', b'R', b'M', a, b, c, d] => {
            is_out_of_step(source, 8 + u64::from(u32::from_be_bytes([a, b, c, d])))
        }
        [.., b'f', b't', b'y', b'p'] => has_second_mp4(source),
        _ => false,
    }
}

/// Plain samples are read straight through a second header. That works if they are laid out as before, and the
/// header's length is a whole number of them.
fn is_out_of_step(source: &mut (impl Read + Seek), first_len: u64) -> bool {
    let mut header_at = |start: u64| {
        source.seek(SeekFrom::Start(start)).ok()?;
        let mut seen = Vec::new();
        let format = header::read(source, &mut seen).ok()??;
        Some((format, start + seen.len() as u64))
    };
    let (Some((first, first_start)), Some((second, second_start))) = (header_at(0), header_at(first_len))
    else {
        return false;
    };
    first != second || !second_start.abs_diff(first_start).is_multiple_of(first.layout.frame_len())
}

fn has_second_mp4(source: &mut (impl Read + Seek)) -> bool {
    let mut start = 0;
    for index in 0..MAX_BOXES {
        let Some([a, b, c, d, kind @ ..]) = bytes_at(source, start) else { break };
        let len = u32::from_be_bytes([a, b, c, d]);
        if index > 0 && kind == *b"ftyp" {
            return true;
        } else if len < 8 {
            break;
        }
        start += u64::from(len);
    }
    false
}

fn bytes_at(source: &mut (impl Read + Seek), position: u64) -> Option<[u8; 8]> {
    let mut bytes = [0; 8];
    source.seek(SeekFrom::Start(position)).and_then(|_| source.read_exact(&mut bytes)).ok()?;
    Some(bytes)
}
