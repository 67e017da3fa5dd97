//! Messages that are played across a classroom, and what a laptop has received of them.

use std::iter::repeat_n;

use aprs_lab::RATE;
use aprs_modem::{CheckBytes, Modulator};
use aprs_packet::text;
use aprs_packet::tnc2::Packet;

use crate::TooLong;
use crate::typed::status_from;

/// A room is a hard channel, and each copy is another chance.
pub const COPIES: usize = 3;
/// As much as an APRS status holds.
const MAX_LEN: usize = 62;
/// The SSID numbers the messages, so that one that is sent again is not taken for a copy.
const SOURCE: &str = "CLASS";
const PAUSE_SECONDS: f64 = 0.6;
/// All copies of a message start within this.
pub const SEND_MS: i64 = 9000;

/// Some text that fits a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(String);

impl Message {
    /// Any text that is short enough.
    pub fn new(text: &str) -> Result<Self, TooLong> {
        TooLong::check(text.len(), MAX_LEN).map(|()| Self(text.into()))
    }

    /// The number of the message that follows one. They run from 1 to 15, and then start again.
    pub fn number_after(number: u8) -> u8 {
        number % 15 + 1
    }

    /// All its copies, with FX.25 so that a voice or a cough costs less.
    pub fn sound(&self, number: u8, has_training: bool) -> Vec<f32> {
        let frame = status_from(&format!("{SOURCE}-{}", number % 16), self.0.as_bytes());
        let modulator = Modulator { fx25: CheckBytes::try_from(32).ok(), ..Modulator::new(RATE) };
        let training = has_training.then(|| modulator.training()).into_iter().flatten();
        let pause = repeat_n(0.0, RATE.samples(PAUSE_SECONDS));
        training.chain(modulator.transmit(&frame.emit())).chain(pause).collect::<Vec<_>>().repeat(COPIES)
    }
}

/// A message that has come.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// As the sender counted it, if the sender did.
    pub number: Option<u8>,
    /// Safe to print.
    pub text: String,
    /// When its first copy came, in milliseconds since 1970.
    pub time_ms: i64,
    /// How many of its copies were decoded.
    pub copy_count: usize,
    /// The caller's index of its first copy.
    pub index: usize,
}

/// The messages among some packets, oldest first. Each packet is given with an index and its time, oldest first.
pub fn receipts<'a>(packets: impl Iterator<Item = (usize, i64, &'a Packet)>) -> Vec<Receipt> {
    let mut receipts = Vec::<Receipt>::new();
    let mut previous = None;
    for (index, time_ms, packet) in packets {
        // Two tabs that both listen log each copy twice. True copies have a pause between them.
        let is_logged_twice = |(earlier_ms, earlier): (i64, &Packet)| {
            earlier == packet && ((time_ms - earlier_ms) as f64) < 1000.0 * PAUSE_SECONDS
        };
        if previous.replace((time_ms, packet)).is_some_and(is_logged_twice) {
            continue;
        }
        let (callsign, ssid) = packet.source.split_once('-').unwrap_or((&packet.source, ""));
        let Some(words) = packet.info.strip_prefix(b">").filter(|_| callsign == SOURCE) else { continue };
        let number = ssid.parse().ok();
        let text = match str::from_utf8(words) {
            Ok(typed) if typed.chars().all(text::is_printable) => typed.into(),
            _ => text::escape(words),
        };
        let mut recent = receipts.iter_mut().rev().take_while(|known| time_ms - known.time_ms < SEND_MS);
        match recent.find(|known| known.number == number && known.text == text) {
            Some(known) => known.copy_count = COPIES.min(known.copy_count + 1),
            None => receipts.push(Receipt { number, text, time_ms, copy_count: 1, index }),
        }
    }
    receipts
}
