//! Fields that are filled in, but that the packet leaves out.
//!
//! Reading the packet back cannot find these, since `build.rs` never gives them to the packet writer.

use aprs_packet::aprs::Format;

use super::draft::Draft;
use super::keys::{Form, Key};

/// Why a field is left out, and what to do. It displays as the end of "… is not sent".
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Omission {
    #[error("without a frequency. Enter a frequency, or clear it")]
    NoFrequency,
    #[error("without a power or a DF strength. Enter one of them, or clear it")]
    NoPower,
    #[error("with a range. Enter a power in place of the range, or clear it")]
    WithRange,
    #[error("without telemetry values. Enter the values, or clear it")]
    NoValues,
    #[error("without a locator. Enter a locator, or clear it")]
    NoLocator,
    #[error("in this format. Choose Mic-E, or clear it")]
    NotMicE,
    #[error("in a compressed position, which is precise without it. Choose Plain, or turn it off")]
    Compressed,
}

impl Draft {
    /// `None` if the field is empty, or goes into the packet.
    pub(super) fn omission(&self, key: Key) -> Option<Omission> {
        if !self.is_filled(key) {
            return None;
        }
        let lacks = |other| self.form.has(other) && !self.is_filled(other);
        match key {
            Key::Tone | Key::Offset if lacks(Key::Megahertz) => Some(Omission::NoFrequency),
            Key::AntennaHeight | Key::AntennaGain | Key::AntennaDirection
                if lacks(Key::Power) && lacks(Key::Strength) =>
            {
                Some(if self.is_filled(Key::Range) { Omission::WithRange } else { Omission::NoPower })
            }
            // A telemetry report without values is refused outright.
            Key::Sequence | Key::Switches if lacks(Key::Values) && self.form != Form::Telemetry => {
                Some(Omission::NoValues)
            }
            Key::Symbol if lacks(Key::Locator) => Some(Omission::NoLocator),
            Key::MicEStatus if self.format != Format::MicE => Some(Omission::NotMicE),
            Key::Dao if self.format == Format::Compressed => Some(Omission::Compressed),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use aprs_log::Unit;

    use super::super::samples;
    use super::*;

    /// Whether the packet depends on a field: clearing it, or typing anything else, has to change the packet.
    /// It only compares frames, so it shares nothing with the doubts that it checks.
    fn reaches_the_packet(draft: &Draft, key: Key) -> bool {
        // Zero is an ordinary temperature or bearing. Any other amount that is sent as zero has been lost.
        let is_lost_at_zero = key == Key::Strength
            || key.unit().is_some_and(|unit| !matches!(unit, Unit::Celsius | Unit::Degree));
        let others = samples::texts(key).iter().copied().chain([""]).chain(is_lost_at_zero.then_some("0"));
        let frame = draft.frame();
        others.filter(|&other| other != draft.raw(key)).all(|other| {
            let mut changed = draft.clone();
            changed.set_units(draft.typed_in(key));
            changed.set(key, other.into());
            changed.frame() != frame
        })
    }

    #[test]
    fn no_typed_value_vanishes_unremarked() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut vanished = BTreeSet::new();
        let mut untried = BTreeSet::new();
        for (form, format) in samples::forms_and_formats() {
            let mut keys_to_try: BTreeSet<_> = samples::visible_keys(form).collect();
            for _ in 0..6 * keys_to_try.len() {
                let draft = samples::draft(&mut rng, form, format);
                if draft.frame().is_err() {
                    continue;
                }
                let doubts = draft.doubts();
                for &key in draft.typed.keys() {
                    keys_to_try.remove(&key);
                    // A warning that a field is not sent has to be true, too.
                    if draft.omission(key).is_some() {
                        let mut cleared = draft.clone();
                        cleared.set(key, String::new());
                        assert_eq!(cleared.frame(), draft.frame(), "{key:?}");
                    }
                    let is_remarked = doubts.iter().any(|doubt| doubt.key() == Some(key));
                    if !is_remarked && !reaches_the_packet(&draft, key) {
                        vanished.insert(format!("{form:?} {format:?} {key:?} {}", draft.raw(key)));
                    }
                }
            }
            untried.extend(keys_to_try.iter().map(|key| format!("{form:?} {format:?} {key:?}")));
        }
        assert!(vanished.is_empty(), "{vanished:#?}");
        // These are always refused. Any other field that is in no packet has slipped through this test.
        let refused = [
            "Item Compressed Ambiguity",
            "Object Compressed Ambiguity",
            "Position Compressed Ambiguity",
            "Position MicE Time",
        ];
        assert_eq!(Vec::from_iter(untried), refused);
    }
}
