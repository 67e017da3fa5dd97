//! CAF. See Apple's "Core Audio Format Specification 1.0".

use std::io::Read;

use super::reader::{PcmFormat, Reader, channel_count};
use crate::read::Error;
use crate::read::pcm::{Encoding, Layout};

const IS_FLOAT: u32 = 1;
const IS_LITTLE_ENDIAN: u32 = 2;

pub(super) fn parse(header: &mut Reader<impl Read>) -> Result<Option<PcmFormat>, Error> {
    let _version_and_flags = header.number(4)?;
    // The description comes first.
    let _id_and_len = header.bytes(12)?;
    let Some(format) = parse_format(header)? else { return Ok(None) };
    loop {
        let id = header.bytes(4)?.to_vec();
        let _high_half_of_len = header.number(4)?;
        let len = header.number(4)?;
        if id == b"data" {
            let _edit_count = header.number(4)?;
            return Ok(Some(format));
        }
        header.bytes(len as usize)?;
    }
}

fn parse_format(header: &mut Reader<impl Read>) -> Result<Option<PcmFormat>, Error> {
    let rate =
        f64::from_bits(u64::from(header.number(4)?) << 32 | u64::from(header.number(4)?)).round() as u32;
    if header.bytes(4)? != b"lpcm" {
        return Ok(None);
    }
    let flags = header.number(4)?;
    let frame_len = header.number(4)? as usize;
    let _frames_per_packet = header.number(4)?;
    let channels = channel_count(header.number(4)?)?;
    let _bits_per_sample = header.number(4)?;
    let encoding = match (flags & IS_FLOAT != 0, frame_len / channels) {
        (false, 1) => Encoding::I8,
        (false, 2) => Encoding::I16,
        (false, 3) => Encoding::I24,
        (false, 4) => Encoding::I32,
        (true, 4) => Encoding::F32,
        (true, 8) => Encoding::F64,
        _ => return Ok(None),
    };
    Ok(Some(PcmFormat {
        rate,
        layout: Layout { encoding, big_endian: flags & IS_LITTLE_ENDIAN == 0, channels },
    }))
}
