//! Makes a frame of whatever a student types.

use aprs_packet::aprs::TOCALL;
use aprs_packet::ax25::Frame;

/// The most that APRS puts in a packet. It keeps every figure quick.
const MAX_INFO_LEN: usize = 256;

/// Some text does not fit. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("That is {len} bytes, and there is room for {most}.")]
#[non_exhaustive]
pub struct TooLong {
    /// How long it is.
    pub len: usize,
    /// How long it may be.
    pub most: usize,
}

impl TooLong {
    pub(crate) fn check(len: usize, most: usize) -> Result<(), Self> {
        if len > most { Err(Self { len, most }) } else { Ok(()) }
    }
}

/// The frame for some typing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TypedPacket {
    /// What is sent.
    pub frame: Frame,
    /// Whether the typing was no packet, and is sent byte for byte as a status.
    pub is_plain_text: bool,
}

impl TypedPacket {
    /// Text is a packet only if that reads back exactly as it was typed, so nothing is ever changed on the way.
    pub fn read(text: &str) -> Result<Self, TooLong> {
        let Some(frame) = text.parse::<Frame>().ok().filter(|frame| frame.to_string() == text) else {
            return Ok(Self { frame: Self::status(text.as_bytes())?, is_plain_text: true });
        };
        TooLong::check(frame.info.len(), MAX_INFO_LEN)?;
        Ok(Self { frame, is_plain_text: false })
    }

    /// A status from the example callsign.
    pub fn status(text: &[u8]) -> Result<Frame, TooLong> {
        TooLong::check(text.len(), MAX_INFO_LEN - 1)?;
        Ok(status_from("N0CALL", text))
    }
}

pub(crate) fn status_from(source: &str, text: &[u8]) -> Frame {
    let [source, destination] =
        [source, TOCALL].map(|callsign| callsign.parse().expect("our callsigns are valid"));
    Frame::ui(source, destination, &[], &[b">", text].concat())
}
