//! Builds an information field, refusing what does not fit.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::RangeInclusive};

use super::{Emitted, TOCALL};

/// The longest information field that APRS allows.
const MAX_LEN: usize = 256;

/// A value that cannot be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the {name} {rule}")]
pub struct Refusal {
    name: &'static str,
    rule: String,
}

impl Refusal {
    /// What the value is called in its message, such as "altitude".
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(super) fn new(name: &'static str, rule: impl Into<String>) -> Self {
        Self { name, rule: rule.into() }
    }

    pub(super) fn unless(holds: bool, name: &'static str, rule: &str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::new(name, rule)) }
    }
}

/// A value as a whole number of steps of `step` units, which has to fall in `steps`.
pub(super) fn quantise(
    name: &'static str,
    value: f64,
    (step, unit): (f64, &str),
    steps: RangeInclusive<i32>,
) -> Result<i32, Refusal> {
    let count = libm::round(value / step);
    let (least, most) = (f64::from(*steps.start()), f64::from(*steps.end()));
    if (least..=most).contains(&count) {
        return Ok(count as i32);
    }
    let [least, most] = [least, most].map(|end| libm::round(end * step * 1000.0) / 1000.0);
    Err(Refusal::new(name, format!("must be from {least} to {most} {unit}").trim_end()))
}

pub(super) const PLAIN: (f64, &str) = (1.0, "");
pub(super) const DEGREES: (f64, &str) = (1.0, "degrees");

#[derive(Default)]
pub(super) struct Writer {
    pub destination: Option<String>,
    /// The frequency that an object's name has given.
    pub named_mhz: Option<f64>,
    info: Vec<u8>,
}

impl Writer {
    pub fn len(&self) -> usize {
        self.info.len()
    }

    pub fn put(&mut self, text: impl fmt::Display) {
        self.info.extend(format!("{text}").bytes());
    }

    pub fn bytes(&mut self, bytes: impl IntoIterator<Item = u8>) {
        self.info.extend(bytes);
    }

    pub fn base91(&mut self, value: u32, len: u32) {
        self.bytes((0..len).rev().map(|place| b'!' + (value / 91u32.pow(place) % 91) as u8));
    }

    /// Free text of at most `max_len` characters, without the reserved `|` and `~` or any of `banned`.
    pub fn text(
        &mut self,
        name: &'static str,
        text: &str,
        max_len: usize,
        banned: &str,
    ) -> Result<(), Refusal> {
        if let Some(c) = text.chars().find(|&c| c.is_control() || c == '|' || c == '~' || banned.contains(c))
        {
            return Err(Refusal::new(name, format!("may not hold the character {c:?}")));
        }
        Refusal::unless(
            text.chars().count() <= max_len,
            name,
            &format!("may have at most {max_len} characters"),
        )?;
        self.put(text);
        Ok(())
    }

    pub fn comment(&mut self, comment: &str) -> Result<(), Refusal> {
        self.text("comment", comment, MAX_LEN, "")
    }

    pub fn finish(self) -> Result<Emitted, Refusal> {
        Refusal::unless(
            self.info.len() <= MAX_LEN,
            "packet",
            "may have at most 256 bytes; shorten its text",
        )?;
        Ok(Emitted { destination: self.destination.unwrap_or_else(|| TOCALL.into()), info: self.info })
    }
}
