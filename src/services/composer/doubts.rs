//! What can be sent, but may not be what was meant.

use std::fmt;
use std::ops::RangeInclusive;

use aprs_log::{Unit, Units};
use aprs_packet::aprs::{Coordinates, Format, Quantity};
use aprs_packet::tnc2::Packet;

use super::draft::Draft;
use super::keys::{Control, Key};
use super::unsent::Omission;

const PRESSURE: Key = Key::Weather(Quantity::Pressure);
/// A little wider than the lowest and highest pressures recorded at sea level.
const PLAUSIBLE_HPA: RangeInclusive<f64> = 850.0..=1100.0;
/// Every format rounds. An amount raises no doubt if it changes by less than this fraction, or by one of its units.
const AMOUNT_TOLERANCE: f64 = 0.03;
/// A position raises no doubt if it moves by less than this.
const PLACE_TOLERANCE_KM: f64 = 0.03;

/// A warning about a packet that is valid, but may not say what was meant. It displays with no capital
/// and no final full stop.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// The pressure is implausible as typed, but would be plausible in inches of mercury.
    PressureInInches {
        typed: f64,
        meant_hpa: f64,
    },
    ImplausiblePressure(Units),
    /// The packet reads back as a type that the form cannot edit.
    OtherType,
    /// A field is filled in, but the packet leaves it out.
    NotSent {
        key: Key,
        omission: Omission,
    },
    /// An amount is less than the packet's smallest step.
    SentAsZero {
        key: Key,
        units: Units,
    },
    /// A field reads back with another value. `read` is the text that the field would then have.
    ReadDifferently {
        key: Key,
        read: String,
        units: Units,
    },
    /// An empty field reads back with a value: one that the format must send, or text that passes for one.
    ReadUnasked {
        key: Key,
        read: String,
        units: Units,
    },
    /// A field is sent, but reads back empty.
    NotRead(Key),
}

impl Doubt {
    /// The field to show it beside. `None` if it is about the packet as a whole.
    pub fn key(&self) -> Option<Key> {
        match self {
            Self::PressureInInches { .. } | Self::ImplausiblePressure(_) => Some(PRESSURE),
            Self::OtherType => None,
            Self::NotSent { key, .. }
            | Self::SentAsZero { key, .. }
            | Self::ReadDifferently { key, .. }
            | Self::ReadUnasked { key, .. }
            | Self::NotRead(key) => Some(*key),
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::PressureInInches { typed, meant_hpa } => {
                write!(f, "{typed} hPa is almost a vacuum. If that is inches of mercury, type {meant_hpa:.0}")
            }
            Self::ImplausiblePressure(units) => {
                let lowest = Unit::Hectopascal.show(*PLAUSIBLE_HPA.start(), *units);
                let highest = Unit::Hectopascal.show(*PLAUSIBLE_HPA.end(), *units);
                write!(
                    f,
                    "that pressure is unlikely. Enter the sea-level pressure, from {lowest} to {highest}"
                )
            }
            Self::OtherType => {
                f.write_str("other stations will read this as another packet type. Change its symbol or text")
            }
            Self::NotSent { key, omission } => write!(f, "“{}” is not sent {omission}", key.label()),
            Self::SentAsZero { key, units } => {
                let zero = field_value("0", *key, *units);
                write!(
                    f,
                    "“{}” is so small that it is sent as {zero}. Enter a larger value, or clear it",
                    key.label()
                )
            }
            Self::ReadDifferently { key, read, units } => {
                let label = key.label();
                let value = field_value(read, *key, *units);
                write!(f, "other stations will read “{label}” as {value}. If that will not do, change it")
            }
            Self::ReadUnasked { key, read, units } => {
                let label = key.label();
                let value = field_value(read, *key, *units);
                write!(f, "other stations will read “{label}” as {value}. ")?;
                f.write_str("If that is wrong, enter the right value, or reword any text that looks like one")
            }
            Self::NotRead(key) => {
                write!(
                    f,
                    "other stations will find no “{}” in this packet. Change it, or clear it",
                    key.label()
                )
            }
        }
    }
}

/// A field's text as it is spoken of: an amount has its unit, and a checkbox is on or off.
fn field_value(text: &str, key: Key, units: Units) -> String {
    match key.control() {
        Control::Amount(Unit::Degree) => format!("{text}°"),
        Control::Amount(unit) => format!("{text} {}", unit.symbol(units)),
        Control::Switch => if text.is_empty() { "off" } else { "on" }.into(),
        Control::Word(_) | Control::Line(_) => text.into(),
    }
}

