//! The text in a form's fields, and each field read as a value.

use std::collections::BTreeMap;

use aprs_log::{Unit, Units};
use aprs_packet::aprs::{Format, MicEStatus, Symbol, Timestamp};

use super::complaint::Complaint;
use super::keys::{Form, Key};
use super::typed::{self, Expected};

/// What a checkbox's field holds while it is ticked. Unticked, the field is empty.
pub const SWITCH_ON: &str = "on";

pub fn mic_e_statuses() -> impl Iterator<Item = MicEStatus> {
    (0..7).map(MicEStatus::Standard).chain((0..7).map(MicEStatus::Custom)).chain([MicEStatus::Emergency])
}

/// A date in UTC. Both numbers count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MonthAndDay {
    pub month: u8,
    pub day: u8,
}

/// A field as it was typed. The packet is built from this, and never from a converted and rounded amount.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub(super) text: String,
    pub(super) units: Units,
}

/// What a field's box holds, and the units that its label names.
#[derive(Clone, Debug, PartialEq)]
pub struct Shown {
    pub text: String,
    pub units: Units,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    pub form: Form,
    pub format: Format,
    /// The units that amounts are shown in.
    pub units: Units,
    /// The fields that are not empty. Those of other forms are kept, for when the user goes back to them.
    pub typed: BTreeMap<Key, Entry>,
    /// Completes a time that is typed without a date.
    pub today: MonthAndDay,
}

impl Draft {
    /// Takes text that was typed in the units that the field is shown in.
    pub fn set(&mut self, key: Key, text: String) {
        if text.is_empty() {
            self.typed.remove(&key);
        } else {
            let units = self.shown(key).units;
            self.typed.insert(key, Entry { text, units });
        }
    }

    /// Changes how amounts are shown. The packet stays the same.
    pub fn set_units(&mut self, units: Units) {
        self.units = units;
    }

    /// An amount that was typed in other units is converted. If it is not a number, it keeps its text and its units.
    pub fn shown(&self, key: Key) -> Shown {
        let text = self.raw(key);
        let typed_in = self.typed_in(key);
        let differs = |unit: &Unit| unit.symbol(typed_in) != unit.symbol(self.units);
        let Some(unit) = key.unit().filter(differs).filter(|_| !text.trim().is_empty()) else {
            return Shown { text: text.into(), units: self.units };
        };
        match typed::amount(text.trim(), Some(unit), typed_in).map(|metric| unit.convert(metric, self.units))
        {
            Ok(value) if value.is_finite() => Shown { text: typed::rounded(value, unit), units: self.units },
            _ => Shown { text: text.into(), units: typed_in },
        }
    }

    /// A field's text exactly as typed. An amount may be in other units than are [shown](Self::shown).
    pub fn raw(&self, key: Key) -> &str {
        self.typed.get(&key).map_or("", |entry| &entry.text)
    }

    pub(super) fn typed_in(&self, key: Key) -> Units {
        self.typed.get(&key).map_or(self.units, |entry| entry.units)
    }

    /// A field's trimmed text. `None` if it is empty, or not on the chosen form.
    pub(super) fn get(&self, key: Key) -> Option<&str> {
        Some(self.raw(key).trim()).filter(|text| !text.is_empty() && self.form.has(key))
    }

    pub(super) fn is_filled(&self, key: Key) -> bool {
        self.get(key).is_some()
    }

    pub(super) fn text(&self, key: Key) -> String {
        self.get(key).unwrap_or_default().into()
    }

