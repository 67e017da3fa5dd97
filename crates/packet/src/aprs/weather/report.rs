//! `220/004g005t077r000h50b09900`: weather after a position's symbol, or after `_` and a date.
//!
//! APRS Protocol Reference 1.2, chapter 12, "Complete Weather Reports with Timestamp and Position" and
//! "Positionless Weather Reports".

use alloc::string::String;

use super::fields;
use super::measurements::Weather;
use super::quantity::{Quantity, Quantity::*};
use crate::aprs::motion::{self, CourseAndSpeed};
use crate::aprs::position::{Format, Position};
use crate::aprs::reader::Reader;
use crate::aprs::refusal::{Refusal, Requirement};
use crate::aprs::subject::Subject;
use crate::aprs::syntax::decimal;
use crate::aprs::timestamp::Timestamp;
use crate::aprs::units::KNOT_KMH;
use crate::aprs::violation::Rule;
use crate::aprs::writer::{Writer, quantise};

/// After a weather symbol, what would be course and speed is the wind, still in knots.
pub(in crate::aprs) fn parse_in_position(reader: &mut Reader, position: &mut Position) {
    let mut weather = Weather::default();
    let unread_before = reader.rest().len();
    let mut has_wind = position.format == Format::Compressed && !reader.rest().starts_with(b"c");
    weather.set(WindDirection, position.course_deg.take());
    weather.set(WindSpeed, position.speed_kmh.take());
    // Some stations write dashes for dots.
    let extension = reader.rest().first_chunk::<{ CourseAndSpeed::LEN }>();
    let dotted = extension.map(|wind| wind.map(|c| if c == b'-' { b'.' } else { c }));
    if let Some(wind) = dotted.and_then(|wind| CourseAndSpeed::parse(&wind)) {
        if dotted.as_ref() != extension {
            reader.warn(Rule::DashedWind);
        }
        weather.take_field(reader, 3, WindDirection, wind.degrees.map(f64::from));
        weather.take_field(reader, 4, WindSpeed, wind.knots.map(|knots| f64::from(knots) * KNOT_KMH));
        has_wind = true;
    } else if let Some(wind) = MisprintedWind::parse(reader.rest()) {
        reader.warn(Rule::WindWidth);
        weather.take_field(reader, wind.direction_len, WindDirection, wind.degrees);
        weather.take_field(reader, wind.speed_len, WindSpeed, wind.knots.map(|knots| knots * KNOT_KMH));
        has_wind = true;
    } else if reader.rest().starts_with(b"PHG") && reader.rest().get("PHG5132220".len()) == Some(&b'/') {
        reader.warn(Rule::CoverageBeforeWind);
    }
    fields::parse(reader, &mut weather, has_wind);
    let has_weather = reader.rest().len() < unread_before || weather != Weather::default();
    position.weather = has_weather.then_some(weather);
}

/// `90/12`: a wind whose numbers have other than three digits. Only a field after it shows that it is no comment.
struct MisprintedWind {
    direction_len: usize,
    degrees: Option<f64>,
    /// With the slash.
    speed_len: usize,
    knots: Option<f64>,
}

impl MisprintedWind {
    const LONGEST_NUMBER: usize = 5;

    fn parse(bytes: &[u8]) -> Option<Self> {
        let number_len = |bytes: &[u8]| {
            let is_numeric = |c: &&u8| c.is_ascii_digit() || b". ".contains(c);
            bytes.iter().take(Self::LONGEST_NUMBER).take_while(is_numeric).count()
        };
        let (direction, rest) = bytes.split_at(number_len(bytes));
        let rest = rest.strip_prefix(b"/")?;
        let (speed, rest) = rest.split_at(number_len(rest));
        if direction.is_empty() && speed.is_empty() {
            return None;
        }
        fields::well_formed(rest)?;
        Some(Self {
            direction_len: direction.len(),
            degrees: decimal(direction.trim_ascii()).filter(|&degrees| degrees <= 360.0),
            speed_len: 1 + speed.len(),
            knots: decimal(speed.trim_ascii()).filter(|&knots| knots <= 360.0),
        })
    }
}

pub(in crate::aprs) struct Positionless {
    pub timestamp: Option<Timestamp>,
    pub weather: Weather,
    pub comment: String,
}

pub(in crate::aprs) fn parse_positionless(reader: &mut Reader) -> Positionless {
    reader.data_type(1, "weather without a position");
    let timestamp = Timestamp::parse(reader, Timestamp::DATE_LEN);
    let mut weather = Weather::default();
    fields::parse(reader, &mut weather, false);
    Positionless { timestamp, weather, comment: reader.text("Comment") }
}

pub(in crate::aprs) fn emit_positionless(
    writer: &mut Writer,
    time: Option<Timestamp>,
    weather: &Weather,
    comment: &str,
) -> Result<(), Refusal> {
    writer.put('_');
    time.ok_or(Refusal::new(Subject::Time, Requirement::WeatherTime))?.emit(writer, Timestamp::DATE_LEN)?;
    emit_field(writer, weather, "c", WindDirection)?;
    emit_field(writer, weather, "s", WindSpeed)?;
    emit_after_wind(writer, weather)?;
    writer.put(if comment.is_empty() { "" } else { " " });
    writer.comment(comment)
}

/// `220/004`, in the place of course and speed and so in knots.
pub(in crate::aprs) fn emit_wind(writer: &mut Writer, weather: &Weather) -> Result<(), Refusal> {
    emit_field(writer, weather, "", WindDirection)?;
    motion::emit_knots(writer, Subject::Measurement(WindSpeed), weather.get(WindSpeed))
}

/// Gust and temperature are always written, as dots if need be.
pub(in crate::aprs) fn emit_after_wind(writer: &mut Writer, weather: &Weather) -> Result<(), Refusal> {
    for quantity in Quantity::ALL {
        let is_wind = matches!(quantity, WindDirection | WindSpeed);
        let is_required = matches!(quantity, Gust | Temperature);
        if is_required || !is_wind && weather.get(quantity).is_some() {
            emit_field(writer, weather, &String::from(char::from(quantity.wire().letter)), quantity)?;
        }
    }
    Ok(())
}

fn emit_field(
    writer: &mut Writer,
    weather: &Weather,
    letter: &str,
    quantity: Quantity,
) -> Result<(), Refusal> {
    let wire = quantity.wire();
    let width = wire.width;
    let Some(value) = weather.get(quantity) else {
        writer.put(format_args!("{letter}{}", ".".repeat(width)));
        return Ok(());
    };
    let count = quantise(Subject::Measurement(quantity), value, wire.step, wire.steps)?;
    match quantity {
        // The count is of Fahrenheit degrees from 0 °C.
        Temperature => writer.put(format_args!("{letter}{:0width$}", count + 32)),
        Humidity => writer.put(format_args!("{letter}{:0width$}", count % 100)),
        Luminosity if count >= 1000 => writer.put(format_args!("l{:0width$}", count - 1000)),
        _ => writer.put(format_args!("{letter}{count:0width$}")),
    }
    Ok(())
}
