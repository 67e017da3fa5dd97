//! The headers of files of uncompressed samples.
//!
//! The data length in a header is ignored, and samples are read to the end of the file. A recorder that streams or
//! crashes leaves the length wrong, whereas metadata after the samples only adds a moment of noise.

mod aiff;
mod au;
mod caf;
mod reader;
mod wav;

use std::io::Read;

pub(super) use reader::PcmFormat;
use reader::Reader;

use super::Error;

/// `None` unless uncompressed samples follow. Every byte taken from `source` is appended to `seen`, so that a pipe
/// can be handed to another reader from its start.
pub(super) fn read(source: &mut impl Read, seen: &mut Vec<u8>) -> Result<Option<PcmFormat>, Error> {
    source.take(4).read_to_end(seen)?;
    match seen.as_slice() {
        [] => Err(Error::Empty),
        b"RIFF" | b"RF64" | b"BW64" => wav::parse(&mut Reader::new(source, seen, false)),
        b"RIFX" => wav::parse(&mut Reader::new(source, seen, true)),
        b"FORM" => aiff::parse(&mut Reader::new(source, seen, true)),
        b"caff" => caf::parse(&mut Reader::new(source, seen, true)),
        b".snd" => au::parse(&mut Reader::new(source, seen, true)),
        _ => Ok(None),
    }
}
