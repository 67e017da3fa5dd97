//! The tracker's one state machine.

use alloc::{format, string::String, vec, vec::Vec};

use aprs_packet::aprs::{Definition, Position};

use crate::gps::{self, Gps};
use crate::radio::{Radio, Status};
use crate::schedule::{self, Last};
use crate::telemetry::Channels;
use crate::{FLOOR_MS, Readings, Reason, Schedule, Settings, Transmission, report};

const DEFINITIONS_EVERY_MS: u64 = 3_600_000;
/// Said again and again, since a GPS forgets it if its supply dips.
const AIRBORNE_EVERY_MS: u64 = 60_000;
const STATUS_EVERY_MS: u64 = 10_000;

/// The GPS and the radio share one serial port, which hears one of them at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Peer {
    Gps,
    Radio,
}

/// Something for the hardware to do, before the next poll.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Listen to this peer, at this baud rate.
    Listen(Peer, u32),
    /// Send these bytes on the serial port.
    Write(Vec<u8>),
    /// Switch the radio on or off.
    RadioPower(bool),
    /// Key the radio, play this, and unkey it.
    Transmit(Transmission),
    /// Print a line on the console.
    Say(String),
}

/// What the tracker may ask of the hardware.
pub trait Senses {
    /// Whether the radio's squelch is open.
    fn is_channel_busy(&mut self) -> bool;
    /// Reads the sensors. This is asked once for each beacon.
    fn readings(&mut self) -> Readings;
}

/// Times are milliseconds since power-on. It starts out listening to the GPS at 9600 baud, with the radio off.
pub struct Tracker {
    settings: Settings,
    gps: Gps,
    /// While a beacon is on its way: the radio, why, and when it fell due.
    sending: Option<(Radio, Reason, u64)>,
    last: Option<Last>,
    /// When the radio was last keyed, or last failed.
    keyed_ms: u64,
    sequence: u32,
    defined: Option<([Definition; 3], u64)>,
    airborne_due_ms: u64,
    status_due_ms: u64,
}

impl Tracker {
    /// There is no tracker without valid settings, and so no transmission without a callsign.
    pub fn new(settings: Settings) -> Self {
        let gps = Gps::default();
        Self {
            settings,
            gps,
            sending: None,
            last: None,
            keyed_ms: 0,
            sequence: 0,
            defined: None,
            airborne_due_ms: 0,
            status_due_ms: 0,
        }
    }

    /// Takes bytes from the serial port.
    pub fn receive(&mut self, bytes: &[u8], now_ms: u64) {
        match &mut self.sending {
            Some((radio, ..)) if radio.has_line() => bytes.iter().for_each(|&byte| radio.push(byte)),
            _ => bytes.iter().for_each(|&byte| self.gps.push(byte, now_ms)),
        }
    }

    /// Says what to do now. It should be asked at least ten times a second while the radio is on.
    pub fn poll(&mut self, now_ms: u64, senses: &mut impl Senses) -> Vec<Action> {
        let mut actions = Vec::new();
        match self.sending.take() {
            Some(sending) => self.send(sending, now_ms, senses, &mut actions),
            None => {
                self.tend_gps(now_ms, &mut actions);
                let reason = self.due(now_ms);
                self.sending =
                    reason.map(|reason| (Radio::wake(&self.settings, now_ms, &mut actions), reason, now_ms));
            }
        }
        actions
    }

    fn tend_gps(&mut self, now_ms: u64, actions: &mut Vec<Action>) {
        if self.gps.hunt(now_ms) {
            actions.push(Action::Listen(Peer::Gps, self.gps.baud()));
        }
        if self.gps.is_talking
            && now_ms >= self.airborne_due_ms
            && self.settings.schedule() == Schedule::Balloon
        {
            self.airborne_due_ms = now_ms + AIRBORNE_EVERY_MS;
            actions.push(Action::Write(gps::airborne_mode()));
        }
        if now_ms >= self.status_due_ms {
            self.status_due_ms = now_ms + STATUS_EVERY_MS;
            actions.push(Action::Say(match self.gps.fix(now_ms) {
                Some((Position { coordinates: at, altitude_m, .. }, false)) => {
                    let altitude =
                        altitude_m.map(|metres| format!(", Alt: {metres:.0}m")).unwrap_or_default();
                    format!("[GPS] Lat: {:.5}, Lon: {:.5}{altitude}", at.latitude(), at.longitude())
                }
                _ if self.gps.is_talking => format!("[GPS] No fix, at {} baud", self.gps.baud()),
                _ => "[GPS] Nothing heard at 9600 or 4800 baud".into(),
            }));
        }
    }

    fn due(&self, now_ms: u64) -> Option<Reason> {
        let (fix, is_old) = (now_ms >= self.keyed_ms + FLOOR_MS).then(|| self.gps.fix(now_ms))??;
        schedule::due(&self.settings, self.last, Some(&fix).filter(|_| !is_old), self.gps.climb_m_s, now_ms)
    }

    fn send(
        &mut self,
        (mut radio, reason, due_ms): (Radio, Reason, u64),
        now_ms: u64,
        senses: &mut impl Senses,
        actions: &mut Vec<Action>,
    ) {
        let had_line = radio.has_line();
        let status = radio.poll(now_ms, senses.is_channel_busy(), actions);
        if had_line && (!radio.has_line() || matches!(status, Status::Failed(_))) {
            actions.push(Action::Listen(Peer::Gps, self.gps.baud()));
            self.gps.resume(now_ms);
        }
        match status {
            Status::Waiting => return self.sending = Some((radio, reason, due_ms)),
            Status::Failed(command) => {
                actions.push(Action::Say(format!("[RADIO] No answer to {command}, so nothing was sent")))
            }
            Status::Ready => {
                let transmission = self.compose(reason, due_ms, now_ms, senses.readings());
                let lines: Vec<_> =
                    transmission.packets.iter().map(|packet| Action::Say(format!("[TX] {packet}"))).collect();
                self.gps.resume(now_ms + transmission.airtime_ms());
                actions.push(Action::Transmit(transmission));
                actions.extend(lines);
            }
        }
        self.keyed_ms = now_ms;
        actions.push(Action::RadioPower(false));
    }

    fn compose(&mut self, reason: Reason, due_ms: u64, now_ms: u64, readings: Readings) -> Transmission {
        let settings = &self.settings;
        let (fix, is_old) = self.gps.fix(now_ms).expect("no beacon is due before the first fix");
        let channels = Channels::new(readings, fix.altitude_m);
        let telemetry = channels.report(self.sequence).filter(|_| settings.sends_telemetry());
        let definitions = channels.definitions();
        let is_defined =
            |(old, ms): &([Definition; 3], u64)| *old == definitions && now_ms < ms + DEFINITIONS_EVERY_MS;
        let defines = telemetry.is_some() && !self.defined.as_ref().is_some_and(is_defined);

        let mut payloads = vec![report::position(settings, &fix, is_old, telemetry)];
        if defines {
            payloads.extend(definitions.clone().map(|definition| report::definition(settings, definition)));
            self.defined = Some((definitions, now_ms));
        }
        // With the fix lost it may be on the ground by now, where it needs the digipeaters.
        let path = if report::is_aloft(settings, &fix) && !is_old { Vec::new() } else { settings.path() };
        (self.last, self.sequence) = (Some(Last { due_ms, course_deg: fix.course_deg }), self.sequence + 1);
        Transmission::new(
            settings,
            payloads.iter().map(|payload| report::packet(settings, payload, &path)).collect(),
            reason,
        )
    }
}
