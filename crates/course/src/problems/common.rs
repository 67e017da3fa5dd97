//! What several problems draw at random, and answers that are tones.

use aprs_modem::Tone;
use aprs_packet::ax25::Frame;
use fastrand::Rng;

use crate::typed::status_from;

pub(super) const UNSET_TONES: &str = "Set every tone to M or S first.";

/// `Rng::choice` draws a `usize`, and so would pose other problems in a browser than in a test.
pub(super) fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[usize::from(rng.u8(..options.len() as u8))]
}

/// A made-up callsign. Those that start with Q belong to no one.
pub(super) fn callsign(rng: &mut Rng) -> String {
    let digit = rng.u8(1..10);
    let suffix: String = (0..rng.u8(2..4)).map(|_| char::from(rng.u8(b'A'..=b'Z'))).collect();
    format!("Q{digit}{suffix}")
}

pub(super) fn place(rng: &mut Rng) -> &'static str {
    pick(
        rng,
        &[
            "TOWER", "BRIDGE", "SCHOOL", "HARBOUR", "STATION", "CASTLE", "MARKET", "LIBRARY", "MUSEUM",
            "SUMMIT",
        ],
    )
}

/// A short packet, whose text is the reward for decoding it.
pub(super) fn packet(rng: &mut Rng) -> Frame {
    status_from(&callsign(rng), place(rng).as_bytes())
}

pub(super) fn letters(tones: &[Tone]) -> String {
    tones.iter().map(|&tone| if tone == Tone::Mark { 'M' } else { 'S' }).collect()
}

/// `None` unless there are exactly `len`, and all are set.
pub(super) fn read_tones(answer: &str, len: usize) -> Option<Vec<Tone>> {
    let tone = |letter| match letter {
        'M' => Some(Tone::Mark),
        'S' => Some(Tone::Space),
        _ => None,
    };
    answer.chars().map(tone).collect::<Option<Vec<_>>>().filter(|tones| tones.len() == len)
}
