//! The grammar of a position's comment. Only the reader runs it, once for each packet.
//!
//! In order, a comment may start with coverage (`PHG5132`), a detail for its symbol (`/270/729`), a frequency
//! (`146.940MHz`) and the words of a voice channel (`D023 -060 R25k`). Telemetry (`|!!!!|`), an altitude
//! (`/A=001234`), extra precision (`!wA5!`) and a signpost's text (`{55}`) may stand anywhere after those.
//!
//! APRS Protocol Reference 1.2: chapter 5, "Comment Field" and "APRS Precision and Datum Option"; chapter 6,
//! "Altitude"; chapter 10, "Maidenhead Locator in the Mic-E Status Text Field"; chapter 11, "Signpost
//! Objects/Items".

use alloc::{format, string::String, vec::Vec};
use core::{iter::once, ops::Range};

use super::coordinates::Coordinates;
use super::coverage::Coverage;
use super::detail::{Area, Bearing, Detail, Storm};
use super::frequency::Frequency;
use super::motion::CourseAndSpeed;
use super::plain::{Angle, DAO_STEPS};
use super::position::{Format, Position};
use super::reader::{Kind, Reader};
use super::refusal::Refusal;
use super::subject::Subject;
use super::symbol::Symbol;
use super::syntax::{Braced, base91, digits, ends_word};
use super::telemetry::Telemetry;
use super::units::{FOOT_M, Step};
use super::violation::Rule;
use super::writer::{Writer, quantise};
use crate::text;

/// The byte ranges of the comment, counted from the cursor, that have been read as something other than text.
type Claimed = Vec<Range<usize>>;

/// Reads all that is left. Values go into `position`; details and the remark go to the reader.
pub(crate) fn parse(reader: &mut Reader, position: &mut Position) {
    position.coverage = Coverage::parse(reader).or(position.coverage);
    // `Position` has no field for details, so its comment keeps their text for the writer.
    let mut detail_words = Vec::new();
    let mut has_sign = false;
    if let Some((len, detail)) = leading_detail(position, reader.rest()) {
        has_sign = matches!(detail, Detail::Signpost(_));
        detail_words.push(text::decode(reader.rest()[..len].trim_ascii_start()));
        note_detail(reader, 0..len, detail);
        reader.skip(len);
    }
    position.frequency = Frequency::parse(reader).or(position.frequency);

    let mut claimed = Claimed::new();
    if let Some(channel) = &mut position.frequency {
        let words = channel.parse_words(reader);
        claimed = words.claimed;
        detail_words.extend(words.access_text);
        detail_words.extend(words.range_text);
    }
    // Telemetry goes first, since its characters can spell an altitude or a `!DAO!` group.
    if let Some((bytes, telemetry)) = Telemetry::find_in_comment(reader) {
        position.telemetry = Some(telemetry);
        claimed.push(bytes);
    }
    claimed.extend(find_altitude(reader, position, &claimed));
    claimed.extend(find_dao(reader, position, &claimed));

    let mut text_with_sign = None;
    if position.symbol == Symbol::SIGNPOST && !has_sign {
        text_with_sign = Some(unclaimed_text(reader, &mut claimed, Reader::decode));
        let sign = find_sign(reader, &mut claimed);
        claimed.extend(sign);
    }
    let remark = unclaimed_text(reader, &mut claimed, |reader, bytes| reader.note_text(bytes, "Comment"));
    let comment = text_with_sign.unwrap_or_else(|| remark.clone());
    reader.set_remark(remark);
    reader.skip(reader.rest().len());
    position.comment = if detail_words.is_empty() {
        comment
    } else {
        format!("{} {comment}", detail_words.join(" ")).trim_end().into()
    };
}

