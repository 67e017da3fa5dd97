//! Lettered fields as stations really send them: too wide, too narrow, or with something else between them.
//!
//! APRS Protocol Reference 1.2, chapter 12, "Weather Data", gives the proper forms.

use super::measurements::Weather;
use super::quantity::{Quantity, Quantity::*};
use crate::aprs::motion::CourseAndSpeed;
use crate::aprs::reader::{Kind, Reader};
use crate::aprs::syntax::decimal;
use crate::aprs::violation::Rule;
use crate::text;

/// The longest broken field that is skipped to reach a further field, in bytes.
const LONGEST_JUNK: usize = 5;
/// The same for a placeholder in brackets, or for a run of fields whose letters are unknown.
const LONGEST_GAP: usize = 24;

/// Reads fields for as long as there are any. `s` is wind speed until the wind is known, and then snow.
pub(super) fn parse(reader: &mut Reader, weather: &mut Weather, mut has_wind: bool) {
    let mut has_read_a_field = has_wind;
    while let [letter, rest @ ..] = reader.rest() {
        if let Some(quantity) = named(*letter, has_wind)
            && let Some(len) = extent(quantity, rest)
        {
            let value = read(reader, *letter, quantity, &rest[..len]);
            weather.take_field(reader, 1 + len, quantity, value);
            has_wind |= quantity == WindSpeed;
            has_read_a_field = true;
        } else if *letter == b'#' && has_read_a_field && run(rest, u8::is_ascii_digit) >= 3 {
            let len = 1 + run(rest, u8::is_ascii_digit);
            reader.take(len, Kind::Measurement, "Rain counter", || "the gauge's raw count".into());
        } else if has_read_a_field && let Some(len) = gap_len(weather, reader.rest()) {
            let gap = text::escape(&reader.rest()[..len]);
            reader.warn(Rule::NotWeatherField(gap.clone()));
            reader.take(len, Kind::Text, "Not understood", || gap);
        } else {
            return;
        }
    }
}

/// How far it is to a well-formed field that has not been read yet, unless the bytes between look like a comment.
fn gap_len(weather: &Weather, rest: &[u8]) -> Option<usize> {
    let is_new =
        |&at: &usize| well_formed(&rest[at..]).is_some_and(|quantity| weather.get(quantity).is_none());
    let len = (1..rest.len().min(LONGEST_GAP)).find(is_new)?;
    let gap = &rest[..len];
    let is_number = |part: &[u8]| !part.is_empty() && part.iter().all(|c| b"0123456789.,+-".contains(c));
    let is_fields = gap[0] != b' ' && gap[1..].split(u8::is_ascii_alphabetic).all(is_number);
    let is_broken =
        len <= LONGEST_JUNK && !gap.contains(&b' ') && (len == 1 || named(gap[0], true).is_some());
    (is_fields || is_broken || matches!(gap, [_, b'[', .., b']'])).then_some(len)
}

/// The quantity that a letter stands for. `l` is `L` plus 1000.
fn named(letter: u8, has_wind: bool) -> Option<Quantity> {
    let letter = if letter == b'l' { b'L' } else { letter };
    Quantity::ALL.into_iter().find(|&q| q.wire().letter == letter && !(has_wind && q == WindSpeed))
}

/// How many of the first bytes belong.
fn run(bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|c| belongs(c)).count()
}

/// Whether weather starts here, where a compressed position should have its last three bytes. Those are seldom a
/// letter and two digits, and never have a digit or a dot after them.
pub(in crate::aprs) fn starts_with_field(bytes: &[u8]) -> bool {
    let has_plain_wind =
        CourseAndSpeed::parse(bytes).is_some() && well_formed(&bytes[CourseAndSpeed::LEN..]).is_some();
    has_plain_wind || well_formed(bytes).is_some_and(|quantity| quantity.wire().width >= 3)
}

/// The quantity of a field that has exactly its digits, or its dots.
pub(super) fn well_formed(bytes: &[u8]) -> Option<Quantity> {
    let (&letter, rest) = bytes.split_first()?;
    let quantity = named(letter, true)?;
    let sign = usize::from(quantity == Temperature && rest.starts_with(b"-"));
    let width = quantity.wire().width;
    (sign + run(&rest[sign..], u8::is_ascii_digit) == width || run(rest, |&c| c == b'.') >= width)
        .then_some(quantity)
}

/// How many bytes after its letter belong to a field.
fn extent(quantity: Quantity, rest: &[u8]) -> Option<usize> {
    let width = quantity.wire().width;
    let spaces = run(rest, |&c| c == b' ');
    let dots = run(rest, |&c| c == b'.' || c == b'-');
    if spaces >= width {
        return Some(width);
    } else if spaces > 0 {
        return (spaces + run(&rest[spaces..], u8::is_ascii_digit) == width).then_some(width);
    } else if dots > 0 && !(dots == 1 && rest.get(1).is_some_and(u8::is_ascii_digit)) {
        return Some(dots);
    }
    let whole = dots + run(&rest[dots..], u8::is_ascii_digit);
    let fraction = match &rest[whole..] {
        [b'.' | b',', digits @ ..] if digits.first().is_some_and(u8::is_ascii_digit) => {
            1 + run(digits, u8::is_ascii_digit)
        }
        _ => 0,
    };
    let is_followed =
        |len: usize| matches!(rest[len..], [b'a'..=b'z' | b'P' | b'L' | b'#', b'0'..=b'9' | b'.' | b'-', ..]);
    // After the last field, further digits may be the start of the comment.
    Some(match whole {
        0 => return None,
        _ if whole < width || is_followed(whole + fraction) => whole + fraction,
        _ if whole == width + 1 && (quantity != Humidity || decimal(&rest[..whole]) <= Some(100.0)) => whole,
        _ => width,
    })
}

/// A value that breaks the format is kept only where its meaning is clear.
fn read(reader: &mut Reader, letter: u8, quantity: Quantity, sent: &[u8]) -> Option<f64> {
    if !sent.iter().any(u8::is_ascii_digit) {
        return None;
    }
    let width = quantity.wire().width;
    let number = decimal(text::decode(sent).replace(',', ".").as_bytes())?;
    let has_point = sent.contains(&b'.') || sent.contains(&b',');
    let value = quantity.value_of(number) + if letter == b'l' { 1000.0 } else { 0.0 };
    if sent.len() == width && !has_point && sent[0] != b' ' {
        return Some(value);
    }
    reader.warn(Rule::WeatherFieldWidth { quantity, letter: letter.into(), width });
    match quantity {
        Pressure => [value, number, number / 100.0].into_iter().find(|hpa| (500.0..1100.0).contains(hpa)),
        Humidity => Some(number).filter(|percent| (0.0..=100.0).contains(percent)),
        Temperature => Some(value).filter(|celsius| (-90.0..70.0).contains(celsius)),
        // With a point it may be in inches or in millimetres.
        RainLastHour | RainLastDay | RainSinceMidnight if has_point => Some(0.0).filter(|_| number == 0.0),
        RainLastHour | RainLastDay | RainSinceMidnight | Luminosity => Some(value).filter(|_| number < 1e4),
        WindDirection | WindSpeed | Gust | Snow => Some(value).filter(|_| number <= 360.0),
    }
}
