//! What hides in a position's comment: coverage, frequency, altitude, telemetry and `!DAO!`.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use super::extension::direction_and_speed;
use super::plain::{Angle, DAO_STEPS};
use super::reader::{Kind, Reader, base91, digits};
use super::writer::{Refusal, Writer, quantise};
use super::{Coordinates, Coverage, Detail, FOOT_M, Format, Frequency, Position, Telemetry};

pub(super) fn parse(reader: &mut Reader, position: &mut Position) {
    position.coverage = Coverage::parse(reader).or(position.coverage);
    let mut lead = Vec::from_iter(Detail::parse(reader, position));
    position.frequency = Frequency::parse(reader).or(position.frequency);
    let mut taken: Vec<Range<usize>> = Vec::new();
    let access = position.frequency.as_mut().and_then(|channel| channel.parse_words(reader, &mut taken));
    lead.extend(access);
    // Telemetry goes first, since its characters can spell either of the others.
    taken.extend(Telemetry::find_in_comment(reader).map(|(place, telemetry)| {
        position.telemetry = Some(telemetry);
        place
    }));
    taken.extend(find_altitude(reader, position, &taken));
    taken.extend(find_dao(reader, position, &taken));
    taken.sort_by_key(|place| place.start);

    let (mut text, mut start, end) = (String::new(), 0, reader.rest().len());
    for place in taken.into_iter().chain(core::iter::once(end..end)) {
        text += &reader.peek_text(start..place.start, "Comment");
        start = place.end;
    }
    reader.skip(end);
    position.comment = text.strip_prefix('/').unwrap_or(&text).trim_matches(' ').into();
    if !lead.is_empty() {
        position.comment = format!("{} {}", lead.join(" "), position.comment).trim_end().into();
    }
}

/// Each stretch of `len` unread bytes that is clear of those taken.
fn free<'a>(
    rest: &'a [u8],
    len: usize,
    taken: &[Range<usize>],
) -> impl DoubleEndedIterator<Item = (Range<usize>, &'a [u8])> {
    let windows = rest.windows(len).enumerate().map(move |(at, window)| (at..at + len, window));
    windows
        .filter(|(place, _)| taken.iter().all(|other| other.end <= place.start || place.end <= other.start))
}

fn find_altitude(
    reader: &mut Reader,
    position: &mut Position,
    taken: &[Range<usize>],
) -> Option<Range<usize>> {
    let feet = |bytes: &[u8]| match bytes.strip_prefix(b"/A=")? {
        [b'-', depth @ ..] => Some(-f64::from(digits(depth)?)),
        height => Some(f64::from(digits(height)?)),
    };
    let Some((place, feet)) =
        free(reader.rest(), 9, taken).find_map(|(place, bytes)| Some((place, feet(bytes)?)))
    else {
        let attempted = free(reader.rest(), 3, taken).any(|(_, bytes)| bytes == b"/A=");
        return if attempted {
            reader.reject("an altitude needs exactly six digits of feet, like /A=001234")
        } else {
            None
        };
    };
    position.altitude_m = Some(feet * FOOT_M);
    reader
        .note(place.clone(), Kind::Measurement, "Altitude", || format!("{feet} ft ({:.0} m)", feet * FOOT_M));
    Some(place)
}

fn find_dao(reader: &mut Reader, position: &mut Position, taken: &[Range<usize>]) -> Option<Range<usize>> {
    // The datum's case tells decimal digits from base 91.
    let share = |datum: u8, c: u8| match datum {
        b'A'..=b'Z' | b'a'..=b'z' if c == b' ' => Some(0.0),
        b'A'..=b'Z' => Some(f64::from(digits(&[c])?) / 10.0),
        b'a'..=b'z' => Some(f64::from(base91(&[c])?) / f64::from(DAO_STEPS)),
        _ => None,
    };
    let (place, north, east) =
        free(reader.rest(), 5, taken).rev().find_map(|(place, bytes)| match *bytes {
            [b'!', datum, north, east, b'!'] => Some((place, share(datum, north)?, share(datum, east)?)),
            _ => None,
        })?;
    if position.format != Format::Compressed && position.ambiguity == 0 {
        let refine = |angle: f64, share: f64| angle + (share / 6000.0).copysign(angle);
        let coarse = position.coordinates;
        position.coordinates =
            Coordinates::new(refine(coarse.latitude(), north), refine(coarse.longitude(), east))
                .unwrap_or(coarse);
        position.dao = true;
    }
    reader.note(place.clone(), Kind::Position, "Extra precision", || {
        format!("refines the position to {:.6}", position.coordinates)
    });
    Some(place)
}

pub(super) fn emit(writer: &mut Writer, position: &Position) -> Result<(), Refusal> {
    let start = writer.len();
    position.coverage.map_or(Ok(()), |coverage| coverage.emit(writer))?;
    let (lead, comment) = position.comment.split_at(position.lead_len());
    let comment = if lead.is_empty() { comment } else { comment.trim_start() };
    writer.comment(lead)?;
    if !lead.is_empty() && (position.frequency.is_some() || !comment.is_empty()) {
        writer.put(' ');
    }
    let before = writer.len();
    position.frequency.map_or(Ok(()), |frequency| frequency.emit(writer))?;
    let has_channel = writer.len() > before;
    if let Some(metres) = position.altitude_m {
        let gap = if has_channel { " " } else { "" };
        writer.put(format_args!(
            "{gap}/A={:06}",
            quantise("altitude", metres, (FOOT_M, "m"), -99_999..=999_999)?
        ));
    }
    // Without a space, the text would run into a frequency, or be taken for more weather or for course and speed.
    let follows_symbol = position.format == Format::Plain
        && writer.len() == start
        && position.course_deg.or(position.speed_kmh).is_none();
    let passes_for_motion = follows_symbol && direction_and_speed(comment.as_bytes()).is_some();
    if !comment.is_empty() && (has_channel || position.weather.is_some() || passes_for_motion) {
        writer.put(' ');
    }
    writer.comment(comment)?;
    position.telemetry.as_ref().map_or(Ok(()), |telemetry| telemetry.emit_in_comment(writer))?;
    if position.dao {
        let [north, east] = Angle::both(position)?.map(|angle| b'!' + angle.dao_steps as u8);
        writer.bytes([b'!', b'w', north, east, b'!']);
    }
    Ok(())
}