/// The detail that a comment starts with, and its length with any spaces before it.
fn leading_detail(position: &Position, comment: &[u8]) -> Option<(usize, Detail)> {
    let spaces = comment.iter().take_while(|&&c| c == b' ').count();
    let comment = &comment[spaces..];
    let for_symbol = match position.symbol {
        Symbol::DIRECTION_FINDER => Bearing::parse(comment).map(|(len, it)| (len, Detail::Bearing(it))),
        Symbol::AREA => Area::parse(comment).map(|(len, it)| (len, Detail::Area(it))),
        Symbol::SIGNPOST => Braced::find(comment)
            .filter(|sign| sign.bytes.start == 0)
            .map(|sign| (sign.bytes.end, Detail::Signpost(text::decode(sign.inside)))),
        Symbol { code: b'@', .. } => Storm::parse(comment).map(|(len, it)| (len, Detail::Storm(it))),
        _ => None,
    };
    let (len, detail) = match for_symbol {
        None if position.format == Format::MicE => leading_locator(comment)?,
        found => found?,
    };
    Some((spaces + len, detail))
}

/// `IO91SX/G`: a Maidenhead square, and the symbol for a grid square.
fn leading_locator(comment: &[u8]) -> Option<(usize, Detail)> {
    let square = &comment[..comment.iter().take(7).position(|&c| c == b'/')?];
    let after = comment[square.len()..].strip_prefix(b"/G")?;
    let is_locator =
        after.first().is_none_or(|&c| ends_word(c)) && Coordinates::from_locator(square).is_some();
    is_locator.then(|| (comment.len() - after.len(), Detail::Locator(text::decode(square))))
}

fn note_detail(reader: &mut Reader, bytes: Range<usize>, detail: Detail) {
    reader.note(bytes.clone(), Kind::Measurement, detail.name(), || format!("{detail}"));
    reader.add_detail(bytes, detail);
}

/// The ranges within `0..len` that lie between the claimed ones, which it sorts.
fn unclaimed(len: usize, claimed: &mut Claimed) -> impl Iterator<Item = Range<usize>> {
    claimed.sort_by_key(|bytes| bytes.start);
    let starts = once(0).chain(claimed.iter().map(|bytes| bytes.end));
    let ends = claimed.iter().map(|bytes| bytes.start).chain(once(len));
    starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty())
}

/// Joins the unclaimed text, without the slash and the spaces that set it off from the data before it.
fn unclaimed_text<'a>(
    reader: &mut Reader<'a>,
    claimed: &mut Claimed,
    read: impl Fn(&mut Reader<'a>, Range<usize>) -> String,
) -> String {
    let mut text = String::new();
    for bytes in unclaimed(reader.rest().len(), claimed) {
        let piece = read(reader, bytes);
        // Most comments are one piece, which need not be copied.
        text = if text.is_empty() { piece } else { text + &piece };
    }
    text.strip_prefix('/').unwrap_or(&text).trim_matches(' ').into()
}

/// Each window of `len` bytes that overlaps no claimed range, with its own range.
fn unclaimed_windows<'a>(
    rest: &'a [u8],
    len: usize,
    claimed: &Claimed,
) -> impl DoubleEndedIterator<Item = (Range<usize>, &'a [u8])> {
    let windows = rest.windows(len).enumerate().map(move |(at, window)| (at..at + len, window));
    windows
        .filter(|(bytes, _)| claimed.iter().all(|other| other.end <= bytes.start || bytes.end <= other.start))
}

fn find_sign(reader: &mut Reader, claimed: &mut Claimed) -> Option<Range<usize>> {
    let rest = reader.rest();
    let (start, sign) =
        unclaimed(rest.len(), claimed).find_map(|gap| Some((gap.start, Braced::find(&rest[gap])?)))?;
    let bytes = start + sign.bytes.start..start + sign.bytes.end;
    note_detail(reader, bytes.clone(), Detail::Signpost(text::decode(sign.inside)));
    Some(bytes)
}

