//! What hides in a position's comment: coverage, frequency, altitude, telemetry and `!DAO!`.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use super::plain::{Angle, DAO_STEPS};
use super::reader::{Kind, Reader, base91, decimal, digits};
use super::writer::{Refusal, Writer, quantise};
use super::{Coordinates, Coverage, FOOT_M, Format, Position, Telemetry};

/// The CTCSS tones, in tenths of a hertz. A packet drops the tenths.
#[rustfmt::skip]
const TONES: [u16; 50] = [
    670, 693, 719, 744, 770, 797, 825, 854, 885, 915, 948, 974, 1000, 1035, 1072, 1109, 1148, 1188, 1230, 1273, 1318,
    1365, 1413, 1462, 1514, 1567, 1598, 1622, 1655, 1679, 1713, 1738, 1773, 1799, 1835, 1862, 1899, 1928, 1966, 1995,
    2035, 2065, 2107, 2181, 2257, 2291, 2336, 2418, 2503, 2541,
];

/// A voice channel: `146.940MHz T100 -060`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frequency {
    /// Where to listen.
    pub mhz: f64,
    /// The CTCSS tone to send.
    pub tone_hz: Option<f64>,
    /// Where to transmit, from `mhz`.
    pub offset_khz: Option<f64>,
}

impl Frequency {
    fn parse(reader: &mut Reader) -> Option<Self> {
        let lead = usize::from(matches!(reader.rest(), [b'/' | b' ', ..]));
        let (number, unit) = reader.rest().get(lead..lead + 10)?.split_at(7);
        let mhz = decimal(number).filter(|_| number[3] == b'.' && unit.eq_ignore_ascii_case(b"MHz"))?;
        reader.take(lead + 10, Kind::Measurement, "Frequency", || format!("voice on {mhz:.3} MHz"));
        let mut frequency = Self { mhz, tone_hz: None, offset_khz: None };
        while let [b' ', tag, a, b, c, ref after @ ..] = *reader.rest() {
            let Some(number) =
                digits(&[a, b, c]).filter(|_| matches!(after, [] | [b' ' | b'/' | b'|' | b'!', ..]))
            else {
                break;
            };
            match (tag, tone_near(number)) {
                (b'T' | b't' | b'C' | b'c', Some(hz)) => {
                    frequency.tone_hz = Some(hz);
                    reader.take(5, Kind::Measurement, "Tone", || format!("CTCSS {hz:.1} Hz"));
                }
                (b'+' | b'-', _) => {
                    let khz = *frequency
                        .offset_khz
                        .insert(f64::from(number) * if tag == b'-' { -10.0 } else { 10.0 });
                    reader.take(5, Kind::Measurement, "Offset", || format!("transmit {khz:+} kHz away"));
                }
                _ => break,
            }
        }
        Some(frequency)
    }

    fn emit(self, writer: &mut Writer) -> Result<(), Refusal> {
        let khz = quantise("frequency", self.mhz, (0.001, "MHz"), 1..=999_999)?;
        writer.put(format_args!("{:03}.{:03}MHz", khz / 1000, khz % 1000));
        if let Some(hz) = self.tone_hz {
            Refusal::unless(
                tone_near(hz as u32).is_some(),
                "tone",
                "must be a CTCSS tone, such as 88.5 or 100.0 Hz",
            )?;
            writer.put(format_args!(" T{:03}", hz as u32));
        }
        if let Some(khz) = self.offset_khz {
            writer.put(format_args!(" {:+04}", quantise("offset", khz, (10.0, "kHz"), -999..=999)?));
        }
        Ok(())
    }
}

fn tone_near(whole_hz: u32) -> Option<f64> {
    TONES.iter().find(|&&tenths| u32::from(tenths / 10) == whole_hz).map(|&tenths| f64::from(tenths) / 10.0)
}

pub(super) fn parse(reader: &mut Reader, position: &mut Position) {
    position.coverage = Coverage::parse(reader).or(position.coverage);
    position.frequency = Frequency::parse(reader);
    // Telemetry goes first, since its characters can spell either of the others.
    let mut taken: Vec<Range<usize>> = Vec::new();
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
    position.coverage.map_or(Ok(()), |coverage| coverage.emit(writer))?;
    position.frequency.map_or(Ok(()), |frequency| frequency.emit(writer))?;
    if let Some(metres) = position.altitude_m {
        let gap = if position.frequency.is_some() { " " } else { "" };
        writer.put(format_args!(
            "{gap}/A={:06}",
            quantise("altitude", metres, (FOOT_M, "m"), -99_999..=999_999)?
        ));
    }
    // Without a space, the text would run into a frequency or be taken for more weather.
    if !position.comment.is_empty() && (position.frequency.is_some() || position.weather.is_some()) {
        writer.put(' ');
    }
    writer.comment(&position.comment)?;
    position.telemetry.as_ref().map_or(Ok(()), |telemetry| telemetry.emit_in_comment(writer))?;
    if position.dao {
        let [north, east] = Angle::both(position)?.map(|angle| b'!' + angle.dao_steps as u8);
        writer.bytes([b'!', b'w', north, east, b'!']);
    }
    Ok(())
}
