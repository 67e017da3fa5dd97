//! What an APRS packet means: lenient reading, strict writing.
//!
//! Each wire format has a file, with its `parse` and `emit` side by side.
//!
//! ```
//! use aprs_packet::{aprs, tnc2::Packet};
//!
//! let packet = Packet::parse(b"N0CALL>APZ001:!4903.50N/07201.75W-Home")?;
//! let reading = aprs::read(&packet);
//! assert_eq!(reading.payload.position().unwrap().comment, "Home");
//! assert_eq!(reading.payload.emit()?.info, packet.info);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comment;
mod compressed;
mod coordinates;
mod detail;
mod device;
mod extension;
mod frequency;
mod header;
mod message;
mod mic_e;
mod nmea;
mod object;
mod plain;
mod position;
mod reader;
mod status;
mod symbol;
mod telemetry;
mod timestamp;
mod units;
mod weather;
mod writer;

use alloc::{boxed::Box, format, string::String, vec::Vec};

pub(crate) use compressed::ALTITUDE_GROWTH;
pub use coordinates::{Coordinates, CoordinatesError};
pub use detail::{Area, Bearing, Detail, Shape, Storm};
pub use device::Devices;
pub use extension::{Antenna, Coverage};
pub use frequency::Frequency;
pub use message::{Message, MessageBody, canonical};
pub use mic_e::MicEStatus;
pub use object::Object;
pub use position::{Format, Position};
pub use reader::{Field, Kind, Place};
pub use status::Status;
pub use symbol::Symbol;
pub use telemetry::{Definition, Telemetry};
pub use timestamp::Timestamp;
pub use units::{FOOT_M, INCH_MM, KNOT_KMH, MILE_KM};
pub use weather::{Quantity, Weather};
pub use writer::Refusal;

use crate::tnc2::{self, Packet};
use reader::Reader;
use writer::Writer;

/// Our destination address. `APZ` marks experimental software.
pub const TOCALL: &str = "APZSTU";
/// Gateways wrap a packet once. A few more are allowed, but not enough to exhaust the stack.
const MAX_NESTING: usize = 4;

/// The information field of a packet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Payload {
    /// Where the sender is.
    Position(Position),
    /// Where something else is.
    Object(Object),
    /// What the sender is doing.
    Status(Status),
    /// Something for one station, or a bulletin for all.
    Message(Message),
    /// Numbered measurements.
    Telemetry(Telemetry),
    /// Weather with no position.
    Weather {
        /// When it was measured.
        timestamp: Option<Timestamp>,
        /// What was measured.
        weather: Weather,
        /// Whatever follows the measurements.
        comment: String,
    },
    /// A question to all stations, such as `APRS?`.
    Query(String),
    /// What a gateway can do, such as `IGATE,MSG_CNT=2`.
    Capabilities(String),
    /// A packet that a gateway passes on, and what it means.
    ThirdParty(Box<(Packet, Payload)>),
    /// An experimenter's own format.
    UserDefined(String),
    /// Anything else, or a packet too broken to read.
    Unknown(String),
}

/// A packet, understood.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// What it says.
    pub payload: Payload,
    /// Its parts in order, each with its place.
    pub fields: Vec<Field>,
    /// The rules it breaks, each with the fix.
    pub warnings: Vec<String>,
}

/// A payload as it is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Emitted {
    /// [`TOCALL`], except for Mic-E, which keeps the latitude here.
    pub destination: String,
    /// The information field.
    pub info: Vec<u8>,
}

/// Reads any packet, and explains each part.
pub fn read(packet: &Packet) -> Reading {
    read_nested(packet, true, 0)
}

/// The same with no `fields`, which is several times faster.
pub fn skim(packet: &Packet) -> Reading {
    read_nested(packet, false, 0)
}

fn read_nested(packet: &Packet, explain: bool, depth: usize) -> Reading {
    let mut reader = Reader::new(&packet.info, explain);
    let parsed = if packet.is_aprs() { parse(&mut reader, packet, depth) } else { None };
    let payload = parsed.unwrap_or_else(|| Payload::Unknown(reader.give_up()));
    if let Payload::Position(position) = &payload {
        position.check_fix(&mut reader);
    }
    let (mut fields, mut warnings) = reader.finish();
    header::explain(packet, &payload, explain.then_some(&mut fields), &mut warnings);
    Reading { payload, fields, warnings }
}

