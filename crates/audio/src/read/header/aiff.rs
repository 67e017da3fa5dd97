//! AIFF and AIFF-C. See Apple's "Audio Interchange File Format" 1.3, and its draft of AIFF-C.

use std::io::Read;

use super::reader::{PcmFormat, Reader, channel_count};
use crate::read::Error;
use crate::read::pcm::{Encoding, Layout};

pub(super) fn parse(header: &mut Reader<impl Read>) -> Result<Option<PcmFormat>, Error> {
    let is_aifc = match header.bytes(8)? {
        [.., b'A', b'I', b'F', b'F'] => false,
        [.., b'A', b'I', b'F', b'C'] => true,
        _ => return Err(Error::NotAudio),
    };
    let mut format = None;
    loop {
        let (id, end) = header.chunk()?;
        match id.as_slice() {
            b"SSND" => {
                let padding_len = header.number(4)? as usize;
                let _block_size = header.number(4)?;
                header.bytes(padding_len)?;
                return Ok(format);
            }
            b"COMM" => format = parse_format(header, is_aifc)?,
            _ => {}
        }
        header.skip_to(end)?;
    }
}

fn parse_format(header: &mut Reader<impl Read>, is_aifc: bool) -> Result<Option<PcmFormat>, Error> {
    /// The rate is an 80-bit float. With this exponent, the top half of its mantissa counts whole hertz.
    const WHOLE_HERTZ_EXPONENT: u32 = 16_383 + 31;
    let channels = channel_count(header.number(2)?)?;
    let _frame_count = header.number(4)?;
    let sample_len = header.number(2)?.div_ceil(8);
    let exponent = header.number(2)?;
    let mantissa = header.number(4)?;
    let _fraction = header.number(4)?;
    let rate = mantissa.checked_shr(WHOLE_HERTZ_EXPONENT.wrapping_sub(exponent)).unwrap_or(0);
    let compression = if is_aifc { header.bytes(4)?.to_ascii_lowercase() } else { b"none".into() };
    let encoding = match (compression.as_slice(), sample_len) {
        (b"none" | b"twos" | b"sowt", 1) => Encoding::I8,
        (b"none" | b"twos" | b"sowt", 2) => Encoding::I16,
        (b"none" | b"twos" | b"sowt", 3) | (b"in24", _) => Encoding::I24,
        (b"none" | b"twos" | b"sowt", 4) | (b"in32", _) => Encoding::I32,
        (b"raw ", 1) => Encoding::U8,
        (b"fl32", _) => Encoding::F32,
        (b"fl64", _) => Encoding::F64,
        (b"ulaw", _) => Encoding::MuLaw,
        (b"alaw", _) => Encoding::ALaw,
        _ => return Ok(None),
    };
    Ok(Some(PcmFormat { rate, layout: Layout { encoding, big_endian: compression != b"sowt", channels } }))
}