fn find_altitude(reader: &mut Reader, position: &mut Position, claimed: &Claimed) -> Option<Range<usize>> {
    let parse_feet = |window: &[u8]| match window.strip_prefix(b"/A=")? {
        [b'-', depth @ ..] => Some(-f64::from(digits(depth)?)),
        height => Some(f64::from(digits(height)?)),
    };
    let found = unclaimed_windows(reader.rest(), "/A=001234".len(), claimed)
        .find_map(|(bytes, window)| Some((bytes, parse_feet(window)?)));
    let Some((bytes, feet)) = found else {
        if unclaimed_windows(reader.rest(), 3, claimed).any(|(_, window)| window == b"/A=") {
            reader.warn(Rule::Altitude);
        }
        return None;
    };
    let metres = feet * FOOT_M;
    position.altitude_m = Some(metres);
    reader.note(bytes.clone(), Kind::Measurement, "Altitude", || format!("{feet} ft ({metres:.0} m)"));
    Some(bytes)
}

fn find_dao(reader: &mut Reader, position: &mut Position, claimed: &Claimed) -> Option<Range<usize>> {
    // A fraction of a hundredth of a minute. The datum's case tells a decimal digit from a base-91 one.
    let fraction = |datum: u8, c: u8| match datum {
        b'A'..=b'Z' | b'a'..=b'z' if c == b' ' => Some(0.0),
        b'A'..=b'Z' => Some(f64::from(digits(&[c])?) / 10.0),
        b'a'..=b'z' => Some(f64::from(base91(&[c])?) / f64::from(DAO_STEPS)),
        _ => None,
    };
    let (bytes, north, east) =
        unclaimed_windows(reader.rest(), 5, claimed).rev().find_map(|(bytes, window)| match *window {
            [b'!', datum, north, east, b'!'] => {
                Some((bytes, fraction(datum, north)?, fraction(datum, east)?))
            }
            _ => None,
        })?;
    if position.format != Format::Compressed && position.ambiguity == 0 {
        let refine = |angle: f64, fraction: f64| angle + (fraction / 6000.0).copysign(angle);
        let coarse = position.coordinates;
        position.coordinates =
            Coordinates::new(refine(coarse.latitude(), north), refine(coarse.longitude(), east))
                .unwrap_or(coarse);
        position.dao = true;
    }
    reader.note(bytes.clone(), Kind::Position, "Extra precision", || {
        format!("refines the position to {:.6}", position.coordinates)
    });
    Some(bytes)
}

pub(super) fn emit(writer: &mut Writer, position: &Position) -> Result<(), Refusal> {
    let start = writer.len();
    if let Some(coverage) = position.coverage {
        coverage.emit(writer)?;
    }
    // A detail at the start of the comment has to stay ahead of the frequency and the altitude.
    let detail_len = leading_detail(position, position.comment.as_bytes()).map_or(0, |(len, _)| len);
    let (detail, comment) = position.comment.split_at(detail_len);
    let comment = if detail.is_empty() { comment } else { comment.trim_start() };
    writer.comment(detail)?;
    if !detail.is_empty() && (position.frequency.is_some() || !comment.is_empty()) {
        writer.put(' ');
    }
    let channel_start = writer.len();
    if let Some(frequency) = position.frequency {
        frequency.emit(writer)?;
    }
    let has_channel = writer.len() > channel_start;
    if let Some(metres) = position.altitude_m {
        let feet = quantise(Subject::Altitude, metres, Step::FOOT, -99_999..=999_999)?;
        let space = if has_channel { " " } else { "" };
        writer.put(format_args!("{space}/A={feet:06}"));
    }
    // Without a space, the text would run into a frequency, or be taken for more weather or for course and speed.
    let follows_symbol = position.format == Format::Plain && writer.len() == start && !position.is_moving();
    let passes_for_motion = follows_symbol && CourseAndSpeed::parse(comment.as_bytes()).is_some();
    if !comment.is_empty() && (has_channel || position.weather.is_some() || passes_for_motion) {
        writer.put(' ');
    }
    writer.comment(comment)?;
    if let Some(telemetry) = &position.telemetry {
        telemetry.emit_in_comment(writer)?;
    }
    if position.dao {
        let [north, east] = Angle::both(position)?.map(|angle| b'!' + angle.dao_steps as u8);
        writer.bytes([b'!', b'w', north, east, b'!']);
    }
    Ok(())
}
