//! Mic-E: the latitude and some flags in the destination address, the rest in nine bytes.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

use super::plain::Angle;
use super::reader::{Kind, Place, Reader, base91, digits};
use super::writer::{Refusal, Writer, quantise};
use super::{Coordinates, Devices, Format, KNOT_KMH, Position, Symbol, Telemetry, comment, extension};
use crate::text;

const LONGITUDE: Range<usize> = 0..3;
const MOTION: Range<usize> = 3..6;
const CODE: usize = 6;
const TABLE: usize = 7;
/// Added to every number, to lift it out of most control characters.
const OFFSET: u8 = 28;
/// Altitudes count from 10 km below the sea.
const DEPTH_M: i32 = 10_000;

/// The status that a Mic-E radio sends in three bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MicEStatus {
    /// From 0 (off duty) to 6 (priority).
    Standard(u8),
    /// From 0 to 6, with meanings agreed locally.
    Custom(u8),
    /// It sets off alarms at receiving stations.
    Emergency,
}

impl fmt::Display for MicEStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; 7] =
            ["off duty", "en route", "in service", "returning", "committed", "special", "priority"];
        match *self {
            Self::Standard(n) => f.write_str(NAMES.get(usize::from(n)).unwrap_or(&"unknown")),
            Self::Custom(n) => write!(f, "custom {n}"),
            Self::Emergency => f.write_str("emergency"),
        }
    }
}

/// A destination character's digit (a space if hidden) and its flag.
fn split(c: u8) -> Option<(u8, bool)> {
    match c {
        b'0'..=b'9' => Some((c, false)),
        b'A'..=b'J' => Some((c - b'A' + b'0', true)),
        b'P'..=b'Y' => Some((c - b'P' + b'0', true)),
        b'K' | b'L' | b'Z' => Some((b' ', c != b'L')),
        _ => None,
    }
}

pub(super) fn parse(reader: &mut Reader, destination: &str) -> Option<Position> {
    reader.data_type(1, "a Mic-E position");
    let address =
        destination.as_bytes().first_chunk::<6>().filter(|chars| chars.iter().all(|&c| split(c).is_some()));
    let Some(address) = address else {
        return reader.reject("a Mic-E destination must be six characters that encode the latitude");
    };
    let is_in_range = |bytes: &&[u8]| {
        matches!(bytes, [38..=127, 38..=97, ..]) && bytes[..CODE].iter().all(|c| (OFFSET..0x80).contains(c))
    };
    let Some(bytes) = reader.rest().get(..=TABLE).filter(is_in_range) else {
        return reader
            .reject("the Mic-E data is damaged; something on the way dropped its unprintable bytes");
    };
    let parts = address.map(|c| split(c).unwrap_or_default());
    let [a, b, c, north, far, west] = parts.map(|(_, flag)| flag);
    let ambiguity = parts.iter().rev().take(4).take_while(|(digit, _)| *digit == b' ').count() as u8;
    let number = digits(&parts.map(|(digit, _)| digit.max(b'0')))?;
    let latitude = Angle::centre(number / 10_000, number % 10_000, ambiguity, !north);

    let value = |at: usize| u32::from(bytes[at] - OFFSET);
    let degrees = match value(0) + if far { 100 } else { 0 } {
        degrees @ 180..190 => degrees - 80,
        degrees @ 190..200 => degrees - 190,
        degrees => degrees,
    };
    let longitude = Angle::centre(degrees, value(1) % 60 * 100 + value(2), ambiguity, west);
    let Some(coordinates) = Coordinates::new(latitude, longitude).ok().filter(|_| number % 10_000 < 6000)
    else {
        return reader.reject("the latitude in the Mic-E destination is impossible");
    };
    let status = match 7 - (u8::from(a) << 2 | u8::from(b) << 1 | u8::from(c)) {
        7 => MicEStatus::Emergency,
        n if address[..3].iter().any(|c| (b'A'..=b'K').contains(c)) => MicEStatus::Custom(n),
        n => MicEStatus::Standard(n),
    };
    reader.note_at(Place::Destination, Kind::Position, "Latitude and status", || {
        format!("{latitude:.5}° and \"{status}\": each character is one digit and one flag")
    });
    reader.note(LONGITUDE, Kind::Position, "Longitude", || {
        format!("{longitude:.5}°: degrees, minutes and hundredths, each plus 28")
    });

    let symbol = Symbol::parse(reader, (TABLE, bytes[TABLE]), CODE);
    let mut position = Position {
        format: Format::MicE,
        coordinates,
        ambiguity,
        symbol,
        status: Some(status),
        ..Position::default()
    };
    let (knots, course) = ((value(3) * 10 + value(4) / 10) % 800, (value(4) % 10 * 100 + value(5)) % 400);
    position.speed_kmh = Some(f64::from(knots) * KNOT_KMH);
    position.course_deg = (1..=360).contains(&course).then_some(course.into());
    reader.note(MOTION, Kind::Measurement, "Course and speed", || extension::describe_motion(&position));
    reader.skip(TABLE + 1);
    parse_tail(reader, &mut position);
    Some(position)
}

