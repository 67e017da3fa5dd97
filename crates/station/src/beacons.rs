//! The frames that a station repeats, each on its own timetable.

use std::mem::discriminant;

use aprs_packet::aprs::{self, MessageBody, Payload};
use aprs_packet::{ax25::Frame, tnc2::Packet};

/// No beacon's timetable is tighter, whatever is asked.
pub const SHORTEST_BEACON_MS: i64 = 30_000;

/// A frame that is sent again and again.
#[derive(Clone, Debug, PartialEq)]
pub struct Beacon {
    /// What is sent.
    pub frame: Frame,
    /// The time between two.
    pub every_ms: i64,
    /// When the next is due.
    pub due_ms: i64,
}

impl Beacon {
    /// Whether a receiver takes one frame as an update of the other: two positions of one station, two
    /// reports of one object, two texts of one bulletin. Repeating both would make the map jump between them.
    pub fn have_same_subject(one: &Frame, other: &Frame) -> bool {
        let payloads = [one, other].map(|frame| aprs::skim(&Packet::from(frame)).payload);
        let is_same_source = one.source.station == other.source.station;
        match payloads {
            [Payload::Object(one), Payload::Object(other)] => one.name == other.name,
            [Payload::Message(one), Payload::Message(other)] => {
                let is_same_kind = match (&one.body, &other.body) {
                    (MessageBody::Definition(one), MessageBody::Definition(other)) => {
                        discriminant(one) == discriminant(other)
                    }
                    (one, other) => discriminant(one) == discriminant(other),
                };
                is_same_source && one.addressee == other.addressee && is_same_kind
            }
            [Payload::Unknown(_), _] | [Payload::ThirdParty(_), _] => one == other,
            [one, other] => is_same_source && discriminant(&one) == discriminant(&other),
        }
    }

    /// Keeps to its timetable, but after a long wait or a sleep it skips what was missed.
    fn take_turn(&mut self, now_ms: i64) -> Frame {
        let is_very_late = now_ms - self.due_ms > self.every_ms / 2;
        self.due_ms = self.every_ms + if is_very_late { now_ms } else { self.due_ms };
        self.frame.clone()
    }
}

#[derive(Default)]
pub(crate) struct Beacons {
    /// In the order in which they were started.
    pub running: Vec<Beacon>,
}

impl Beacons {
    pub fn start(&mut self, frame: Frame, every_ms: i64, now_ms: i64) {
        self.running.retain(|beacon| !Beacon::have_same_subject(&beacon.frame, &frame));
        self.running.push(Beacon { frame, every_ms: every_ms.max(SHORTEST_BEACON_MS), due_ms: now_ms });
    }

    pub fn is_due(&self, now_ms: i64) -> bool {
        self.running.iter().any(|beacon| beacon.due_ms <= now_ms)
    }

    /// The beacon that has been due for longest goes first, so that none starves under the rate cap.
    pub fn take_due(&mut self, now_ms: i64) -> Option<Frame> {
        let due = self.running.iter_mut().filter(|beacon| beacon.due_ms <= now_ms);
        due.min_by_key(|beacon| beacon.due_ms).map(|beacon| beacon.take_turn(now_ms))
    }
}
