//! The GPS: finding its baud rate, reading its sentences, and putting it in airborne mode.

use alloc::{string::String, vec::Vec};

use aprs_packet::aprs::{self, Payload, Position};
use aprs_packet::tnc2::Packet;

const BAUD_RATES: [u32; 2] = [9600, 4800];
/// A GPS speaks every second, so this long without a sound sentence means the other baud rate.
const SILENCE_MS: u64 = 3000;
/// A fix older than this is lost.
const FRESH_MS: u64 = 10_000;
/// The standard allows 82, and precise receivers go past that.
const LONGEST_SENTENCE: usize = 160;
/// Climb is measured over at least this long, since a GPS's altitude wanders.
const CLIMB_MS: u64 = 20_000;

#[derive(Default)]
pub(crate) struct Gps {
    line: Vec<u8>,
    /// Counts the changes of baud rate.
    tries: usize,
    heard_ms: u64,
    pub is_talking: bool,
    fix: Option<(Position, u64)>,
    /// Each with its time, since they come in different sentences.
    altitude: Option<(f64, u64)>,
    motion: Option<(Option<f64>, f64, u64)>,
    earlier_altitude: Option<(f64, u64)>,
    pub climb_m_s: f64,
}

impl Gps {
    pub fn baud(&self) -> u32 {
        BAUD_RATES[self.tries % BAUD_RATES.len()]
    }

    /// Begins to wait for sentences afresh, after the line has been in other use.
    pub fn resume(&mut self, now_ms: u64) {
        self.heard_ms = self.heard_ms.max(now_ms);
    }

    /// Returns whether the baud rate is to change.
    pub fn hunt(&mut self, now_ms: u64) -> bool {
        let is_silent = now_ms >= self.heard_ms + SILENCE_MS;
        if is_silent {
            (self.tries, self.heard_ms, self.is_talking) = (self.tries + 1, now_ms, false);
        }
        is_silent
    }

    pub fn push(&mut self, byte: u8, now_ms: u64) {
        match byte {
            b'$' => self.line = alloc::vec![byte],
            b'\r' | b'\n' => {
                let line = core::mem::take(&mut self.line);
                if is_sound(&line) {
                    (self.heard_ms, self.is_talking) = (now_ms, true);
                    self.take(line, now_ms);
                }
            }
            _ if self.line.len() < LONGEST_SENTENCE => self.line.push(byte),
            _ => self.line.clear(),
        }
    }

    /// The last fix, and whether it is old. Height and motion that are older than it are left out.
    pub fn fix(&self, now_ms: u64) -> Option<(Position, bool)> {
        let (place, fixed_ms) = self.fix.as_ref()?;
        let motion = self.motion.filter(|&(.., ms)| ms + FRESH_MS > *fixed_ms);
        let position = Position {
            altitude_m: self.altitude.filter(|&(_, ms)| ms + FRESH_MS > *fixed_ms).map(|(metres, _)| metres),
            course_deg: motion.and_then(|motion| motion.0),
            speed_kmh: motion.map(|motion| motion.1),
            ..place.clone()
        };
        Some((position, now_ms >= fixed_ms + FRESH_MS))
    }

    fn take(&mut self, sentence: Vec<u8>, now_ms: u64) {
        // APRS can carry raw NMEA, so its parser reads these already.
        let packet = Packet {
            source: String::new(),
            destination: String::new(),
            path: Vec::new(),
            note: None,
            info: sentence,
        };
        let Payload::Position(position) = aprs::skim(&packet).payload else { return };
        if let Some(kmh) = position.speed_kmh {
            self.motion = Some((position.course_deg, kmh, now_ms));
        }
        if let Some(metres) = position.altitude_m {
            let (earlier, then_ms) = *self.earlier_altitude.get_or_insert((metres, now_ms));
            if now_ms >= then_ms + CLIMB_MS {
                self.climb_m_s = 1000.0 * (metres - earlier) / (now_ms - then_ms) as f64;
                self.earlier_altitude = Some((metres, now_ms));
            }
            self.altitude = Some((metres, now_ms));
        }
        self.fix = Some((position, now_ms));
    }
}

/// The two digits that end a sentence, for what stands between its `$` and its `*`.
pub(crate) fn checksum(body: &[u8]) -> String {
    alloc::format!("{:02X}", body.iter().fold(0, |sum, byte| sum ^ byte))
}

pub(crate) fn is_sound(line: &[u8]) -> bool {
    matches!(line, [b'$', body @ .., b'*', high, low] if [*high, *low].eq_ignore_ascii_case(checksum(body).as_bytes()))
}

/// Lifts a u-blox receiver's 12 km ceiling. Generations 6 to 8 take the first message, and later ones the second.
pub(crate) fn airborne_mode() -> Vec<u8> {
    const AIRBORNE_1G: u8 = 6;
    let mut nav5 = [0; 36];
    nav5[..3].copy_from_slice(&[1, 0, AIRBORNE_1G]);
    let set_in_ram = [0, 1, 0, 0, 0x21, 0x00, 0x11, 0x20, AIRBORNE_1G];
    [ubx(0x24, &nav5), ubx(0x8A, &set_in_ram)].concat()
}

/// A message of the configuration class, with its Fletcher checksum.
fn ubx(id: u8, payload: &[u8]) -> Vec<u8> {
    let body = [&[0x06, id, payload.len() as u8, 0], payload].concat();
    let sums = body
        .iter()
        .fold([0u8; 2], |[a, b], &byte| [a.wrapping_add(byte), b.wrapping_add(a.wrapping_add(byte))]);
    [&[0xB5, 0x62], &body[..], &sums].concat()
}
