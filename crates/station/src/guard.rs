//! The one place that decides whether something may go on the air, and whether it may go now.

use aprs_packet::aprs::{self, Coordinates};
use aprs_packet::{ax25::Frame, tnc2::Packet};

use crate::{Keying, Radio, Scheduler, SendError, Sender};

/// No transmission is longer.
pub const LONGEST_SECONDS: f64 = 20.0;
/// What has waited longer than this for the channel would come as a surprise.
const LONGEST_WAIT_MS: i64 = 120_000;
/// A receiver reports many times a second. One that has not for this long is deaf.
const STALE_MS: i64 = 1000;

/// Why the transmitter stays off.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it all")]
pub enum Inhibit {
    #[error("the station is off")]
    Off,
    #[error("there is no callsign")]
    NoCallsign,
    #[error("the note on licensing has not been accepted for this callsign")]
    Unlicensed,
    #[error("its position is only Compose's example")]
    ExamplePosition,
    #[error("the packet would take {0:.0} s, and the limit is {LONGEST_SECONDS} s")]
    TooLong(f64),
    #[error("for two minutes the channel was busy, or could not be heard")]
    NoChannel,
    #[error("the TNC is out of range")]
    OutOfRange,
    #[error(transparent)]
    Send(#[from] SendError),
}

/// The receiver's latest word on the channel.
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

/// The rules for one spell on the air. The callsign and the radio stay as they were at its start.
pub struct Guard {
    keying: Keying,
    sender: Result<Sender, Inhibit>,
    held_since_ms: Option<i64>,
    is_in_range: bool,
}

impl Guard {
    /// If this callsign may not send with this radio, the station only receives.
    pub fn new(radio: &Radio, callsign: &str) -> Self {
        Self {
            keying: radio.keying(),
            sender: radio.sender(callsign),
            held_since_ms: None,
            is_in_range: true,
        }
    }

    /// The guard of a station that is off, which lets nothing through.
    pub fn off() -> Self {
        Self { keying: Keying::default(), sender: Err(Inhibit::Off), held_since_ms: None, is_in_range: true }
    }

    /// Who is sending, or why no one may.
    pub fn sender(&self) -> Result<&Sender, Inhibit> {
        let sender = self.sender.as_ref().map_err(Clone::clone)?;
        if self.is_in_range { Ok(sender) } else { Err(Inhibit::OutOfRange) }
    }

    /// Takes word that a wireless TNC has gone or come back. Nothing from before is sent when it does.
    pub fn set_in_range(&mut self, is_in_range: bool, scheduler: &mut Scheduler) {
        self.is_in_range = is_in_range;
        scheduler.drop_waiting();
    }

    /// Whether the modem's training goes before each frame. On the air it would only take time from others.
    pub fn wants_training(&self) -> bool {
        self.keying == Keying::Speaker
    }

    /// Checks a frame that the user has written, whose sound would last so long.
    pub fn check(&self, frame: &Frame, seconds: f64) -> Result<(), Inhibit> {
        let sender = self.sender()?;
        if self.keying != Keying::Speaker {
            sender.owns(frame)?;
            if has_example_position(frame) {
                return Err(Inhibit::ExamplePosition);
            }
        }
        self.check_length(seconds)
    }

    /// Checks any sound just before it is played, since the mode may have changed while it waited.
    pub fn check_length(&self, seconds: f64) -> Result<(), Inhibit> {
        let is_too_long = self.keying != Keying::Kiss && seconds > LONGEST_SECONDS;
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
        } else if self.sender.is_err() {
            return Ok(Decision::Idle);
        }
        let is_due = wants_test_tone || scheduler.is_waiting(now_ms);
        let hold = self.channel_hold(carrier, now_ms).filter(|_| is_due);
        self.held_since_ms = hold.map(|_| self.held_since_ms.unwrap_or(now_ms));
        if self.held_since_ms.is_some_and(|since| now_ms - since > LONGEST_WAIT_MS) {
            return Err(Inhibit::NoChannel);
        }
        Ok(match (scheduler.poll(now_ms, hold.is_some() || wants_test_tone), hold) {
            (Some(frame), _) => Decision::Send(frame),
            (None, Some(hold)) => Decision::Wait(hold),
            (None, None) if wants_test_tone => Decision::TestTone,
            (None, None) if scheduler.is_capped(now_ms) => Decision::Wait(Hold::RateCap),
            (None, None) => Decision::Idle,
        })
    }

    fn channel_hold(&self, carrier: Option<Carrier>, now_ms: i64) -> Option<Hold> {
        let fresh = carrier.filter(|carrier| (now_ms - carrier.at_ms).abs() <= STALE_MS);
        match (self.keying, fresh) {
            // A TNC listens for itself, and a loudspeaker can jam no one.
            (Keying::Kiss, _) | (Keying::Speaker, None) => None,
            (_, Some(carrier)) => carrier.is_present.then_some(Hold::Busy),
            (_, None) => Some(Hold::Deaf),
        }
    }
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
