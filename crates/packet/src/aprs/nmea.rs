//! A GPS receiver's sentence, sent as it came: RMC, GGA or GLL.

use alloc::{format, vec::Vec};

use super::reader::{Kind, Reader, decimal};
use super::{Coordinates, Format, KNOT_KMH, Position, Symbol, Timestamp, extension};
use crate::{text, tnc2::Packet};

pub(super) fn parse(reader: &mut Reader, packet: &Packet) -> Option<Position> {
    let rest = reader.rest();
    let sentence = rest.split(|&c| c == b'*').next()?;
    let words: Vec<&[u8]> = sentence.split(|&c| c == b',').collect();
    let word = |i: usize| words.get(i).copied().unwrap_or_default();
    let start = |i: usize| words.iter().take(i).map(|word| word.len() + 1).sum::<usize>();
    let (time, place, has_fix) = match word(0).get(3..) {
        Some(b"RMC") => (1, 3, word(2) == b"A"),
        Some(b"GGA") => (1, 2, matches!(word(6), [b'1'..=b'9'])),
        Some(b"GLL") => (5, 1, word(6) == b"A"),
        _ => return reader.reject("only the NMEA sentences RMC, GGA and GLL give a position"),
    };
    let sum = format!("{:02X}", sentence[1..].iter().fold(0, |sum, c| sum ^ c));
    if rest
        .get(sentence.len() + 1..sentence.len() + 3)
        .is_some_and(|sent| !sent.eq_ignore_ascii_case(sum.as_bytes()))
    {
        return reader.reject(format!("the NMEA checksum should be {sum}, so the sentence is damaged"));
    }
    let angle = |i: usize, [positive, negative]: [&[u8]; 2]| {
        let number = decimal(word(i)).filter(|number| number % 100.0 < 60.0)?;
        let degrees = libm::trunc(number / 100.0) + number % 100.0 / 60.0;
        (word(i + 1) == positive).then_some(degrees).or((word(i + 1) == negative).then_some(-degrees))
    };
    let coordinates = || Coordinates::new(angle(place, [b"N", b"S"])?, angle(place + 2, [b"E", b"W"])?).ok();
    let Some(coordinates) = coordinates().filter(|_| has_fix) else {
        return reader.reject("the GPS had no fix; a tracker should wait for one before it transmits");
    };
    let timestamp = word(time).get(..6).and_then(|digits| Timestamp::from_code(&[digits, b"h"].concat()));
    let symbol = Symbol::from_addresses(&packet.source, &packet.destination).unwrap_or_default();
    let mut position =
        Position { format: Format::Nmea, coordinates, symbol, timestamp, ..Position::default() };

    let span = |first: usize, count: usize| start(first)..start(first + count) - 1;
    reader.note(span(0, 1), Kind::Framing, "Data type", || {
        format!("a raw GPS sentence, {}", text::escape(word(0)))
    });
    timestamp.inspect(|stamp| reader.note(span(time, 1), Kind::Time, "Time", || format!("{stamp}")));
    reader.note(span(place, 4), Kind::Position, "Position", || format!("{coordinates}"));
    if word(0).ends_with(b"RMC") && words.len() > 8 {
        position.speed_kmh = decimal(word(7)).map(|knots| knots * KNOT_KMH);
        position.course_deg =
            decimal(word(8)).map(libm::round).map(|degrees| if degrees == 0.0 { 360.0 } else { degrees });
        reader.note(span(7, 2), Kind::Measurement, "Course and speed", || {
            extension::describe_motion(&position)
        });
    } else if let Some(metres) = decimal(word(9)).filter(|_| word(0).ends_with(b"GGA")) {
        position.altitude_m = Some(metres);
        reader.note(span(9, 1), Kind::Measurement, "Altitude", || format!("{metres} m"));
    }
    reader.warn("raw NMEA takes over twice the airtime of a position report; send one of those instead");
    Some(position)
}