impl Draft {
    pub fn doubts(&self) -> Vec<Doubt> {
        let mut doubts = Vec::from_iter(self.doubt_pressure());
        let not_sent = |key| Some(Doubt::NotSent { key, omission: self.omission(key)? });
        doubts.extend(self.form.all_keys().filter_map(not_sent));
        doubts.extend(self.round_trip_differences().unwrap_or_default());
        doubts
    }

    fn doubt_pressure(&self) -> Option<Doubt> {
        let hpa = self.amount(PRESSURE).ok()??;
        let hpa_if_inches = Unit::Hectopascal.to_metric(hpa, Units::Imperial);
        let is_in_hpa = self.units == Units::Metric && self.typed_in(PRESSURE) == Units::Metric;
        if PLAUSIBLE_HPA.contains(&hpa) {
            None
        } else if is_in_hpa && PLAUSIBLE_HPA.contains(&hpa_if_inches) {
            Some(Doubt::PressureInInches { typed: hpa, meant_hpa: hpa_if_inches })
        } else {
            Some(Doubt::ImplausiblePressure(self.units))
        }
    }

    /// Reads the packet back as any other station would, and compares that with the form.
    /// `None` if the form makes no packet.
    fn round_trip_differences(&self) -> Option<Vec<Doubt>> {
        // Filled in afresh, so that both sides are written alike: `NW` becomes `315`.
        let meant = Self::from_payload(self.payload().ok()?, self.units)?;
        let packet = Packet::from(&self.frame().ok()?);
        let Some(read) = Self::from_packet(&packet, self.units) else { return Some(vec![Doubt::OtherType]) };
        let keys_only_read = read.form.all_keys().filter(|&key| !meant.form.has(key));
        let differences = meant
            .form
            .all_keys()
            .chain(keys_only_read)
            .filter(|&key| self.omission(key).is_none())
            .filter_map(|key| self.difference(key, meant.raw(key), read.raw(key)));
        Some(differences.collect())
    }

    fn difference(&self, key: Key, meant: &str, read: &str) -> Option<Doubt> {
        if self.is_sent_as_zero(key, read) {
            Some(Doubt::SentAsZero { key, units: self.units })
        } else if self.is_close_enough(key, meant, read) {
            None
        } else if read.is_empty() {
            Some(Doubt::NotRead(key))
        } else if !self.is_filled(key) {
            Some(Doubt::ReadUnasked { key, read: read.into(), units: self.units })
        } else {
            Some(Doubt::ReadDifferently { key, read: read.into(), units: self.units })
        }
    }

    /// However small the difference, some rain that is sent as no rain has been lost.
    fn is_sent_as_zero(&self, key: Key, read: &str) -> bool {
        let zero_means_none = match key.unit() {
            Some(Unit::Celsius | Unit::Degree) => false,
            Some(_) => true,
            None => key == Key::Strength,
        };
        zero_means_none
            && read.parse() == Ok(0.0)
            && matches!(self.amount(key), Ok(Some(typed)) if typed != 0.0)
    }

    /// Whether a field's text reads back as it was meant, but for what the format has to change.
    fn is_close_enough(&self, key: Key, meant: &str, read: &str) -> bool {
        let is_mic_e = self.format == Format::MicE;
        match (key, meant.parse::<f64>(), read.parse::<f64>()) {
            // Mic-E always sends a status and a speed.
            (Key::MicEStatus, ..) if meant.is_empty() => true,
            (Key::Speed, Err(_), Ok(0.0)) if is_mic_e => true,
            (Key::Place, ..) => self.is_same_place(meant, read),
            // A frequency has to match exactly, since a few per cent off is another channel.
            (Key::Megahertz, ..) => meant == read,
            (_, Ok(meant), Ok(read)) if key.unit().is_some() => self.is_same_amount(key, meant, read),
            _ => meant.trim() == read.trim(),
        }
    }

    /// Judged in the units that the amount was typed in, so that a change of units does not change the verdict.
    fn is_same_amount(&self, key: Key, meant: f64, read: f64) -> bool {
        let Some(unit) = key.unit() else { return meant == read };
        let as_typed = |shown| unit.convert(unit.to_metric(shown, self.units), self.typed_in(key));
        let difference = (as_typed(meant) - as_typed(read)).abs();
        // North is typed as 0, and sent as 360.
        let difference = if unit == Unit::Degree { difference.min(360.0 - difference) } else { difference };
        difference <= (AMOUNT_TOLERANCE * as_typed(meant).abs()).max(1.0)
    }

