//! The tracker's one state machine.

use alloc::{format, string::String, vec, vec::Vec};

use aprs_modem::Tone;
use aprs_packet::aprs::Position;

use crate::composer::Composer;
use crate::flight::{Flight, Height};
use crate::gps::Gps;
use crate::power::{LEAD_MS, Nap, Power, SHORTEST_NAP_MS};
use crate::radio::{Radio, Status};
use crate::timing::{self, Last};
use crate::{Action, FLOOR_MS, Peer, Readings, Reason, Schedule, Senses, Settings, Transmission, report};

const STATUS_EVERY_MS: u64 = 10_000;
const LONGEST_COMMAND: usize = 16;

/// What the console can ask for.
#[derive(Clone, Copy)]
struct Test {
    /// It follows the test beacon, which identifies the station.
    tone: Option<Tone>,
}

/// A transmission on its way.
struct Sending {
    radio: Radio,
    /// `None` for a test.
    reason: Option<Reason>,
    test_tone: Option<Tone>,
    due_ms: u64,
    readings: Readings,
}

/// Times are milliseconds since power-on. It starts out listening to the GPS at 9600 baud, with the radio off.
pub struct Tracker {
    settings: Settings,
    gps: Gps,
    flight: Flight,
    power: Power,
    composer: Composer,
    sending: Option<Sending>,
    last: Option<Last>,
    /// When the radio was last keyed, or last failed.
    keyed_ms: u64,
    status_due_ms: u64,
    /// The line that is being typed on the console.
    command: Vec<u8>,
    wanted_test: Option<Test>,
}

impl Tracker {
    /// The line that asks for a test beacon on the console.
    pub const TEST_COMMAND: &str = "test";

