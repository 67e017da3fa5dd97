//! The one place that decides whether something may go on the air, and whether it may go now.

use std::ops::Range;

use aprs_packet::aprs::{self, Coordinates};
use aprs_packet::{ax25::Frame, lora::Link, tnc2::Packet};

use crate::inhibit::{Inhibit, LONGEST_SECONDS};
use crate::{Interface, RadioSettings, Scheduler, Sender};

/// The timeout for a clear channel. A frame that went out any later would take the user by surprise.
const LONGEST_WAIT_MS: i64 = 120_000;
/// The receiver reports carrier detect many times a second. An older report means that it has stopped.
const STALE_MS: i64 = 1000;
/// The least time between two frames to a Bluetooth TNC. CA2RXU's tracker holds only one frame until it has
/// sent it, a second one replaces the first, and KISS does not tell what kind of TNC is there.
const BLUETOOTH_GAP_MS: i64 = 7000;
/// That tracker shows a frame for a second before sending it. The rest allows for the Bluetooth link.
const LORA_DELAY_MS: i64 = 3000;

/// The receiver's latest report of carrier detect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carrier {
    /// Whether someone was sending.
    pub is_present: bool,
    /// When that was.
    pub at_ms: i64,
}

/// Why something that is due has to wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hold {
    /// Someone else is sending.
    Busy,
    /// The channel cannot be heard.
    Deaf,
    /// Too much has been sent unattended.
    RateCap,
    /// The TNC cannot be reached. Nothing waits for this: what falls due meanwhile is dropped.
    OutOfRange,
    /// A Bluetooth TNC may still be holding the last frame.
    TncBusy,
}

/// What the transmitter is to do now.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decision {
    /// Nothing.
    Idle,
    /// Nothing yet.
    Wait(Hold),
    /// Send this frame.
    Send(Frame),
    /// Send the test tone that the user has asked for.
    TestTone,
}

/// The rules from when the station is started until it is stopped. The callsign and the interface are fixed meanwhile.
pub struct Guard {
    interface: Interface,
    sender: Result<Sender, Inhibit>,
    /// Since when something has been waiting for a clear channel.
    held_since_ms: Option<i64>,
    is_in_range: bool,
    /// The time after the last frame during which a Bluetooth TNC is given no other.
    tnc_busy_ms: Range<i64>,
}

impl Guard {
    /// If this callsign may not send with this radio, the station only receives.
    pub fn for_radio(radio: &RadioSettings, callsign: &str) -> Self {
        Self {
            interface: radio.interface(),
            sender: radio.sender(callsign),
            held_since_ms: None,
            is_in_range: true,
            tnc_busy_ms: 0..0,
        }
    }

    /// The guard of a station that is off, which lets nothing through.
    pub fn off() -> Self {
        Self {
            interface: Interface::default(),
            sender: Err(Inhibit::Off),
            held_since_ms: None,
            is_in_range: true,
            tnc_busy_ms: 0..0,
        }
    }

    /// Who is sending, or why no one may.
    pub fn sender(&self) -> Result<&Sender, Inhibit> {
        let sender = self.sender.as_ref().map_err(Clone::clone)?;
        if self.is_in_range { Ok(sender) } else { Err(Inhibit::OutOfRange) }
    }

    /// Records that a Bluetooth TNC's link has gone down or come up. Either way, all that was waiting is dropped.
    pub fn set_in_range(&mut self, is_in_range: bool, scheduler: &mut Scheduler) {
        self.is_in_range = is_in_range;
        scheduler.drop_waiting();
    }

    /// Whether the equaliser's training sequence goes before each frame. On a radio it would only waste airtime.
    pub fn wants_training(&self) -> bool {
        self.interface == Interface::Speaker
    }

    /// Checks a frame that the user has written, whose audio would last `seconds`.
    pub fn check(&self, frame: &Frame, seconds: f64) -> Result<(), Inhibit> {
        let sender = self.sender()?;
        if self.interface != Interface::Speaker {
            sender.owns(frame)?;
            if has_example_position(frame) {
                return Err(Inhibit::ExamplePosition);
            }
        }
        self.check_length(seconds)
    }

