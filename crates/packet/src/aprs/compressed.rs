//! `/5L!!<*e7>7P[`: a position in base 91, with two bytes for motion, range or altitude.
//!
//! APRS Protocol Reference 1.2, chapter 9, "Compressed Position Report Data Formats".

use alloc::format;
use core::ops::Range;

use super::coordinates::Coordinates;
use super::coverage::Coverage;
use super::position::{Format, Position};
use super::reader::{Kind, Reader};
use super::refusal::{Refusal, Requirement, require};
use super::subject::Subject;
use super::symbol::Symbol;
use super::syntax::base91;
use super::units::{FOOT_M, KNOT_KMH, MILE_KM, Step};
use super::violation::Rule;
use super::weather;
use super::writer::{Writer, quantise};

const TABLE: usize = 0;
const LATITUDE: Range<usize> = 1..5;
const LONGITUDE: Range<usize> = 5..9;
const CODE: usize = 9;
/// The specification's `cs` bytes: course and speed, range, or altitude.
const EXTRA: Range<usize> = 10..12;
const TYPE: usize = 12;

const STEPS_PER_DEGREE_NORTH: f64 = 380_926.0;
const STEPS_PER_DEGREE_EAST: f64 = 190_463.0;
/// Speed and range grow by this factor a step, so small values stay fine and large ones fit.
const GROWTH: f64 = 1.08;
/// Altitude in feet is this to the power of a two-digit number.
pub(crate) const ALTITUDE_GROWTH: f64 = 1.002;
/// In the type byte: the fix came from a GGA sentence, so the extra bytes are an altitude.
const SOURCE_MASK: u32 = 0x18;
const FROM_GGA: u32 = 0x10;
/// A current fix, compressed by software.
const OUR_TYPE: u32 = 0x22;
/// In place of a course, says that the second extra byte is a range.
const RANGE_MARK: u32 = 90;

pub(super) fn parse(reader: &mut Reader) -> Option<Position> {
    let bytes =
        reader.rest().get(..=TYPE).filter(|b| matches!(b[TABLE], b'/' | b'\\' | b'A'..=b'Z' | b'a'..=b'j'));
    let numbers =
        bytes.and_then(|bytes| Some((bytes, base91(&bytes[LATITUDE])?, base91(&bytes[LONGITUDE])?)));
    let Some((bytes, south, east)) = numbers else {
        return reader.reject(Rule::PositionForm);
    };
    let latitude = 90.0 - f64::from(south) / STEPS_PER_DEGREE_NORTH;
    let longitude = f64::from(east) / STEPS_PER_DEGREE_EAST - 180.0;
    let coordinates = match Coordinates::new(latitude, longitude) {
        Ok(coordinates) => coordinates,
        Err(error) => return reader.reject(Rule::OffEarth(error)),
    };
    reader.note(LATITUDE, Kind::Position, "Latitude", || {
        format!("{south} in base 91: 90 − {south} / 380926 = {latitude:.5}°")
    });
    reader.note(LONGITUDE, Kind::Position, "Longitude", || {
        format!("{east} in base 91: {east} / 190463 − 180 = {longitude:.5}°")
    });
    // A digit here would look like a plain latitude, so overlays 0 to 9 are sent as a to j.
    let table = if bytes[TABLE].is_ascii_lowercase() { bytes[TABLE] - b'a' + b'0' } else { bytes[TABLE] };
    let symbol = Symbol::parse(reader, table, TABLE, CODE);
    let mut position = Position { format: Format::Compressed, coordinates, symbol, ..Position::default() };
    if symbol.is_weather() && weather::starts_with_field(&reader.rest()[EXTRA.start..]) {
        reader.warn(Rule::WeatherAfterSymbol);
        reader.skip(EXTRA.start);
        return Some(position);
    }
    parse_extra(reader, &mut position);
    reader.note(TYPE..TYPE + 1, Kind::Framing, "Compression type", || "how the fix was made".into());
    reader.skip(TYPE + 1);
    Some(position)
}

fn parse_extra(reader: &mut Reader, position: &mut Position) {
    let digit = |at: usize| base91(&reader.rest()[at..=at]);
    let (Some(first), Some(second)) = (digit(EXTRA.start), digit(EXTRA.start + 1)) else {
        reader.note(EXTRA, Kind::Framing, "Unused", || "no course, range or altitude".into());
        return;
    };
    let grown = libm::pow(GROWTH, second.into());
    if digit(TYPE).is_some_and(|kind| kind & SOURCE_MASK == FROM_GGA) {
        let metres = libm::pow(ALTITUDE_GROWTH, (first * 91 + second).into()) * FOOT_M;
        position.altitude_m = Some(metres);
        reader.note(EXTRA, Kind::Measurement, "Altitude", || {
            format!("{:.0} ft ({metres:.0} m)", metres / FOOT_M)
        });
    } else if first == RANGE_MARK {
        let coverage = Coverage::Range { km: 2.0 * grown * MILE_KM };
        position.coverage = Some(coverage);
        reader.note(EXTRA, Kind::Measurement, "Range", || format!("{coverage}"));
    } else {
        let course = if first == 0 { 360 } else { first * 4 };
        position.course_deg = Some(course.into());
        position.speed_kmh = Some((grown - 1.0) * KNOT_KMH);
        let name = if position.symbol.is_weather() { "Wind" } else { "Course and speed" };
        reader.note(EXTRA, Kind::Measurement, name, || format!("{course}° at {:.1} knots", grown - 1.0));
    }
}

/// Returns the position without the values that the comment must not repeat.
pub(super) fn emit(writer: &mut Writer, position: &Position) -> Result<Position, Refusal> {
    require(position.ambiguity == 0, Subject::Ambiguity, Requirement::NotCompressed)?;
    let [table, code] = position.symbol.checked()?;
    writer.bytes([if table.is_ascii_digit() { table - b'0' + b'a' } else { table }]);
    writer.base91(libm::round((90.0 - position.coordinates.latitude()) * STEPS_PER_DEGREE_NORTH) as u32, 4);
    writer.base91(libm::round((180.0 + position.coordinates.longitude()) * STEPS_PER_DEGREE_EAST) as u32, 4);
    writer.bytes([code]);

    let mut rest = Position { dao: false, ..position.clone() };
    let steps = |ratio: f64| libm::round(libm::log(ratio) / libm::log(GROWTH)) as u32;
    let extra = match (position.course_or_wind_deg(), position.speed_or_wind_kmh(), position.coverage) {
        (Some(course), Some(speed), _) => {
            quantise(Subject::Course, course, Step::DEGREE, 0..=360)?;
            quantise(Subject::Speed, speed, Step::KNOT, 0..=940)?;
            Some([libm::round(course / 4.0) as u32 % 90, steps(speed / KNOT_KMH + 1.0)])
        }
        (None, None, Some(Coverage::Range { km })) => {
            quantise(Subject::Range, km, Step::MILE, 2..=2000)?;
            rest.coverage = None;
            Some([RANGE_MARK, steps(km / MILE_KM / 2.0)])
        }
        (None, None, _) => None,
        _ => {
            return Err(
                Refusal::new(Subject::Speed, Requirement::CourseWithSpeed).called("direction and speed")
            );
        }
    };
    match extra {
        Some([first, second]) => writer.base91((first * 91 + second) * 91 + OUR_TYPE, 3),
        None => writer.put("  !"),
    }
    Ok(rest)
}
