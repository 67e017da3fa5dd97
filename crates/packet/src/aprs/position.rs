//! Position reports, whatever their format.

use alloc::string::String;

use super::reader::{Kind, Reader};
use super::writer::{Refusal, Writer};
use super::{Coordinates, Coverage, Frequency, MicEStatus, Symbol, Telemetry, Timestamp, Weather};
use super::{comment, compressed, extension, plain, weather};

/// How a position is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Degrees and minutes that a person can read.
    #[default]
    Plain,
    /// Base 91: shorter, and finer.
    Compressed,
    /// Shortest: half of it rides in the destination address.
    MicE,
    /// A GPS receiver's own sentence. It is read but not written.
    Nmea,
}

/// Where a station or object is, and what is sent along with that.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Position {
    /// How it is written.
    pub format: Format,
    /// The place, or the centre of the area that ambiguity leaves.
    pub coordinates: Coordinates,
    /// Digits left out on purpose, from 0 to 4.
    pub ambiguity: u8,
    /// Whether a `!DAO!` group adds precision.
    pub dao: bool,
    /// What to draw on the map.
    pub symbol: Symbol,
    /// When it was there.
    pub timestamp: Option<Timestamp>,
    /// Whether the station can take messages.
    pub messaging: bool,
    /// Direction of travel, from 1 to 360.
    pub course_deg: Option<f64>,
    /// Speed over the ground.
    pub speed_kmh: Option<f64>,
    /// Height above sea level.
    pub altitude_m: Option<f64>,
    /// How far its radio reaches.
    pub coverage: Option<Coverage>,
    /// Where its operator listens for voice.
    pub frequency: Option<Frequency>,
    /// Measurements, if the symbol is a weather station.
    pub weather: Option<Weather>,
    /// Base-91 telemetry from the comment.
    pub telemetry: Option<Telemetry>,
    /// Mic-E only: the status set on the radio.
    pub status: Option<MicEStatus>,
    /// Mic-E only: the characters around the comment that name the radio, such as `]=`.
    pub device_code: Option<String>,
    /// The text that is left. It may hold a [detail](Self::detail); [`remark`](Self::remark) leaves that out.
    pub comment: String,
}

impl Position {
    pub(super) fn parse(reader: &mut Reader) -> Option<Self> {
        let (timed, messaging, meaning) = match reader.rest()[0] {
            b'!' => (false, false, "a position, from a station that takes no messages"),
            b'=' => (false, true, "a position, from a station that takes messages"),
            b'/' => (true, false, "a timed position, from a station that takes no messages"),
            _ => (true, true, "a timed position, from a station that takes messages"),
        };
        reader.data_type(1, meaning);
        let fix = "add one like 092345z, or start with ! or = instead";
        let timestamp = if timed { Timestamp::parse_before_position(reader, fix) } else { None };
        Some(Self { timestamp, messaging, ..Self::parse_body(reader, None)? })
    }

    /// Old digipeaters put up to 40 characters of their own before the `!`.
    pub(super) fn parse_after_text(reader: &mut Reader) -> Option<Self> {
        let looks_plain = |w: &[u8]| w[0] == b'!' && w[1].is_ascii_digit() && w[5] == b'.';
        let Some(start) = reader.rest().windows(6).take(40).position(looks_plain) else {
            return reader
                .reject("this is not APRS: the first character must give the type, such as > for a status");
        };
        reader.warn("text before the ! of a position is obsolete; move it to the comment");
        reader.take(start, Kind::Text, "Leading text", || "ignored".into());
        Self::parse(reader)
    }

    /// From the latitude on, which objects share. An object's name may have given a frequency.
    pub(super) fn parse_body(reader: &mut Reader, frequency: Option<Frequency>) -> Option<Self> {
        let is_plain = reader.rest().first().is_none_or(|c| c.is_ascii_digit() || *c == b' ');
        let mut position = if is_plain { plain::parse(reader)? } else { compressed::parse(reader)? };
        position.frequency = frequency;
        if position.symbol.is_weather() {
            weather::parse_in_position(reader, &mut position);
        }
        if is_plain && position.weather.is_none() && position.symbol != Symbol::AREA {
            extension::parse_motion(reader, &mut position);
        }
        comment::parse(reader, &mut position);
        Some(position)
    }

    pub(super) fn check_fix(&self, reader: &mut Reader) {
        /// With this symbol, zeros are the specification's way to say that the place is unknown.
        const UNKNOWN: Symbol = Symbol { table: b'\\', code: b'.' };
        if self.coordinates == Coordinates::default() && self.symbol != UNKNOWN {
            reader
                .warn("0°N 0°E is what a GPS gives before its first fix; send no position until it has one");
        }
    }

    pub(super) fn emit(&self, writer: &mut Writer) -> Result<(), Refusal> {
        writer.put(
            ["!", "=", "/", "@"][2 * usize::from(self.timestamp.is_some()) + usize::from(self.messaging)],
        );
        self.timestamp.map_or(Ok(()), |time| time.emit(writer, 7))?;
        self.emit_body(writer)
    }

    pub(super) fn emit_body(&self, writer: &mut Writer) -> Result<(), Refusal> {
        if self.symbol.is_weather() {
            let still = !self.is_moving() && self.coverage.is_none();
            Refusal::unless(
                still,
                "weather symbol",
                "needs the place of course, speed and coverage for the wind",
            )?;
        } else {
            Refusal::unless(
                self.weather.is_none(),
                "symbol",
                "must be the weather station's (/_) to carry weather",
            )?;
        }
        let in_comment = match self.format {
            Format::Plain if self.symbol == Symbol::AREA && self.is_moving() => {
                return Err(Refusal::new("area symbol", "needs the place of course and speed for its shape"));
            }
            Format::Plain => plain::emit(writer, self)?,
            Format::Compressed => compressed::emit(writer, self)?,
            Format::MicE | Format::Nmea => {
                return Err(Refusal::new("format", "must be plain or compressed here"));
            }
        };
        self.weather.as_ref().map_or(Ok(()), |weather| weather.emit_after_wind(writer))?;
        comment::emit(writer, &in_comment)
    }

    pub(super) fn is_moving(&self) -> bool {
        self.course_deg.is_some() || self.speed_kmh.is_some()
    }
}