    /// Checks any sound just before it is played, since the mode may have changed while it waited.
    pub fn check_length(&self, seconds: f64) -> Result<(), Inhibit> {
        let is_too_long = !self.interface.is_tnc() && seconds > LONGEST_SECONDS;
        if is_too_long { Err(Inhibit::TooLong(seconds)) } else { Ok(()) }
    }

    /// Call it many times a second, while the transmitter is free. After an error, turn the station off.
    pub fn decide(
        &mut self,
        scheduler: &mut Scheduler,
        wants_test_tone: bool,
        carrier: Option<Carrier>,
        now_ms: i64,
    ) -> Result<Decision, Inhibit> {
        if !self.is_in_range {
            scheduler.poll(now_ms, false);
            return Ok(Decision::Wait(Hold::OutOfRange));
        }
        if self.sender.is_err() {
            return Ok(Decision::Idle);
        }
        let is_due = wants_test_tone || scheduler.is_waiting(now_ms);
        let hold = self.channel_hold(carrier, now_ms).filter(|_| is_due);
        self.held_since_ms = hold.map(|_| self.held_since_ms.unwrap_or(now_ms));
        if self.held_since_ms.is_some_and(|since| now_ms - since > LONGEST_WAIT_MS) {
            return Err(Inhibit::NoChannel);
        }
        let frame = scheduler.poll(now_ms, hold.is_some() || wants_test_tone);
        if let Some(frame) = &frame
            && self.interface == Interface::BluetoothTnc
        {
            self.tnc_busy_ms = now_ms..now_ms + bluetooth_gap_ms(frame);
        }
        Ok(match (frame, hold) {
            (Some(frame), _) => Decision::Send(frame),
            (None, Some(hold)) => Decision::Wait(hold),
            (None, None) if wants_test_tone => Decision::TestTone,
            (None, None) if scheduler.is_capped(now_ms) => Decision::Wait(Hold::RateCap),
            (None, None) => Decision::Idle,
        })
    }

    /// Whether the station depends on the microphone, and gets no audio from it. It then hears no replies.
    pub fn is_deaf(&self, carrier: Option<Carrier>, now_ms: i64) -> bool {
        !self.interface.is_tnc() && fresh(carrier, now_ms).is_none()
    }

    fn channel_hold(&self, carrier: Option<Carrier>, now_ms: i64) -> Option<Hold> {
        match fresh(carrier, now_ms) {
            _ if self.tnc_busy_ms.contains(&now_ms) => Some(Hold::TncBusy),
            // A TNC does its own carrier sense.
            _ if self.interface.is_tnc() => None,
            Some(carrier) => carrier.is_present.then_some(Hold::Busy),
            // A loudspeaker can jam no one, so it may send without listening.
            None if self.interface == Interface::Speaker => None,
            None => Some(Hold::Deaf),
        }
    }
}

fn fresh(carrier: Option<Carrier>, now_ms: i64) -> Option<Carrier> {
    carrier.filter(|carrier| (now_ms - carrier.at_ms).abs() <= STALE_MS)
}

fn bluetooth_gap_ms(frame: &Frame) -> i64 {
    // On LoRa a packet is its TNC2 text after a header of three bytes.
    let airtime_s = Link::LEGACY.airtime(3 + frame.to_string().len());
    BLUETOOTH_GAP_MS.max(LORA_DELAY_MS + (1000.0 * airtime_s) as i64)
}

/// Where a first packet is, until the user says otherwise. It never goes on the air.
pub fn example_place() -> Coordinates {
    Coordinates::new(49.0583, -72.0292).expect("this is on Earth")
}

fn has_example_position(frame: &Frame) -> bool {
    aprs::skim(&Packet::from(frame)).payload.position().is_some_and(|position| {
        // With digits hidden, a position reads back as the centre of its area.
        let area_km = [0.0, 0.2, 2.0, 20.0, 120.0][usize::from(position.ambiguity)];
        position.coordinates.course_to(example_place()).0 < 0.1 + 0.6 * area_km
    })
}
