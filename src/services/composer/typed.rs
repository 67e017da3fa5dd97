//! Numbers, directions and times as people type them.

use aprs_log::{Unit, Units};
use aprs_packet::aprs::Timestamp;

const COMPASS: [&str; 16] =
    ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"];

/// What a field's text has to be. It displays as the end of "… must be".
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Expected {
    #[error("a number")]
    Number,
    /// With the symbol of the field's unit.
    #[error("a number, in {0}")]
    Amount(&'static str),
    #[error("a number of degrees, or a direction like NW")]
    Direction,
    #[error("written with no comma between thousands, like 12000")]
    NoThousandsComma,
    #[error("a whole number")]
    WholeNumber,
    #[error("numbers with commas between them, like 199, 0, 12.5")]
    NumberList,
    #[error("a whole number from 0 to 4")]
    Ambiguity,
    #[error("eight bits, like 01101001")]
    EightBits,
    #[error("two characters: the symbol table or overlay, then the symbol, like />")]
    Symbol,
    #[error("a time like 14:30 or 14:30:15, or with its day like 241430z")]
    Time,
    #[error("chosen from the list")]
    MicEStatus,
}

/// Reads a number typed in `units`, and converts it to the metric `unit`. The text may end in its unit's symbol.
pub fn amount(text: &str, unit: Option<Unit>, units: Units) -> Result<f64, Expected> {
    if unit == Some(Unit::Degree)
        && let Some(degrees) = compass_degrees(text)
    {
        return Ok(degrees);
    }
    let symbol = unit.map_or("", |unit| unit.symbol(units));
    let text = text.to_lowercase().replace('−', "-");
    let suffix = symbol.trim_start_matches('°').to_lowercase();
    let digits = text.strip_suffix(&suffix).unwrap_or(&text).trim_end_matches([' ', '°']);
    // A frequency always has three decimals, and is never in thousands of megahertz.
    if has_ambiguous_comma(digits) && unit != Some(Unit::Megahertz) {
        return Err(Expected::NoThousandsComma);
    }
    let number = digits.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
    match (number, unit) {
        (Some(number), Some(unit)) => Ok(unit.to_metric(number, units)),
        (Some(number), None) => Ok(number),
        (None, Some(Unit::Degree)) => Err(Expected::Direction),
        (None, Some(_)) => Err(Expected::Amount(symbol)),
        (None, None) => Err(Expected::Number),
    }
}

/// Writes a converted amount to about three significant digits. Whole digits are never rounded away.
pub fn rounded(value: f64, unit: Unit) -> String {
    let whole_digits = value.abs().log10().floor() + 1.0;
    let decimals = match unit {
        // A temperature is no more exact for being near zero.
        Unit::Celsius => 1.0,
        // All weather lies between 28 and 32 inHg.
        Unit::Hectopascal => 4.0 - whole_digits,
        _ => 3.0 - whole_digits,
    };
    let text = format!("{value:.*}", decimals.clamp(0.0, 6.0) as usize);
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.into()
}

/// North is 360, because a course of 0 means "unknown" in APRS.
fn compass_degrees(text: &str) -> Option<f64> {
    let point = COMPASS.iter().position(|point| point.eq_ignore_ascii_case(text))?;
    Some(if point == 0 { 360.0 } else { 22.5 * point as f64 })
}

/// `12,000` is twelve in some countries and twelve thousand in others.
fn has_ambiguous_comma(digits: &str) -> bool {
    digits.rsplit_once(',').is_some_and(|(whole, fraction)| whole != "0" && fraction.len() == 3)
}

/// Reads `14:30`, which is put on the given day of the month; `14:30:15`; or an APRS timestamp such as `241430z`.
pub fn time(text: &str, day: u8) -> Option<Timestamp> {
    let text = text.to_lowercase();
    let clock = text.trim_end_matches("utc").trim_end_matches(['z', ' ']);
    match clock.split(':').map(str::parse).collect::<Result<Vec<u8>, _>>().as_deref() {
        Ok(&[hour, minute]) => Some(Timestamp::Day { day, hour, minute, local: false }),
        Ok(&[hour, minute, second]) => Some(Timestamp::Time { hour, minute, second }),
        _ => Timestamp::from_code(text.as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_may_have_their_unit_and_no_other() {
        let read = |text, unit| amount(text, Some(unit), Units::Metric);
        assert_eq!(read("55%", Unit::Percent), Ok(55.0));
        assert_eq!(
            [read("nw", Unit::Degree), read("N", Unit::Degree), read("90°", Unit::Degree)],
            [315.0, 360.0, 90.0].map(Ok)
        );
        assert_eq!([read("−3 °C", Unit::Celsius), read("-3c", Unit::Celsius)], [Ok(-3.0), Ok(-3.0)]);
        assert_eq!(read("30 mph", Unit::KilometrePerHour), Err(Expected::Amount("km/h")));
        assert!(read("inf", Unit::Metre).is_err());
    }

    #[test]
    fn a_converted_amount_has_no_more_digits_than_are_useful() {
        for (value, unit, text) in [
            (62.137, Unit::KilometrePerHour, "62.1"),
            (30480.2, Unit::Metre, "30480"),
            (0.003937, Unit::Millimetre, "0.00394"),
            (29.9213, Unit::Hectopascal, "29.92"),
            (-0.004, Unit::Celsius, "0"),
            (0.0, Unit::Metre, "0"),
        ] {
            assert_eq!(rounded(value, unit), text);
        }
    }

    #[test]
    fn a_time_is_read_as_on_a_clock() {
        let code = |text| time(text, 24).map(Timestamp::code);
        assert_eq!(
            ["14:30", "9:05 UTC", "14:30:15", "211700Z"].map(|text| code(text).unwrap()),
            ["241430z", "240905z", "143015h", "211700z"]
        );
        assert_eq!(code("half past"), None);
    }
}
