//! The four ways a packet says when.

use alloc::{format, string::ToString};
use core::fmt;

use super::reader::{Kind, Reader, digits};
use super::writer::{Refusal, Writer};

/// When a report was made. No form has a year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields' names say it all")]
pub enum Timestamp {
    /// `092345z`, or `092345/` in the sender's own time zone.
    Day { day: u8, hour: u8, minute: u8, local: bool },
    /// `234517h`, in UTC.
    Time { hour: u8, minute: u8, second: u8 },
    /// `10092345`, in UTC. Only weather without a position uses it.
    Date { month: u8, day: u8, hour: u8, minute: u8 },
}

impl Timestamp {
    /// Reads a timestamp that is all of `code`.
    pub fn from_code(code: &[u8]) -> Option<Self> {
        let pair = |i: usize| Some(digits(code.get(2 * i..2 * i + 2)?)? as u8);
        let (a, b, c) = (pair(0)?, pair(1)?, pair(2)?);
        match code[6..] {
            [zone @ (b'z' | b'/')] => Some(Self::Day { day: a, hour: b, minute: c, local: zone == b'/' }),
            [b'h'] => Some(Self::Time { hour: a, minute: b, second: c }),
            [_, _] => Some(Self::Date { month: a, day: b, hour: c, minute: pair(3)? }),
            _ => None,
        }
    }

    /// The timestamp as a packet holds it.
    pub fn code(self) -> alloc::string::String {
        match self {
            Self::Day { day, hour, minute, local } => {
                format!("{day:02}{hour:02}{minute:02}{}", if local { '/' } else { 'z' })
            }
            Self::Time { hour, minute, second } => format!("{hour:02}{minute:02}{second:02}h"),
            Self::Date { month, day, hour, minute } => format!("{month:02}{day:02}{hour:02}{minute:02}"),
        }
    }

    fn is_possible(self) -> bool {
        let (month, day, hour, minute, second) = match self {
            Self::Day { day, hour, minute, .. } => (1, day, hour, minute, 0),
            Self::Time { hour, minute, second } => (1, 1, hour, minute, second),
            Self::Date { month, day, hour, minute } => (month, day, hour, minute, 0),
        };
        (1..=12).contains(&month) && (1..=31).contains(&day) && hour < 24 && minute < 60 && second < 60
    }

    /// Takes `len` bytes even if they are no time, since what follows is usually sound.
    pub(super) fn parse(reader: &mut Reader, len: usize) -> Option<Self> {
        let time = reader.rest().get(..len).and_then(Self::from_code).filter(|time| time.is_possible());
        if time.is_none() {
            let forms = if len == 8 { "MMDDHHMM" } else { "DDHHMMz or HHMMSSh" };
            reader.warn(format!("the timestamp must be a real time, written {forms}"));
        }
        reader.take(len, Kind::Time, "Time", || time.map_or("not a time".into(), |time| time.to_string()));
        time
    }

    /// If the position comes at once, the rest of it must not be read as a compressed one.
    pub(super) fn parse_before_position(reader: &mut Reader, fix: &str) -> Option<Self> {
        match reader.rest() {
            [b'0'..=b'9', _, _, _, b'.', ..] | [b'/' | b'\\', ..] => {
                reader.warn(format!("the timestamp is missing; {fix}"));
                None
            }
            _ => Self::parse(reader, 7),
        }
    }

    pub(super) fn emit(self, writer: &mut Writer, len: usize) -> Result<(), Refusal> {
        Refusal::unless(self.is_possible(), "time", "must be a real date and time")?;
        Refusal::unless(
            self.code().len() == len,
            "time",
            "is in a form that this type of packet does not use",
        )?;
        writer.put(self.code());
        Ok(())
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Day { day, hour, minute, local } => {
                write!(f, "day {day}, {hour:02}:{minute:02} {}", if local { "local time" } else { "UTC" })
            }
            Self::Time { hour, minute, second } => write!(f, "{hour:02}:{minute:02}:{second:02} UTC"),
            Self::Date { month, day, hour, minute } => {
                write!(f, "month {month}, day {day}, {hour:02}:{minute:02} UTC")
            }
        }
    }
}