    /// An empty field is `Ok(None)`. Text that `parse` rejects is a complaint that says what was `expected`.
    pub(super) fn parse<T>(
        &self,
        key: Key,
        expected: Expected,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Complaint> {
        let Some(text) = self.get(key) else { return Ok(None) };
        parse(text).map(Some).ok_or(Complaint::Unreadable { key, expected })
    }

    /// A number, converted to the field's metric unit.
    pub(super) fn amount(&self, key: Key) -> Result<Option<f64>, Complaint> {
        let Some(text) = self.get(key) else { return Ok(None) };
        let amount = typed::amount(text, key.unit(), self.typed_in(key));
        amount.map(Some).map_err(|expected| Complaint::Unreadable { key, expected })
    }

    /// The entries of a list with commas.
    pub(super) fn list(&self, key: Key) -> Vec<String> {
        let Some(text) = self.get(key) else { return Vec::new() };
        text.split(',').map(|entry| entry.trim().into()).collect()
    }

    pub(super) fn numbers(&self, key: Key) -> Result<Vec<f64>, Complaint> {
        let numbers: Result<_, _> = self.list(key).iter().map(|entry| entry.parse()).collect();
        numbers.map_err(|_| Complaint::Unreadable { key, expected: Expected::NumberList })
    }

    pub(super) fn time(&self) -> Result<Option<Timestamp>, Complaint> {
        self.parse(Key::Time, Expected::Time, |text| typed::time(text, self.today.day))
    }

    /// Telemetry's eight digital channels.
    pub(super) fn switches(&self) -> Result<Option<u8>, Complaint> {
        self.parse(Key::Switches, Expected::EightBits, |text| {
            u8::from_str_radix(text, 2).ok().filter(|_| text.len() == 8)
        })
    }

    /// An empty field gives the default symbol.
    pub fn symbol(&self) -> Result<Symbol, Complaint> {
        let symbol = self.parse(Key::Symbol, Expected::Symbol, |text| match *text.as_bytes() {
            [table, code] => Some(Symbol { table, code }),
            _ => None,
        })?;
        Ok(symbol.unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples;
    use super::*;

    fn house(units: Units) -> Draft {
        let mut draft = Draft { units, ..Draft::default() };
        draft.set(Key::Source, "N0CALL".into());
        draft.set(Key::Place, "49.058, -72.029".into());
        draft
    }

    fn shown(text: &str, units: Units) -> Shown {
        Shown { text: text.into(), units }
    }

    fn sent(draft: &Draft) -> String {
        draft.frame().unwrap().to_string()
    }

    #[test]
    fn an_amount_is_shown_converted_and_comes_back_as_typed() {
        let mut draft = house(Units::Metric);
        draft.set(Key::Speed, "100 km/h".into());
        draft.set(Key::Course, "NW".into());
        draft.set_units(Units::Imperial);
        assert_eq!(draft.shown(Key::Speed), shown("62.1", Units::Imperial));
        assert_eq!(draft.shown(Key::Course), shown("NW", Units::Imperial));
        assert_eq!(draft.shown(Key::Altitude), shown("", Units::Imperial));
        draft.set_units(Units::Metric);
        assert_eq!(draft.shown(Key::Speed), shown("100 km/h", Units::Metric));
    }

    #[test]
    fn feet_stay_feet_while_another_field_is_in_error() {
        let mut draft = house(Units::Imperial);
        draft.set(Key::Altitude, "1200".into());
        draft.set(Key::Time, "noon".into());
        draft.set_units(Units::Metric);
        draft.set(Key::Time, String::new());
        assert_eq!(draft.shown(Key::Altitude), shown("366", Units::Metric));
        assert!(sent(&draft).ends_with("/A=001200"));
        draft.set(Key::Altitude, "1200".into());
        assert!(sent(&draft).ends_with("/A=003937"));
    }

    #[test]
    fn unreadable_text_keeps_its_units_until_it_is_corrected_or_cleared() {
        let mut draft = house(Units::Imperial);
        draft.set(Key::Altitude, "1,200".into());
        draft.set(Key::Speed, "fast".into());
        draft.set_units(Units::Metric);
        assert_eq!(draft.shown(Key::Altitude), shown("1,200", Units::Imperial));
        draft.set(Key::Altitude, "1200".into());
        draft.set(Key::Speed, String::new());
        assert!(sent(&draft).ends_with("/A=001200"));
        assert_eq!(draft.shown(Key::Speed), shown("", Units::Metric));
    }

    #[test]
    fn a_change_of_units_changes_neither_the_packet_nor_what_was_typed() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..300 {
            let mut draft = samples::any_draft(&mut rng);
            let before = draft.clone();
            let other = if draft.units == Units::Metric { Units::Imperial } else { Units::Metric };
            draft.set_units(other);
            assert_eq!(draft.frame(), before.frame());
            for key in draft.form.all_keys() {
                let (Some(unit), Ok(Some(metric))) = (key.unit(), draft.amount(key)) else { continue };
                let Shown { text, units } = draft.shown(key);
                let retyped = typed::amount(&text, Some(unit), units).unwrap();
                let slack = if unit == Unit::Celsius { 0.051 } else { 0.0051 * metric.abs() };
                assert!(units == other && (retyped - metric).abs() <= slack, "{key:?} {text}: {draft:?}");
            }
            draft.set_units(before.units);
            for (&key, entry) in before.typed.iter().filter(|(_, entry)| entry.units == before.units) {
                assert_eq!(draft.shown(key), shown(&entry.text, entry.units));
            }
        }
    }
}
