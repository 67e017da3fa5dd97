//! APRS over LoRa: the compressed frames of APRS 434, and the plain text that deployed trackers send.
//!
//! `docs/lora.md` lists how each gap in the APRS 434 white paper is settled.
//!
//! ```
//! use aprs_packet::{lora, tnc2::Packet};
//!
//! let encoded = lora::encode(&Packet::parse(b"ON4AA-6>APZSTU:>HELLO")?)?;
//! assert_eq!(encoded.bytes, [0x6a, 0x07, 0x0f, 0x20, 0x61, 0x03, 0x68, 0x37, 0x85]);
//! assert_eq!(lora::decode(&encoded.bytes)?.packet.to_string(), "ON4AA-6>APZSTU:>HELLO");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decode;
mod digits;
mod encode;
mod hex;
mod link;
mod weather;

use alloc::{format, string::String, vec::Vec};

pub use decode::{Decoded, Piece, decode};
pub use encode::{Encoded, encode};
pub use hex::from_hex;
pub use link::{Link, packet_error_rate};

use crate::{text, tnc2::Packet};

/// The path that each path code stands for.
pub const PATHS: [&str; 4] = ["", "WIDE2-1", "WIDE1-1,WIDE2-1", "ARISS,WIDE2-1"];
/// The most bytes in any LoRa packet.
pub const MAX_LEN: usize = 255;

const LEGACY_MARK: [u8; 3] = [0x3C, 0xFF, 0x01];
/// The symbol table, latitude, longitude, symbol, course and speed of a compressed APRS position.
const PLACE_LEN: usize = 12;

/// The data type codes.
const GEOLOCATION: u8 = 0;
const STATUS: u8 = 1;
const ITEM: u8 = 2;
const MESSAGE: u8 = 3;

/// The most characters in each kind of text.
const STATUS_LEN: usize = 28;
const ITEM_NAME_LEN: core::ops::RangeInclusive<usize> = 3..=9;
const MESSAGE_LEN: usize = 51;

/// Why a packet cannot become a frame, or a frame a packet, as a clause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn fail<T>(cause: impl Into<String>) -> Result<T, Error> {
    Err(Error(cause.into()))
}

/// A packet as deployed trackers send it: three bytes, and its TNC2 text.
pub fn encode_legacy(packet: &Packet) -> Result<Vec<u8>, Error> {
    if !packet.is_aprs() {
        return fail("it is not an APRS packet");
    }
    let header = format!(
        "{}",
        Packet { path: packet.radio_path().into(), note: None, info: Vec::new(), ..packet.clone() }
    );
    let bytes = [&LEGACY_MARK[..], &text::unescape(header.as_bytes()), &packet.info].concat();
    if bytes.len() > MAX_LEN {
        fail(format!("it takes {} bytes, and LoRa carries {MAX_LEN}", bytes.len()))
    } else {
        Ok(bytes)
    }
}
