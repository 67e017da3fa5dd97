//! What can be sent, but may not be what was meant.

use std::ops::RangeInclusive;

use aprs_log::{Unit, Units};
use aprs_packet::aprs::{Coordinates, Format, Quantity};
use aprs_packet::tnc2::Packet;

use super::complaint::Complaint;
use super::draft::Draft;
use super::keys::{Control, Key};

const PRESSURE: Key = Key::Weather(Quantity::Pressure);
/// A little beyond the records at sea level.
const WEATHER_HPA: RangeInclusive<f64> = 850.0..=1100.0;
/// Every format rounds. Less than this is not worth a word.
const ROUNDING_SHARE: f64 = 0.03;
const ROUNDING_KM: f64 = 0.03;

impl Draft {
    pub fn doubts(&self) -> Vec<Complaint> {
        self.odd_pressure().into_iter().chain(self.differences().unwrap_or_default()).collect()
    }

    fn odd_pressure(&self) -> Option<Complaint> {
        let hpa = self.amount(PRESSURE).ok().flatten().filter(|hpa| !WEATHER_HPA.contains(hpa))?;
        let if_inches = Unit::Hectopascal.to_metric(hpa, Units::Imperial);
        let text = if self.units == Units::Metric && WEATHER_HPA.contains(&if_inches) {
            format!("{hpa} hPa is almost a vacuum. If that is inches of mercury, type {if_inches:.0}")
        } else {
            "no weather has had such a pressure at sea level".into()
        };
        Some(Complaint::about(PRESSURE, text))
    }

    /// Reads the packet back as any other station would, and compares that with the form.
    fn differences(&self) -> Option<Vec<Complaint>> {
        let meant = Self::of_payload(self.payload().ok()?, self.units)?;
        let Some(read) = Self::from_packet(&Packet::from(&self.frame().ok()?), self.units) else {
            let text = "other stations will read this as another type of packet".into();
            return Some(vec![Complaint { key: None, text }]);
        };
        let difference = |key: Key| {
            let (label, control) = key.describe();
            let text = match (read.raw(key), control) {
                ("", Control::Switch) => format!("other stations will read “{label}” as off"),
                (_, Control::Switch) => format!("other stations will read “{label}” as on"),
                ("", _) => format!("other stations will find no “{label}” in this packet"),
                (value, Control::Amount(unit)) => {
                    format!("other stations will read “{label}” as {value} {}", unit.symbol(self.units))
                }
                (value, _) => format!("other stations will read “{label}” as {value}"),
            };
            Complaint::about(key, text)
        };
        let keys = meant.form.all_keys().chain(read.form.all_keys().filter(|&key| !meant.form.has(key)));
        Some(keys.filter(|&key| !self.agree(key, meant.raw(key), read.raw(key))).map(difference).collect())
    }

    fn agree(&self, key: Key, meant: &str, read: &str) -> bool {
        // Mic-E has no way to leave these out, and no other format has a status.
        let is_mic_e = self.format == Format::MicE;
        match (key, meant.parse::<f64>(), read.parse::<f64>()) {
            (Key::MicEStatus, ..) if meant.is_empty() || !is_mic_e => true,
            (Key::Speed, Err(_), Ok(0.0)) if is_mic_e => true,
            (Key::Place, ..) => match (meant.parse::<Coordinates>(), read.parse()) {
                (Ok(meant), Ok(read)) => {
                    meant.course_to(read).0 < ROUNDING_KM
                        || !["", "0"].contains(&self.raw(Key::Ambiguity).trim())
                }
                _ => meant == read,
            },
            (Key::Megahertz, ..) => meant == read,
            (_, Ok(meant), Ok(read)) if key.unit().is_some() => {
                (meant - read).abs() <= (ROUNDING_SHARE * meant.abs()).max(1.0)
            }
            _ => meant.trim() == read.trim(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUSE: &str = "A>B:!4903.50N/07201.75W-";

    fn typed(line: &str, key: Key, text: &str) -> Draft {
        let mut draft = Draft::from_packet(&Packet::parse(line.as_bytes()).unwrap(), Units::Metric).unwrap();
        draft.typed.insert(key, text.into());
        draft
    }

    #[test]
    fn a_comment_that_looks_like_course_and_speed_stays_a_comment() {
        let draft = typed(HOUSE, Key::Comment, "146/520 simplex");
        assert!(draft.frame().unwrap().to_string().ends_with("W- 146/520 simplex"));
        assert_eq!(draft.doubts(), []);
    }

    #[test]
    fn what_is_read_back_differently_is_shown() {
        let doubts = typed(HOUSE, Key::Comment, "PHG5360 roof").doubts();
        assert!(
            doubts.contains(&Complaint::about(Key::Power, "other stations will read “Power” as 25 W")),
            "{doubts:?}"
        );
        assert!(typed(HOUSE, Key::Power, "6").doubts()[0].text.ends_with("as 4 W"));
    }

    #[test]
    fn inches_of_mercury_in_the_place_of_hectopascals_are_questioned() {
        let doubts = typed("A>B:!4903.50N/07201.75W_220/004g005t077", PRESSURE, "29.92").doubts();
        assert!(doubts[0].text.ends_with("type 1013"), "{doubts:?}");
    }

    #[test]
    fn no_packet_that_we_write_raises_a_doubt() {
        for line in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/written.txt")).lines() {
            assert_eq!(typed(line, Key::Source, "A").doubts(), [], "{line}");
        }
    }

    #[test]
    fn every_bad_value_is_laid_at_its_own_box() {
        for line in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/written.txt")).lines() {
            for key in typed(line, Key::Source, "A").form.all_keys().chain([Key::Source, Key::Path]) {
                for bad in ["9999999", "~|{", &"long ".repeat(60)] {
                    let blamed = typed(line, key, bad).frame().err().map(|complaint| complaint.key);
                    assert!(blamed.is_none_or(|blamed| blamed.is_some()), "{line} {key:?} {bad}");
                }
            }
        }
    }
}