fn parse(reader: &mut Reader, packet: &Packet, depth: usize) -> Option<Payload> {
    let text = |reader: &mut Reader, kind| {
        reader.data_type(1, kind);
        reader.text("Text")
    };
    Some(match reader.rest() {
        [b'!', b'!', ..] | [b'$', b'U', b'L', b'T', b'W', ..] => weather::parse_ultimeter(reader)?,
        [b'!' | b'=' | b'/' | b'@', ..] => Payload::Position(Position::parse(reader)?),
        [b'`' | b'\'' | 0x1C | 0x1D, ..] => Payload::Position(mic_e::parse(reader, &packet.destination)?),
        [b'$', ..] => Payload::Position(nmea::parse(reader, packet)?),
        [b';' | b')', ..] => Payload::Object(Object::parse(reader)?),
        [b'>', ..] => Payload::Status(Status::parse(reader)),
        [b':', ..] => Payload::Message(Message::parse(reader)?),
        [b'T', b'#', ..] => Payload::Telemetry(Telemetry::parse(reader)?),
        [b'_', ..] => weather::parse_positionless(reader),
        [b'?', ..] => Payload::Query(text(reader, "a query to all stations")),
        [b'<', ..] => Payload::Capabilities(text(reader, "a station's capabilities")),
        [b'{', ..] => Payload::UserDefined(text(reader, "a user-defined format")),
        [b'}', ..] if depth < MAX_NESTING => parse_third_party(reader, depth)?,
        _ => Payload::Position(Position::parse_after_text(reader)?),
    })
}

fn parse_third_party(reader: &mut Reader, depth: usize) -> Option<Payload> {
    reader.data_type(1, "a packet passed on by a gateway");
    let rest = reader.rest();
    let header_len = rest.iter().position(|&c| c == b':').map_or(0, |colon| colon + 1);
    let Ok(mut inner) = Packet::parse(&rest[..header_len]) else {
        return reader
            .reject("a third-party packet must hold a whole packet, like }N0CALL>APRS,TCPIP,GATE*:>Hello");
    };
    if tnc2::is_padded(rest) {
        reader.warn(tnc2::PADDED);
    }
    inner.info = rest[header_len..].to_vec();
    reader.take(header_len, Kind::Address, "Original header", || format!("first sent by {}", inner.source));
    let payload = reader.adopt(read_nested(&inner, reader.explains(), depth + 1));
    Some(Payload::ThirdParty(Box::new((inner, payload))))
}

impl Payload {
    /// The payload itself, or the one that gateways have wrapped.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::ThirdParty(inner) => inner.1.innermost(),
            _ => self,
        }
    }

    /// The position of the sender, or of its object.
    pub fn position(&self) -> Option<&Position> {
        match self.innermost() {
            Self::Position(position) | Self::Object(Object { position, .. }) => Some(position),
            _ => None,
        }
    }

    /// The weather, with or without a position.
    pub fn weather(&self) -> Option<&Weather> {
        match self.innermost() {
            Self::Weather { weather, .. } => Some(weather),
            other => other.position()?.weather.as_ref(),
        }
    }

    /// The telemetry, alone or in a position's comment.
    pub fn telemetry(&self) -> Option<&Telemetry> {
        match self.innermost() {
            Self::Telemetry(telemetry) => Some(telemetry),
            other => other.position()?.telemetry.as_ref(),
        }
    }

    /// Writes the payload, or names the value that does not fit.
    pub fn emit(&self) -> Result<Emitted, Refusal> {
        let mut writer = Writer::default();
        match self {
            Self::Position(position) if position.format == Format::MicE => {
                mic_e::emit(&mut writer, position)?
            }
            Self::Position(position) => position.emit(&mut writer)?,
            Self::Object(object) => object.emit(&mut writer)?,
            Self::Status(status) => status.emit(&mut writer)?,
            Self::Message(message) => message.emit(&mut writer)?,
            Self::Telemetry(telemetry) => telemetry.emit(&mut writer)?,
            Self::Weather { timestamp, weather, comment } => {
                weather::emit_positionless(&mut writer, *timestamp, weather, comment)?;
            }
            Self::Query(_)
            | Self::Capabilities(_)
            | Self::ThirdParty(_)
            | Self::UserDefined(_)
            | Self::Unknown(_) => return Err(Refusal::new("type", "can be read but not written")),
        }
        writer.finish()
    }
}
