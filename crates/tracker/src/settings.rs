//! Each setting, with its limits and the exact type that it is stored as.
//!
//! VA7RCV's firmware checks nothing on loading, and reads a value of the wrong type as zero.
//! An interval of zero makes it transmit without pause, so no unchecked value may get through here.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;

use aprs_packet::aprs::Format;

use crate::Schedule;

/// Choices as they are stored, and what each means.
const FORMAT_WORDS: [&str; 3] = ["plain", "compressed", "mic-e"];
const FORMATS: [Format; 3] = [Format::Plain, Format::Compressed, Format::MicE];
const SWITCH_WORDS: [&str; 2] = ["on", "off"];

/// A setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "`label` says it all")]
pub enum Key {
    Callsign,
    Ssid,
    SymbolTable,
    Symbol,
    Path1,
    Path1Ssid,
    Path2,
    Path2Ssid,
    Frequency,
    Interval,
    Preamble,
    Tail,
    Schedule,
    Format,
    Comment,
    Telemetry,
    SlowSpeed,
    FastSpeed,
    FastInterval,
    TurnAngle,
    PathCeiling,
}

/// A value as the flash holds it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A string.
    Text(String),
    /// An `i32`.
    Whole(i32),
    /// A blob. The frequency is one, of a little-endian `f32`.
    Bytes(Vec<u8>),
}

enum Rule {
    /// Letters and digits, at least this many and at most six.
    Call(usize),
    SymbolTable,
    Symbol,
    Whole(i32, i32),
    Megahertz,
    OneOf(&'static [&'static str]),
    Comment,
}

/// A value that a setting cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} has to be {rule}", key.name())]
pub struct Invalid {
    /// The setting.
    pub key: Key,
    /// What it may be.
    pub rule: String,
}

impl Key {
    /// Every setting: those that both firmwares have, then those of ours alone.
    #[rustfmt::skip]
    pub const ALL: &[Self] = {
        use Key::*;
        &[
            Callsign, Ssid, SymbolTable, Symbol, Path1, Path1Ssid, Path2, Path2Ssid, Frequency, Interval, Preamble, Tail,
            Schedule, Format, Comment, Telemetry, SlowSpeed, FastSpeed, FastInterval, TurnAngle, PathCeiling,
        ]
    };
    /// The settings of VA7RCV's firmware.
    pub const COMMON: &[Self] = Self::ALL.split_at(Self::Schedule as usize).0;

    /// The name, the label, what the firmware takes if the key is missing, and the rule.
    const fn facts(self) -> (&'static str, &'static str, &'static str, Rule) {
        match self {
            Self::Callsign => ("callsign", "Callsign", "NOCALL", Rule::Call(1)),
            Self::Ssid => ("ssid", "SSID", "15", Rule::Whole(0, 15)),
            Self::SymbolTable => ("symbol_table", "Symbol table", "/", Rule::SymbolTable),
            Self::Symbol => ("symbol", "Symbol", "n", Rule::Symbol),
            Self::Path1 => ("path1", "First path entry", "WIDE1", Rule::Call(0)),
            Self::Path1Ssid => ("path1_ssid", "First entry's hops", "1", Rule::Whole(1, 7)),
            Self::Path2 => ("path2", "Second path entry", "WIDE2", Rule::Call(0)),
            Self::Path2Ssid => ("path2_ssid", "Second entry's hops", "2", Rule::Whole(1, 7)),
            Self::Frequency => ("frequency", "Frequency, MHz", "144.99", Rule::Megahertz),
            Self::Interval => ("update_min", "Interval, minutes", "5", Rule::Whole(1, 60)),
            Self::Preamble => ("preamble_ms", "Preamble, ms", "350", Rule::Whole(100, 1000)),
            Self::Tail => ("tail_ms", "Tail, ms", "50", Rule::Whole(10, 500)),
            Self::Schedule => ("schedule", "Schedule", "fixed", Rule::OneOf(&Schedule::WORDS)),
            Self::Format => ("format", "Position format", "plain", Rule::OneOf(&FORMAT_WORDS)),
            Self::Comment => ("comment", "Comment", "", Rule::Comment),
            Self::Telemetry => ("telemetry", "Telemetry", "on", Rule::OneOf(&SWITCH_WORDS)),
            Self::SlowSpeed => ("slow_kmh", "Parked below, km/h", "5", Rule::Whole(1, 29)),
            Self::FastSpeed => ("fast_kmh", "Fast above, km/h", "90", Rule::Whole(30, 300)),
            Self::FastInterval => ("fast_s", "Interval when fast, s", "120", Rule::Whole(30, 600)),
            Self::TurnAngle => ("turn_deg", "Least turn, degrees", "28", Rule::Whole(5, 90)),
            Self::PathCeiling => ("no_path_m", "No path above, m", "1500", Rule::Whole(0, 10_000)),
        }
    }