    fn is_same_place(&self, meant: &str, read: &str) -> bool {
        let Ok(meant_place) = meant.parse::<Coordinates>() else { return meant == read };
        let Ok(read_place) = read.parse() else { return false };
        let is_blurred_on_purpose = self.get(Key::Ambiguity).is_some_and(|digits| digits != "0");
        let (distance_km, _) = meant_place.course_to(read_place);
        is_blurred_on_purpose || distance_km < PLACE_TOLERANCE_KM
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUSE: &str = "A>B:!4903.50N/07201.75W-";

    fn typed(line: &str, key: Key, text: &str) -> Draft {
        let mut draft = Draft::from_packet(&Packet::parse(line.as_bytes()).unwrap(), Units::Metric).unwrap();
        draft.set(key, text.into());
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
        let power = doubts.iter().find(|doubt| doubt.key() == Some(Key::Power)).unwrap();
        assert!(power.to_string().starts_with("other stations will read “Power” as 25 W. If that is wrong"));
        assert!(
            typed(HOUSE, Key::Power, "6").doubts()[0].to_string().contains("as 4 W. If that will not do")
        );
    }

    #[test]
    fn a_value_that_the_packet_leaves_out_is_remarked_on_once() {
        const COMPRESSED: &str = "A>B:!/5L!!<*e7>7PC";
        const RANGE: &str = "A>B:!4903.50N/07201.75W#RNG0050";
        for (line, key, text, remark) in [
            (
                HOUSE,
                Key::Tone,
                "88.5",
                "“Tone” is not sent without a frequency. Enter a frequency, or clear it",
            ),
            (HOUSE, Key::MicEStatus, "emergency", "Choose Mic-E"),
            (HOUSE, Key::AntennaGain, "3", "without a power"),
            (RANGE, Key::AntennaDirection, "NW", "with a range"),
            (HOUSE, Key::Sequence, "5", "without telemetry values"),
            (COMPRESSED, Key::Dao, "on", "Choose Plain"),
            ("A>B:>Net at eight", Key::Symbol, "/-", "without a locator"),
            ("A>B:!4903.50N/07201.75Wr146.940MHz", Key::Offset, "0.6", "sent as 0 kHz"),
        ] {
            let doubts = typed(line, key, text).doubts();
            assert!(matches!(&doubts[..], [doubt] if doubt.key() == Some(key)), "{doubts:?}");
            assert!(doubts[0].to_string().contains(remark), "{}", doubts[0]);
        }
    }

    #[test]
    fn north_and_an_empty_mic_e_status_raise_no_doubt() {
        assert_eq!(typed(HOUSE, Key::Course, "0").doubts(), []);
        assert_eq!(typed("A>TY0SUP:`dYgn\"O>/`", Key::MicEStatus, "").doubts(), []);
    }

    #[test]
    fn inches_of_mercury_in_the_place_of_hectopascals_are_questioned() {
        let doubts = typed("A>B:!4903.50N/07201.75W_220/004g005t077", PRESSURE, "29.92").doubts();
        assert!(doubts[0].to_string().ends_with("type 1013"), "{doubts:?}");
    }

    #[test]
    fn a_doubt_speaks_in_the_units_that_its_field_shows() {
        let mut draft = typed("A>B:!4903.50N/07201.75W-PHG5132", Key::AntennaHeight, "10");
        assert!(draft.doubts()[0].to_string().contains("as 12.19 m"));
        draft.set_units(Units::Imperial);
        assert!(draft.doubts()[0].to_string().contains("as 40 ft"));

        let mut draft = typed("A>B:!4903.50N/07201.75W_220/004g005t077", PRESSURE, "29.92");
        draft.set_units(Units::Imperial);
        assert!(draft.doubts()[0].to_string().ends_with("from 25.10 inHg to 32.48 inHg"));
    }

    #[test]
    fn no_packet_that_we_write_raises_a_doubt() {
        for line in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/written.txt")).lines() {
            assert_eq!(typed(line, Key::Source, "A").doubts(), [], "{line}");
        }
    }

    #[test]
    fn every_bad_value_in_a_packet_that_we_write_marks_a_field() {
        for line in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/written.txt")).lines() {
            for key in typed(line, Key::Source, "A").form.all_keys().chain([Key::Source, Key::Path]) {
                for bad in ["9999999", "~|{", &"long ".repeat(60)] {
                    let blamed = typed(line, key, bad).frame().err().map(|complaint| complaint.key());
                    assert!(blamed.is_none_or(|blamed| blamed.is_some()), "{line} {key:?} {bad}");
                }
            }
        }
    }
}
