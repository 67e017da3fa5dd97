//! The stations of a log that have declared an emergency.

use std::collections::BTreeMap;

use aprs_packet::aprs::{MicEStatus, Payload, Symbol};

use crate::{Entry, Provenance};

const EMERGENCY_SYMBOL: Symbol = Symbol { table: b'\\', code: b'!' };
/// How a position that is not in Mic-E declares one, at the start of its comment (APRS 1.2).
const EMERGENCY_COMMENT: &str = "!EMERGENCY!";
/// After so long a silence, the next such packet from a station is a new emergency.
const SILENCE_MS: i64 = 30 * 60_000;

/// A run of packets in which one station or object declares an emergency.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Emergency {
    /// The callsign, or the name of the object.
    pub station: String,
    /// When the first of the run was heard, in milliseconds since 1970.
    pub first_ms: Option<i64>,
    /// When the latest was.
    pub latest_ms: Option<i64>,
    /// The index in the log of the latest.
    pub entry: usize,
}

/// Each station's latest emergency: a Mic-E status, the symbol `\!`, or a comment that starts `!EMERGENCY!`.
#[derive(Default)]
pub struct Emergencies {
    by_station: BTreeMap<String, Emergency>,
    seen: usize,
}

impl Emergencies {
    /// Takes in the entries that a growing log has gained. This station's own transmissions do not count.
    pub fn catch_up(&mut self, log: &[Entry]) {
        for (index, entry) in log.iter().enumerate().skip(self.seen) {
            if entry.provenance() != Provenance::Sent
                && may_declare_emergency(entry)
                && declares_emergency(&entry.reading().payload)
            {
                self.add(index, entry);
            }
        }
        self.seen = log.len();
    }

    /// In order of the station's name.
    pub fn iter(&self) -> impl Iterator<Item = &Emergency> {
        self.by_station.values()
    }

    fn add(&mut self, index: usize, entry: &Entry) {
        let station = entry.subject().to_string();
        let time_ms = entry.time_ms;
        let mut first_ms = time_ms;
        if let Some(known) = self.by_station.get(&station) {
            // An older packet, or one with no time, does not replace what is known.
            if time_ms < known.latest_ms {
                return;
            }
            if time_ms
                .zip(known.latest_ms)
                .is_some_and(|(time_ms, latest_ms)| time_ms - latest_ms < SILENCE_MS)
            {
                first_ms = known.first_ms;
            }
        }
        self.by_station
            .insert(station.clone(), Emergency { station, first_ms, latest_ms: time_ms, entry: index });
    }
}

pub(crate) fn declares_emergency(payload: &Payload) -> bool {
    let is_killed = matches!(payload.innermost(), Payload::Object(object) if !object.alive);
    let Some(position) = payload.position().filter(|_| !is_killed) else { return false };
    position.status == Some(MicEStatus::Emergency)
        || position.symbol == EMERGENCY_SYMBOL
        || position.comment.trim_start().starts_with(EMERGENCY_COMMENT)
}

/// A quick test on the bytes, since reading every packet of a long log would take seconds.
fn may_declare_emergency(entry: &Entry) -> bool {
    let packet = entry.packet();
    let info = &packet.info;
    // In Mic-E, an emergency is three message bits of 0, which are sent as digits or as L.
    let has_mic_e_bits = packet.destination.bytes().take(3).all(|c| c.is_ascii_digit() || c == b'L');
    let has_symbol = info.contains(&EMERGENCY_SYMBOL.table) && info.contains(&EMERGENCY_SYMBOL.code);
    let has_comment = info.windows(EMERGENCY_COMMENT.len()).any(|text| text == EMERGENCY_COMMENT.as_bytes());
    has_mic_e_bits || has_symbol || has_comment || info.starts_with(b"}")
}