/// The first units' telemetry: channels 1 and 3 or all five in hexadecimal, or five bytes. Its flags now name radios.
fn parse_telemetry(reader: &mut Reader) -> Option<Telemetry> {
    let (&flag, rest) = reader.rest().split_first()?;
    let hex = rest
        .split(|&c| c == b' ')
        .next()
        .filter(|hex| hex.iter().all(|c| matches!(c, b'0'..=b'9' | b'A'..=b'F')));
    let pair = |at: usize| {
        Some(f64::from(u8::from_str_radix(str::from_utf8(hex?.get(at..at + 2)?).ok()?, 16).ok()?))
    };
    let (len, values) = match (flag, hex.map(<[u8]>::len)) {
        (0x1D, _) => (5, rest.first_chunk::<5>()?.map(|byte| Some(f64::from(byte)))),
        _ if !Devices::mic_e_suffix(flag, rest).is_empty() => return None,
        (b'`' | b'\'', Some(4)) => (4, [pair(0), None, pair(2), None, None]),
        (b'`' | b'\'', Some(10)) => (10, [0, 2, 4, 6, 8].map(pair)),
        _ => return None,
    };
    reader.take(1 + len, Kind::Measurement, "Telemetry", || {
        format!("the channels read {:?}", values.iter().flatten().collect::<Vec<_>>())
    });
    reader.warn("Mic-E's own telemetry is obsolete; send it in base 91 between bars");
    Some(Telemetry { values, ..Telemetry::default() })
}

fn parse_tail(reader: &mut Reader, position: &mut Position) {
    position.telemetry = parse_telemetry(reader);
    drop_padding(reader);
    if let [prefix @ (b'>' | b']' | b'`' | b'\''), rest @ ..] = reader.rest() {
        let suffix = Devices::mic_e_suffix(*prefix, rest);
        let code = text::decode(&[&[*prefix], suffix].concat());
        let name = || String::from(Devices::default().by_mic_e_code(&code).unwrap_or("the kind of radio"));
        reader.take(1, Kind::Framing, "Device", name);
        if !suffix.is_empty() {
            reader.take_last(suffix.len(), Kind::Framing, "Device", name);
        }
        (position.messaging, position.device_code) = (*prefix != b'\'', Some(code));
    }
    drop_padding(reader);
    let altitude = |rest: &[u8]| base91(rest.get(..4)?.strip_suffix(b"}")?);
    // The first Mic-E units have a space where later ones name themselves.
    let spaced = usize::from(reader.rest().starts_with(b" "));
    if let Some(height) = altitude(&reader.rest()[spaced..]) {
        let metres = *position.altitude_m.insert(f64::from(height as i32 - DEPTH_M));
        reader.take(spaced + 4, Kind::Measurement, "Altitude", || {
            format!("{metres} m, in base 91 from 10 km below the sea")
        });
    }
    comment::parse(reader, position);
}

