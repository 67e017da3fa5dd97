//! Sun's AU. See <https://wiki.multimedia.cx/index.php/Au>.

use std::io::Read;

use super::reader::{PcmFormat, Reader, channel_count};
use crate::read::Error;
use crate::read::pcm::{Encoding, Layout};

pub(super) fn parse(header: &mut Reader<impl Read>) -> Result<Option<PcmFormat>, Error> {
    let data_start = header.number(4)? as usize;
    let _data_len = header.number(4)?;
    let encoding = match header.number(4)? {
        1 => Encoding::MuLaw,
        2 => Encoding::I8,
        3 => Encoding::I16,
        4 => Encoding::I24,
        5 => Encoding::I32,
        6 => Encoding::F32,
        7 => Encoding::F64,
        27 => Encoding::ALaw,
        _ => return Err(Error::UnknownCodec),
    };
    let rate = header.number(4)?;
    let channels = channel_count(header.number(4)?)?;
    header.skip_to(data_start)?;
    Ok(Some(PcmFormat { rate, layout: Layout { encoding, big_endian: true, channels } }))
}