    /// The line that asks for a test beacon and then a steady tone.
    pub const fn tone_command(tone: Tone) -> &'static str {
        match tone {
            Tone::Mark => "mark",
            Tone::Space => "space",
        }
    }

    /// There is no tracker without valid settings, and so no transmission without a callsign.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            gps: Gps::default(),
            flight: Flight::default(),
            power: Power::default(),
            composer: Composer::default(),
            sending: None,
            last: None,
            keyed_ms: 0,
            status_due_ms: 0,
            command: Vec::new(),
            wanted_test: None,
        }
    }

    /// Takes bytes from the serial port.
    pub fn receive(&mut self, bytes: &[u8], now_ms: u64) {
        match &mut self.sending {
            Some(Sending { radio, .. }) if radio.has_line() => {
                for &byte in bytes {
                    radio.push(byte);
                }
            }
            _ => {
                for &byte in bytes {
                    self.gps.push(byte, now_ms);
                }
            }
        }
        if self.gps.fixed_ms() == Some(now_ms)
            && let Some((Position { altitude_m: Some(metres), speed_kmh, .. }, _)) = self.gps.fix(now_ms)
        {
            self.flight.note(metres, speed_kmh, now_ms);
        }
    }

    /// Takes a byte from the console, and may answer it.
    pub fn typed(&mut self, byte: u8, now_ms: u64) -> Option<Action> {
        if !matches!(byte, b'\r' | b'\n') {
            self.command.extend((self.command.len() < LONGEST_COMMAND).then_some(byte));
            return None;
        }
        let line = core::mem::take(&mut self.command);
        let is = |command: &str| line.trim_ascii().eq_ignore_ascii_case(command.as_bytes());
        let tone = Tone::BOTH.into_iter().find(|&tone| is(Self::tone_command(tone)));
        if tone.is_none() && !is(Self::TEST_COMMAND) {
            return None;
        }
        self.wanted_test = Some(Test { tone });
        self.power.stay_awake(now_ms);
        let keyed_ms = if self.sending.is_some() { now_ms } else { self.keyed_ms };
        let wait_s = (keyed_ms + FLOOR_MS).saturating_sub(now_ms).div_ceil(1000);
        Some(Action::Say(format!("[TEST] Waking the radio in {wait_s} s")))
    }

    /// Says what to do now. It should be asked at least ten times a second while the radio is on.
    pub fn poll(&mut self, now_ms: u64, senses: &mut impl Senses) -> Vec<Action> {
        let mut actions = Vec::new();
        match self.sending.take() {
            Some(sending) => self.send(sending, now_ms, senses, &mut actions),
            None => {
                self.wake(now_ms, &mut actions);
                self.tend_gps(now_ms, &mut actions);
                self.sending = self.begin(now_ms, senses, &mut actions);
            }
        }
        actions
    }

    /// Holds beacons back after some brown-outs in a row, and says so. A cell that sags at key-up would again.
    pub fn back_off(&mut self, brown_outs: u8) -> Option<Action> {
        let wait_ms = self.power.back_off(&self.settings, brown_outs)?;
        Some(Action::Say(format!("[POWER] Brown-out, so no beacon for {} min", wait_ms / 60_000)))
    }

    /// Begins a nap, if the schedule allows one. Ask only where the chip can sleep, and poll again when it wakes.
    pub fn nap(&mut self, now_ms: u64) -> Option<Nap> {
        let is_busy =
            self.sending.is_some() || self.wanted_test.is_some() || self.power.is_attending_console(now_ms);
        if is_busy || !self.settings.may_sleep() {
            return None;
        }
        let until_ms = self.gps_needed_ms(now_ms).filter(|&until_ms| until_ms >= now_ms + SHORTEST_NAP_MS)?;
        self.power.begin_nap();
        Some(Nap { until_ms, standby: self.gps.control.standby(until_ms - now_ms).map(Action::Write) })
    }

    /// When the GPS is next needed, unless that is now.
    fn gps_needed_ms(&self, now_ms: u64) -> Option<u64> {
        if let Some(held_until_ms) = self.power.held_until_ms(now_ms) {
            return Some(held_until_ms.saturating_sub(LEAD_MS));
        }
        let is_settled = self.gps.fixed_ms()? >= self.power.settled_ms();
        let (fix, _) = self.gps.fix(now_ms).filter(|(_, is_old)| is_settled && !is_old)?;
        let longest_ms = timing::longest_nap_ms(&self.settings, &fix, self.gps.climb_m_s);
        let due_ms = self.last?.due_ms + self.settings.interval_ms();
        Some((due_ms - LEAD_MS).min(now_ms.saturating_add(longest_ms)))
    }

    /// Ends a nap, if one is under way.
    fn wake(&mut self, now_ms: u64, actions: &mut Vec<Action>) {
        if self.power.is_napping() {
            self.power.end_nap(now_ms);
            self.status_due_ms = self.power.settled_ms();
            self.gps.wake(now_ms);
            // Any byte wakes a GPS.
            actions.push(Action::Write(b"\r\n".into()));
        }
    }

    /// The order to stand by depends on the GPS's make, which only its answer to an order for its mode reveals.
    fn needs_gps_make(&self, now_ms: u64) -> bool {
        Power::is_first_nap_near(now_ms) && self.settings.may_sleep() && !self.gps.control.knows_make()
    }

    fn is_balloon(&self) -> bool {
        self.settings.schedule() == Schedule::Balloon
    }

    fn tend_gps(&mut self, now_ms: u64, actions: &mut Vec<Action>) {
        let has_new_baud = self.gps.hunt(now_ms);
        if has_new_baud {
            actions.push(Action::Listen(Peer::Gps, self.gps.baud()));
        }
        if self.gps.is_talking && (self.is_balloon() || self.needs_gps_make(now_ms)) {
            actions.extend(self.gps.control.set_mode(self.is_balloon(), now_ms).map(Action::Write));
        }
        if now_ms >= self.status_due_ms {
            self.status_due_ms = now_ms + STATUS_EVERY_MS;
            actions.extend(self.status(now_ms).map(Action::Say));
        }
    }

    fn status(&self, now_ms: u64) -> impl Iterator<Item = String> {
        let fix = match self.gps.fix(now_ms) {
            Some((Position { coordinates: at, altitude_m, .. }, false)) => {
                let altitude = altitude_m.map(|metres| format!(", Alt: {metres:.0}m")).unwrap_or_default();
                format!("[GPS] Lat: {:.5}, Lon: {:.5}{altitude}", at.latitude(), at.longitude())
            }
            _ if self.gps.is_talking => format!("[GPS] No fix, at {} baud", self.gps.baud()),
            _ => "[GPS] Nothing heard at 4800 to 115200 baud".into(),
        };
        let state = if self.gps.control.is_confirmed { "confirmed" } else { "not confirmed" };
        [fix].into_iter().chain(self.is_balloon().then(|| format!("[GPS] Airborne mode: {state}")))
    }

    /// Wakes the radio, if something is due and the battery can bear it.
    fn begin(&mut self, now_ms: u64, senses: &mut impl Senses, actions: &mut Vec<Action>) -> Option<Sending> {
        if now_ms < self.keyed_ms + FLOOR_MS {
            return None;
        }
        let test = self.wanted_test.take();
        let reason = if test.is_some() { None } else { Some(self.due(now_ms)?) };
        let readings = senses.readings();
        if let Err(low_battery) = self.power.check_battery(&self.settings, readings, now_ms) {
            actions.push(Action::Say(format!("[POWER] {low_battery}")));
            return None;
        }
        Some(Sending {
            radio: Radio::wake(&self.settings, now_ms, actions),
            reason,
            test_tone: test.and_then(|test| test.tone),
            due_ms: now_ms,
            readings,
        })
    }

    fn due(&self, now_ms: u64) -> Option<Reason> {
        if self.power.delays_beacon(self.gps.fixed_ms(), now_ms) {
            return None;
        }
        let (fix, is_old) = self.gps.fix(now_ms)?;
        timing::due(&self.settings, self.last, Some(&fix).filter(|_| !is_old), self.gps.climb_m_s, now_ms)
    }

    fn send(
        &mut self,
        mut sending: Sending,
        now_ms: u64,
        senses: &mut impl Senses,
        actions: &mut Vec<Action>,
    ) {
        let had_line = sending.radio.has_line();
        let status = sending.radio.poll(now_ms, senses.is_channel_busy(), actions);
        if had_line && (!sending.radio.has_line() || matches!(status, Status::Failed(_))) {
            actions.push(Action::Listen(Peer::Gps, self.gps.baud()));
            self.gps.resume(now_ms);
        }
        match status {
            Status::Waiting => {
                self.sending = Some(sending);
                return;
            }
            Status::Failed(command) => {
                actions.push(Action::Say(format!("[RADIO] No answer to {command}, so nothing was sent")))
            }
            Status::Ready => {
                let transmission = self.compose(&sending, now_ms);
                let lines: Vec<_> =
                    transmission.packets.iter().map(|packet| Action::Say(format!("[TX] {packet}"))).collect();
                self.gps.resume(now_ms + transmission.keyed_ms());
                actions.push(Action::Transmit(transmission));
                actions.extend(lines);
                actions.extend(
                    sending
                        .test_tone
                        .map(|tone| Action::Say(format!("[TEST] Sent a tone of {} Hz", tone.hz() as u32))),
                );
            }
        }
        self.keyed_ms = now_ms;
        actions.push(Action::RadioPower(false));
    }

    fn compose(&mut self, sending: &Sending, now_ms: u64) -> Transmission {
        let settings = &self.settings;
        let Some((reason, report)) = sending.reason.zip(self.gps.fix(now_ms)) else {
            let test = Transmission::new(settings, vec![report::test(settings)], Reason::First);
            return sending.test_tone.into_iter().fold(test, Transmission::with_test_tone);
        };
        let (fix, is_old) = &report;
        let height = match self.is_balloon() {
            true => self.flight.height(settings, !is_old && fix.altitude_m.is_some(), now_ms),
            false => Height::Ground,
        };
        self.last = Some(Last { due_ms: sending.due_ms, course_deg: fix.course_deg });
        let packets =
            self.composer.packets(settings, &report, sending.readings, &height.path(settings), now_ms);
        Transmission::new(settings, packets, reason)
    }
}
