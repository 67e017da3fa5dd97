//! WAV. See "WAVE Format Chunk" in IBM's OS/2 multimedia reference, and "WAVE Chunk Descriptions" in Microsoft's
//! Multimedia Development Kit. RF64 and BW64 differ in having 64-bit lengths, so they need no code of their own.

use std::io::Read;

use super::reader::{PcmFormat, Reader, channel_count};
use crate::read::Error;
use crate::read::pcm::{Encoding, Layout};

// The format tags of WAV.
const WAV_PCM: u32 = 1;
const WAV_MS_ADPCM: u32 = 2;
const WAV_FLOAT: u32 = 3;
const WAV_A_LAW: u32 = 6;
const WAV_MU_LAW: u32 = 7;
const WAV_IMA_ADPCM: u32 = 17;
const WAV_EXTENSIBLE: u32 = 0xFFFE;

pub(super) fn parse(header: &mut Reader<impl Read>) -> Result<Option<PcmFormat>, Error> {
    let length_and_form = header.bytes(8)?;
    if !length_and_form.ends_with(b"WAVE") {
        return Err(Error::NotAudio);
    }
    let mut format = None;
    loop {
        let (id, end) = header.chunk()?;
        match id.as_slice() {
            b"data" => {
                return format.ok_or_else(|| Error::Damaged("its samples come before their format".into()));
            }
            b"fmt " => format = Some(parse_format(header)?),
            _ => {}
        }
        header.skip_to(end)?;
    }
}

fn parse_format(header: &mut Reader<impl Read>) -> Result<Option<PcmFormat>, Error> {
    let mut tag = header.number(2)?;
    let channels = channel_count(header.number(2)?)?;
    let rate = header.number(4)?;
    let _bytes_per_second = header.number(4)?;
    let frame_len = header.number(2)?;
    let _bits_per_sample = header.number(2)?;
    if tag == WAV_EXTENSIBLE {
        // The real tag starts the sub-format's GUID, after the extension's size, valid bits and channel mask.
        header.bytes(8)?;
        tag = header.number(4)?;
    }
    let encoding = match (tag, frame_len as usize / channels) {
        (WAV_PCM, 1) => Encoding::U8,
        (WAV_PCM, 2) => Encoding::I16,
        (WAV_PCM, 3) => Encoding::I24,
        (WAV_PCM, 4) => Encoding::I32,
        (WAV_FLOAT, 4) => Encoding::F32,
        (WAV_FLOAT, 8) => Encoding::F64,
        (WAV_A_LAW, 1) => Encoding::ALaw,
        (WAV_MU_LAW, 1) => Encoding::MuLaw,
        // Symphonia reads these.
        (WAV_MS_ADPCM | WAV_IMA_ADPCM, _) => return Ok(None),
        _ => return Err(Error::UnknownCodec),
    };
    Ok(Some(PcmFormat { rate, layout: Layout { encoding, big_endian: header.is_big_endian(), channels } }))
}
