//! A whole set of settings, each of them valid.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use aprs_packet::aprs::Format;

use crate::{BadValue, Invalid, Key, Schedule, Setting, Value, Wiring};

/// In the order of their words.
const FORMATS: [Format; 3] = [Format::Plain, Format::Compressed, Format::MicE];

/// A valid value for every setting.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    values: BTreeMap<Setting, Value>,
    keys: &'static [Key],
    /// Whether the settings that are no [`Key`] were given too.
    is_whole: bool,
}

impl Settings {
    /// The key, and the `i32` under it, that give the version of our own settings.
    pub const VERSION: (&str, i32) = ("studio_version", 1);

    /// Reads [a firmware's settings](Setting::with) from their text, or names every one that is wrong.
    pub fn read<T: AsRef<str>>(
        keys: &'static [Key],
        text_of: impl Fn(Setting) -> T,
    ) -> Result<Self, Vec<BadValue>> {
        let (mut values, mut faults) = (BTreeMap::new(), Vec::new());
        for setting in Setting::all() {
            let text = Setting::with(keys).any(|given| given == setting).then(|| text_of(setting));
            match setting.parse(text.as_ref().map_or(setting.default(), T::as_ref)) {
                Ok(value) => drop(values.insert(setting, value)),
                Err(fault) => faults.push(fault),
            }
        }
        if faults.is_empty() { Ok(Self { values, keys, is_whole: true }) } else { Err(faults) }
    }

    /// As [`read`](Self::read), for some keys alone. The rest take their defaults, and are not stored.
    pub fn parse<T: AsRef<str>>(
        keys: &'static [Key],
        text_of: impl Fn(Key) -> T,
    ) -> Result<Self, Vec<Invalid>> {
        let text_of = |setting| match setting {
            Setting::Key(key) => String::from(text_of(key).as_ref()),
            other => other.default().into(),
        };
        match Self::read(keys, text_of) {
            Ok(settings) => Ok(Self { is_whole: false, ..settings }),
            Err(faults) => Err(faults.into_iter().filter_map(BadValue::of_key).collect()),
        }
    }

    /// Our firmware's reading of what is stored. A bad value gives way to its default, and is reported,
    /// but a callsign, a frequency or the wiring is never guessed.
    pub fn recall(
        stored: impl Fn(Setting) -> Option<Value>,
        mut report: impl FnMut(BadValue),
    ) -> Option<Self> {
        let text = |setting: Setting| {
            let has_default = !matches!(setting, Setting::Key(Key::Callsign | Key::Frequency));
            let text = match stored(setting).filter(|value| setting.has_type_of(value)) {
                Some(value) => value.to_string(),
                None if has_default => setting.default().into(),
                None => String::new(),
            };
            match setting.parse(&text).map_err(&mut report) {
                Err(()) if has_default && setting != Setting::Board => (setting, setting.default().into()),
                _ => (setting, text),
            }
        };
        let texts: BTreeMap<_, _> = Setting::all().map(text).collect();
        Self::read(Key::ALL, |setting| &texts[&setting]).ok()
    }

    /// As [`recall`](Self::recall), for the keys alone.
    pub fn load(stored: impl Fn(Key) -> Option<Value>, mut report: impl FnMut(Invalid)) -> Option<Self> {
        let stored = |setting| if let Setting::Key(key) = setting { stored(key) } else { None };
        let settings = Self::recall(stored, |fault| fault.of_key().into_iter().for_each(&mut report))?;
        Some(Self { is_whole: false, ..settings })
    }

    /// The keys that were given.
    pub fn keys(&self) -> &'static [Key] {
        self.keys
    }

    /// The settings that were given, which are those that get stored.
    pub fn given(&self) -> impl Iterator<Item = Setting> {
        Setting::with(self.keys).filter(|setting| self.is_whole || matches!(setting, Setting::Key(_)))
    }

    /// One setting.
    pub fn get(&self, setting: impl Into<Setting>) -> &Value {
        &self.values[&setting.into()]
    }

    /// One setting as text.
    pub fn text(&self, setting: impl Into<Setting>) -> String {
        self.get(setting).to_string()
    }

    /// One of the settings that are whole numbers, none of which is below zero.
    pub fn whole(&self, setting: impl Into<Setting>) -> u32 {
        if let Value::Whole(number) = self.get(setting) { number.unsigned_abs() } else { 0 }
    }

    /// When it sends.
    pub fn schedule(&self) -> Schedule {
        Schedule::ALL[self.choice(Key::Schedule.into())]
    }

    /// How it writes a position.
    pub fn format(&self) -> Format {
        FORMATS[self.choice(Key::Format.into())]
    }

    /// Which pins it uses.
    pub fn wiring(&self) -> Wiring {
        Wiring::ALL[self.choice(Setting::Board)]
    }

    /// Whether it sends its own readings too.
    pub fn sends_telemetry(&self) -> bool {
        self.choice(Key::Telemetry.into()) == 0
    }

    pub(crate) fn may_sleep(&self) -> bool {
        self.choice(Setting::Sleep) == 0
    }

    pub(crate) fn interval_ms(&self) -> u64 {
        u64::from(self.whole(Key::Interval)) * 60_000
    }

    /// The place of a setting's value among its choices.
    fn choice(&self, setting: Setting) -> usize {
        let is_it = |word: &&str| matches!(self.get(setting), Value::Text(text) if text == word);
        setting.choices().iter().position(is_it).unwrap_or(0)
    }
}
