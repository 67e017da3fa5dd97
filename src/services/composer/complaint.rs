//! Something to say about what was typed, and the box that it belongs beside.

use std::fmt;

use aprs_packet::aprs::{Quantity, Refusal};

use super::keys::{Form, Key};

#[derive(Clone, Debug, PartialEq)]
pub struct Complaint {
    /// `None` if it is about the packet as a whole.
    pub key: Option<Key>,
    /// A clause: "the altitude must be a number".
    pub text: String,
}

impl Complaint {
    pub fn about(key: Key, text: impl ToString) -> Self {
        Self { key: Some(key), text: text.to_string() }
    }

    /// Finds the box that holds what the encoder has refused.
    pub fn of_refusal(refusal: &Refusal, form: Form) -> Self {
        let keys: &[Key] = match refusal.name() {
            "message" | "status" => &[Key::Text, Key::Number],
            "message number" => &[Key::Number],
            "reply-ack" => &[Key::ReplyAck],
            "addressee" => &[Key::Addressee, Key::Slot],
            "time" => &[Key::Time],
            "ambiguity" => &[Key::Ambiguity],
            "longitude" => &[Key::Place],
            "symbol code" | "symbol table" | "area symbol" => &[Key::Symbol],
            "coverage" => &[Key::Course],
            "signal strength" => &[Key::Strength],
            "sequence number" => &[Key::Sequence],
            "telemetry" | "telemetry value" => &[Key::Values],
            "equations" => &[Key::Equations],
            "entry" => &[Key::Names, Key::Units],
            "title" => &[Key::Title],
            "packet" => &[Key::Comment],
            "course" => &[Key::Course, Key::Weather(Quantity::WindDirection)],
            "speed" | "direction and speed" => &[Key::Speed, Key::Weather(Quantity::WindSpeed)],
            _ => &[],
        };
        let is_labelled = |key: &Key| key.describe().0.eq_ignore_ascii_case(refusal.name());
        let key =
            keys.iter().copied().find(|&key| form.has(key)).or_else(|| form.all_keys().find(is_labelled));
        Self { key, text: refusal.to_string() }
    }

    /// As a sentence.
    pub fn sentence(&self) -> String {
        let mut letters = self.text.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
    }
}

impl fmt::Display for Complaint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}