    /// Its key in the `aprs` namespace.
    pub const fn name(self) -> &'static str {
        self.facts().0
    }

    /// What a form calls it.
    pub const fn label(self) -> &'static str {
        self.facts().1
    }

    /// What the firmware takes if the key is missing.
    pub const fn default(self) -> &'static str {
        self.facts().2
    }

    /// The setting with this key.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|key| key.name() == name)
    }

    /// The words that it may be, if it is a choice.
    pub const fn choices(self) -> &'static [&'static str] {
        if let Rule::OneOf(words) = self.facts().3 { words } else { &[] }
    }

    /// Reads a value as people type it: in either case, and with a decimal comma or point.
    pub fn parse(self, text: &str) -> Result<Value, Invalid> {
        let text = text.trim();
        let text_if = |is_valid: bool, text: String| is_valid.then_some(Value::Text(text));
        let (value, rule) = match self.facts().3 {
            Rule::Call(fewest) => {
                let call = text.to_ascii_uppercase();
                let fits =
                    (fewest..=6).contains(&call.len()) && call.bytes().all(|c| c.is_ascii_alphanumeric());
                let rule = if fewest == 0 { "empty, or up to" } else { "your own callsign, of up to" };
                (
                    text_if(fits && call != "NOCALL", call),
                    format!("{rule} 6 letters and digits, without a dash or a number after one"),
                )
            }
            Rule::SymbolTable => {
                let fits = matches!(text.as_bytes(), [b'/' | b'\\' | b'0'..=b'9' | b'A'..=b'Z']);
                (text_if(fits, text.into()), "/ or \\, or a digit or capital as an overlay".into())
            }
            Rule::Symbol => (
                text_if(matches!(text.as_bytes(), [b'!'..=b'~']), text.into()),
                "one printable character".into(),
            ),
            Rule::Whole(low, high) => {
                let number = text.parse().ok().filter(|number| (low..=high).contains(number));
                (number.map(Value::Whole), format!("a whole number from {low} to {high}"))
            }
            Rule::OneOf(words) => {
                let word = text.to_ascii_lowercase();
                (text_if(words.contains(&word.as_str()), word), format!("one of {}", words.join(", ")))
            }
            Rule::Comment => {
                let fits = text.len() <= 24 && text.bytes().all(|c| matches!(c, b' '..=b'{' | b'}'));
                (text_if(fits, text.into()), "up to 24 plain characters, without | or ~".into())
            }
            Rule::Megahertz => {
                let mhz =
                    text.replace(',', ".").parse::<f32>().ok().filter(|mhz| (144.0..=148.0).contains(mhz));
                (mhz.map(|mhz| Value::Bytes(mhz.to_le_bytes().into())), "from 144 to 148 MHz".into())
            }
        };
        value.ok_or(Invalid { key: self, rule })
    }

    /// Whether a stored value has the type that the firmware reads.
    pub fn has_type_of(self, value: &Value) -> bool {
        match (self.facts().3, value) {
            (Rule::Whole(..), value) => matches!(value, Value::Whole(_)),
            (Rule::Megahertz, value) => matches!(value, Value::Bytes(bytes) if bytes.len() == 4),
            (_, value) => matches!(value, Value::Text(_)),
        }
    }
}

/// As [`Key::parse`] reads it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Whole(number) => write!(f, "{number}"),
            Self::Bytes(bytes) => write!(f, "{}", bytes[..].try_into().map_or(f32::NAN, f32::from_le_bytes)),
        }
    }
}

/// A valid value for every setting.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    values: Vec<Value>,
    keys: &'static [Key],
}

impl Settings {
    /// The key, and the `i32` under it, that give the version of our own settings.
    pub const VERSION: (&str, i32) = ("studio_version", 1);

    /// Reads some settings from their text, or names every one that is wrong. The rest take their defaults.
    pub fn parse<T: AsRef<str>>(
        keys: &'static [Key],
        text_of: impl Fn(Key) -> T,
    ) -> Result<Self, Vec<Invalid>> {
        let parse = |&key: &Key| {
            if keys.contains(&key) { key.parse(text_of(key).as_ref()) } else { key.parse(key.default()) }
        };
        let faults: Vec<_> = Key::ALL.iter().filter_map(|key| parse(key).err()).collect();
        if faults.is_empty() {
            Ok(Self { values: Key::ALL.iter().flat_map(parse).collect(), keys })
        } else {
            Err(faults)
        }
    }

    /// Our firmware's reading of what is stored. A bad value gives way to its default, and is reported,
    /// but a callsign or a frequency is never guessed.
    pub fn load(stored: impl Fn(Key) -> Option<Value>, mut report: impl FnMut(Invalid)) -> Option<Self> {
        let text = |&key: &Key| {
            let is_vital = matches!(key, Key::Callsign | Key::Frequency);
            let text = match stored(key).filter(|value| key.has_type_of(value)) {
                Some(value) => value.to_string(),
                None if is_vital => String::new(),
                None => key.default().into(),
            };
            match key.parse(&text).map_err(&mut report) {
                Err(()) if !is_vital => key.default().into(),
                _ => text,
            }
        };
        let texts: Vec<String> = Key::ALL.iter().map(text).collect();
        Self::parse(Key::ALL, |key| &texts[key as usize]).ok()
    }

    /// The settings that were given, which are those that get stored.
    pub fn keys(&self) -> &'static [Key] {
        self.keys
    }

    /// One setting.
    pub fn get(&self, key: Key) -> &Value {
        &self.values[key as usize]
    }

    /// One setting as text.
    pub fn text(&self, key: Key) -> String {
        self.get(key).to_string()
    }

    /// When it sends.
    pub fn schedule(&self) -> Schedule {
        Schedule::ALL[self.choice(Key::Schedule)]
    }

    /// How it writes a position.
    pub fn format(&self) -> Format {
        FORMATS[self.choice(Key::Format)]
    }

    /// Whether it sends its own readings too.
    pub fn sends_telemetry(&self) -> bool {
        self.choice(Key::Telemetry) == 0
    }

    /// The place of a setting's value among its choices.
    fn choice(&self, key: Key) -> usize {
        let is_it = |word: &&str| matches!(self.get(key), Value::Text(text) if text == word);
        key.choices().iter().position(is_it).unwrap_or(0)
    }

    /// One of the settings that are whole numbers, none of which is below zero.
    pub fn whole(&self, key: Key) -> u32 {
        if let Value::Whole(number) = self.get(key) { number.unsigned_abs() } else { 0 }
    }
}
