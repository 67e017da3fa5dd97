//! Numbers, directions and times as people type them.

use aprs_log::{Unit, Units};
use aprs_packet::aprs::Timestamp;

const COMPASS: [&str; 16] =
    ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"];

/// A number in metric, or else what it has to be. It may end in its own unit.
pub fn amount(text: &str, unit: Option<Unit>, units: Units) -> Result<f64, String> {
    let point = COMPASS.iter().position(|point| point.eq_ignore_ascii_case(text));
    if let (Some(Unit::Degree), Some(point)) = (unit, point) {
        // On the air, 0 means unknown.
        return Ok(if point == 0 { 360.0 } else { 22.5 * point as f64 });
    }
    let symbol = unit.map_or("", |unit| unit.symbol(units));
    let (text, suffix) = (text.to_lowercase().replace('−', "-"), symbol.to_lowercase());
    let digits =
        text.strip_suffix(suffix.trim_start_matches('°')).unwrap_or(&text).trim_end_matches([' ', '°']);
    // Some would mean twelve by 12,000, and others twelve thousand.
    let may_be_thousands = |(whole, rest): (&str, &str)| whole != "0" && rest.len() == 3;
    if digits.rsplit_once(',').is_some_and(may_be_thousands) && unit != Some(Unit::Megahertz) {
        return Err("written with no comma between thousands, like 12000".into());
    }
    match (digits.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite()), unit) {
        (Some(number), Some(unit)) => Ok(unit.to_metric(number, units)),
        (Some(number), None) => Ok(number),
        (None, Some(Unit::Degree)) => Err("a number of degrees, or a direction like NW".into()),
        (None, Some(_)) => Err(format!("a number, in {symbol}")),
        (None, None) => Err("a number".into()),
    }
}

/// `14:30` is taken as on the given day of the month. `14:30:15` and the forms of the air stand by themselves.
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
        assert_eq!(read("30 mph", Unit::KilometrePerHour), Err("a number, in km/h".into()));
        assert!(read("inf", Unit::Metre).is_err());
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
