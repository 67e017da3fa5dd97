//! Each setting, with its limits and the exact type that it is stored as.
//!
//! VA7RCV's firmware checks nothing on loading, and reads a value of the wrong type as zero.
//! An interval of zero makes it transmit without pause, so no unchecked value may get through here.

use alloc::string::String;
use alloc::{format, vec::Vec};
use core::fmt;

use crate::{Schedule, Wiring};

/// Choices as they are stored.
const FORMAT_WORDS: [&str; 3] = ["plain", "compressed", "mic-e"];
const SWITCH_WORDS: [&str; 2] = ["on", "off"];

/// Any setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Setting {
    /// One that says what is sent, and when.
    Key(Key),
    /// Which pins are used.
    Board,
    /// How long the transmitter is given to reach its power.
    KeyUp,
    /// The battery voltage under which nothing is sent.
    MinVoltage,
    /// Whether the chip and the GPS sleep between beacons.
    Sleep,
}

/// A setting that says what is sent, and when. Programs match on these, so new ones join [`Setting`].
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

/// A value that any [`Setting`] cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} has to be {rule}", setting.name())]
pub struct BadValue {
    /// The setting.
    pub setting: Setting,
    /// What it may be.
    pub rule: String,
}

impl BadValue {
    pub(crate) fn of_key(self) -> Option<Invalid> {
        let Setting::Key(key) = self.setting else { return None };
        Some(Invalid { key, rule: self.rule })
    }
}

/// The name, the label, what the firmware takes if the key is missing, and the rule.
type Facts = (&'static str, &'static str, &'static str, Rule);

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

    const fn facts(self) -> Facts {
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
        Setting::Key(self).choices()
    }

    /// As [`Setting::parse`].
    pub fn parse(self, text: &str) -> Result<Value, Invalid> {
        Setting::Key(self).parse(text).map_err(|bad| Invalid { key: self, rule: bad.rule })
    }

    /// As [`Setting::has_type_of`].
    pub fn has_type_of(self, value: &Value) -> bool {
        Setting::Key(self).has_type_of(value)
    }
}

impl From<Key> for Setting {
    fn from(key: Key) -> Self {
        Self::Key(key)
    }
}

impl Setting {
    const HARDWARE: [Self; 4] = [Self::Board, Self::KeyUp, Self::MinVoltage, Self::Sleep];

    const fn facts(self) -> Facts {
        match self {
            Self::Key(key) => key.facts(),
            Self::Board => ("board", "Wiring", "devkit", Rule::OneOf(&Wiring::WORDS)),
            Self::KeyUp => ("key_up_ms", "Keying delay, ms", "1000", Rule::Whole(20, 2000)),
            Self::MinVoltage => ("min_mv", "Silent below, mV", "3300", Rule::Whole(0, 4200)),
            Self::Sleep => ("sleep", "Sleep between beacons", "on", Rule::OneOf(&SWITCH_WORDS)),
        }
    }

    /// Every setting of our firmware.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::with(Key::ALL)
    }

    /// Every setting of the firmware that has these keys: [`Key::ALL`] or [`Key::COMMON`].
    pub fn with(keys: &'static [Key]) -> impl Iterator<Item = Self> + Clone {
        let hardware = Self::HARDWARE.into_iter().filter(move |_| keys == Key::ALL);
        keys.iter().copied().map(Self::Key).chain(hardware)
    }

    /// The setting with this key.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|setting| setting.name() == name)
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

    /// The words that it may be, if it is a choice.
    pub const fn choices(self) -> &'static [&'static str] {
        if let Rule::OneOf(words) = self.facts().3 { words } else { &[] }
    }

    /// Reads a value as people type it: in either case, and with a decimal comma or point.
    pub fn parse(self, text: &str) -> Result<Value, BadValue> {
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
        value.ok_or(BadValue { setting: self, rule })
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
