//! A cursor over an information field that records what each stretch of bytes meant.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::{Payload, Reading};
use crate::text;

/// What sort of thing a field is. Each sort keeps one colour wherever it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Kind {
    Address,
    Path,
    Framing,
    Time,
    Position,
    Symbol,
    Measurement,
    Text,
}

/// Where in a packet a field is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// The source address.
    Source,
    /// The destination address.
    Destination,
    /// This entry of the path.
    Path(usize),
    /// These bytes of the information field.
    Info(Range<usize>),
}

/// One part of a packet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Where it came from.
    pub place: Place,
    /// What sort of thing it is.
    pub kind: Kind,
    /// What it is called.
    pub name: &'static str,
    /// What it says, in plain words.
    pub meaning: String,
}

pub(super) struct Reader<'a> {
    info: &'a [u8],
    /// The bytes not yet read.
    unread: Range<usize>,
    explain: bool,
    fields: Vec<Field>,
    warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(info: &'a [u8], explain: bool) -> Self {
        // Many TNCs end a packet with a carriage return, which means nothing.
        let end = info.iter().rposition(|c| !b"\r\n\0".contains(c)).map_or(0, |last| last + 1);
        Self { info, unread: 0..end, explain, fields: Vec::new(), warnings: Vec::new() }
    }

    pub fn explains(&self) -> bool {
        self.explain
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.info[self.unread.clone()]
    }

    /// Explains some bytes, counted from the cursor, without moving it.
    pub fn note(
        &mut self,
        bytes: Range<usize>,
        kind: Kind,
        name: &'static str,
        meaning: impl FnOnce() -> String,
    ) {
        let [start, end] = [bytes.start, bytes.end].map(|at| (self.unread.start + at).min(self.unread.end));
        self.note_at(Place::Info(start..end), kind, name, meaning);
    }

    pub fn note_at(
        &mut self,
        place: Place,
        kind: Kind,
        name: &'static str,
        meaning: impl FnOnce() -> String,
    ) {
        if self.explain {
            self.fields.push(Field { place, kind, name, meaning: meaning() });
        }
    }

    pub fn skip(&mut self, len: usize) {
        self.unread.start = (self.unread.start + len).min(self.unread.end);
    }

    /// Explains the next bytes and moves past them.
    pub fn take(&mut self, len: usize, kind: Kind, name: &'static str, meaning: impl FnOnce() -> String) {
        self.note(0..len, kind, name, meaning);
        self.skip(len);
    }

    /// Explains the last bytes and leaves them out of what is still to read.
    pub fn take_last(
        &mut self,
        len: usize,
        kind: Kind,
        name: &'static str,
        meaning: impl FnOnce() -> String,
    ) {
        self.note(self.unread.len() - len..self.unread.len(), kind, name, meaning);
        self.unread.end -= len;
    }

    pub fn data_type(&mut self, len: usize, meaning: &str) {
        self.take(len, Kind::Framing, "Data type", || meaning.into());
    }

    /// Takes all that is left as text.
    pub fn text(&mut self, name: &'static str) -> String {
        let text = self.peek_text(0..self.unread.len(), name);
        self.skip(self.unread.len());
        text.trim_matches(' ').into()
    }

    /// Explains some bytes as text, and returns it.
    pub fn peek_text(&mut self, range: Range<usize>, name: &'static str) -> String {
        let bytes = &self.rest()[range.clone()];
        let text = text::decode(bytes);
        if !bytes.is_empty() {
            self.note(range, Kind::Text, name, || text::escape(text.as_bytes()));
        }
        if core::str::from_utf8(bytes).is_err() {
            self.warn("the text is not UTF-8 and is shown as Latin-1; set the sender to UTF-8");
        }
        text
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Warns of a fault that makes the packet unreadable.
    pub fn reject<T>(&mut self, warning: impl Into<String>) -> Option<T> {
        self.warn(warning);
        None
    }

    /// Marks what could not be read, and returns the whole field as text.
    pub fn give_up(&mut self) -> String {
        let rest = self.rest();
        if !rest.is_empty() {
            self.take(rest.len(), Kind::Text, "Not understood", || text::escape(rest));
        }
        text::decode(&self.info[..self.unread.end])
    }

    /// Takes over the reading of a packet that lies at the cursor.
    pub fn adopt(&mut self, inner: Reading) -> Payload {
        for field in inner.fields {
            if let Place::Info(bytes) = field.place {
                self.note(bytes, field.kind, field.name, || field.meaning);
            }
        }
        self.warnings.extend(inner.warnings);
        inner.payload
    }

    pub fn finish(mut self) -> (Vec<Field>, Vec<String>) {
        self.fields.sort_by_key(
            |field| if let Place::Info(bytes) = &field.place { Some(bytes.start) } else { None },
        );
        (self.fields, self.warnings)
    }
}

/// The value of some decimal digits, and of nothing else.
pub(super) fn digits(bytes: &[u8]) -> Option<u32> {
    in_base(bytes, b'0', 10)
}

/// The value of some base-91 digits, which run from `!` to `{`.
pub(super) fn base91(bytes: &[u8]) -> Option<u32> {
    in_base(bytes, b'!', 91)
}

fn in_base(bytes: &[u8], zero: u8, base: u8) -> Option<u32> {
    let append = |value: u32, byte: &u8| {
        let digit = byte.checked_sub(zero).filter(|&digit| digit < base)?;
        value.checked_mul(base.into())?.checked_add(digit.into())
    };
    bytes.iter().try_fold(0, append).filter(|_| !bytes.is_empty())
}

/// A decimal number that may have a sign and a point.
pub(super) fn decimal(bytes: &[u8]) -> Option<f64> {
    let plain = bytes.iter().all(|c| c.is_ascii_digit() || b"+-. ".contains(c));
    core::str::from_utf8(bytes).ok()?.trim().parse().ok().filter(|value: &f64| plain && value.is_finite())
}