/// A TM-D710 fills its comment with 0xFF, at times after a 0x00 or 0x0F.
fn drop_padding(reader: &mut Reader) {
    let len = reader.rest().iter().rev().take_while(|c| matches!(c, 0xFF | 0x00 | 0x0F)).count();
    if reader.rest()[reader.rest().len() - len..].contains(&0xFF) {
        reader.take_last(len, Kind::Framing, "Padding", || "not text".into());
        reader
            .warn("the comment is padded with 0xff, which is not text; it is a fault of the Kenwood TM-D710");
    }
}

pub(super) fn emit(writer: &mut Writer, position: &Position) -> Result<(), Refusal> {
    Refusal::unless(position.timestamp.is_none(), "time", "cannot be sent in Mic-E")?;
    Refusal::unless(position.weather.is_none(), "weather", "cannot be sent in Mic-E")?;
    let [latitude, longitude] = Angle::both(position)?;
    Refusal::unless(longitude.degrees < 180, "longitude", "must be under 180 degrees in Mic-E")?;
    let (number, custom) = match position.status.unwrap_or(MicEStatus::Standard(0)) {
        MicEStatus::Standard(n @ ..7) => (n, false),
        MicEStatus::Custom(n @ ..7) => (n, true),
        MicEStatus::Emergency => (7, false),
        _ => return Err(Refusal::new("status", "must be from 0 to 6")),
    };
    let far = !(10..100).contains(&longitude.degrees);
    let flags =
        [number & 4 == 0, number & 2 == 0, number & 1 == 0, !latitude.negative, far, longitude.negative];
    let character = |(i, (digit, flag)): (usize, (u8, bool))| {
        let digit = if i + usize::from(position.ambiguity) >= 6 { 10 } else { digit - b'0' };
        char::from(match (flag, custom && i < 3) {
            (true, true) => b'A' + digit,
            (true, false) => b'P' + digit,
            (false, _) => b"0123456789L"[usize::from(digit)],
        })
    };
    let digits = format!("{:02}{:04}", latitude.degrees, latitude.hundredths);
    writer.destination = Some(digits.bytes().zip(flags).enumerate().map(character).collect());

    // Small numbers have a second spelling, which keeps them printable.
    let degrees = match longitude.degrees {
        degrees @ ..10 => degrees + 90,
        degrees @ 100..110 => degrees - 20,
        degrees => degrees % 100,
    };
    let minutes = longitude.hundredths / 100;
    let knots = quantise("speed", position.speed_kmh.unwrap_or(0.0), (KNOT_KMH, "km/h"), 0..=799)? as u32;
    let course = extension::course(position)? + 400;
    let tens = knots / 10 + if knots < 190 { 80 } else { 0 };
    let numbers = [
        degrees,
        minutes + if minutes < 10 { 60 } else { 0 },
        longitude.hundredths % 100,
        tens,
        knots % 10 * 10 + course / 100,
        course % 100,
    ];
    let [table, code] = position.symbol.checked()?;
    writer.put('`');
    writer.bytes(numbers.map(|number| number as u8 + OFFSET).into_iter().chain([code, table]));

    let mut device =
        position.device_code.as_deref().unwrap_or(if position.messaging { "`" } else { "'" }).chars();
    writer.put(device.next().unwrap_or('\''));
    if let Some(metres) = position.altitude_m {
        writer.base91((quantise("altitude", metres, (1.0, "m"), -DEPTH_M..=700_000)? + DEPTH_M) as u32, 3);
        writer.put('}');
    }
    comment::emit(writer, &Position { altitude_m: None, ..position.clone() })?;
    writer.put(device.as_str());
    Ok(())
}
