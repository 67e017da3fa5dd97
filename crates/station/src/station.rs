//! Decides what is sent next, and when the channel may be taken.

use std::collections::VecDeque;

use aprs_packet::aprs::{Message, MessageBody, canonical};
use aprs_packet::ax25::Frame;

use crate::mailbox::Mailbox;
use crate::{Letter, Sender, Unfit};

/// No beacon's timetable is tighter, whatever is asked.
pub const SHORTEST_BEACON_MS: i64 = 30_000;
/// Stations that all waited for the same transmission must not all start as it ends. So in each
/// slot of a clear channel, a station goes ahead with this chance.
const PERSISTENCE: f32 = 0.25;
const SLOT_MS: i64 = 100;
/// Frames that may wait. It bounds what a flood of messages can make us send.
const MOST_QUEUED: usize = 8;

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

/// A station's messages, beacon and queue.
pub struct Station {
    /// Whether messages to us are acknowledged.
    pub acknowledges: bool,
    mailbox: Mailbox,
    queue: VecDeque<Frame>,
    beacon: Option<Beacon>,
    /// When the present slot ends, while something waits and the channel is clear.
    slot_ends_ms: Option<i64>,
    rng: fastrand::Rng,
}

impl Station {
    /// A station with nothing to send. The seed has to differ from other stations'.
    pub fn new(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mailbox = Mailbox::new(&mut rng);
        Self { acknowledges: false, mailbox, queue: VecDeque::new(), beacon: None, slot_ends_ms: None, rng }
    }

    /// Messages in both directions, oldest first.
    pub fn letters(&self) -> &[Letter] {
        &self.mailbox.letters
    }

    /// The beacon, while it runs.
    pub fn beacon(&self) -> Option<&Beacon> {
        self.beacon.as_ref()
    }

    /// Sends a frame once.
    pub fn send(&mut self, frame: Frame) -> Result<(), Unfit> {
        if self.queue.len() >= MOST_QUEUED {
            return Err(Unfit::Backlog);
        }
        self.queue.push_back(frame);
        Ok(())
    }

    /// Sends a message until it is answered, or has had its tries.
    pub fn write(&mut self, sender: &Sender, to: &str, text: &str, now_ms: i64) -> Result<(), Unfit> {
        self.mailbox.write(sender, to, text, now_ms)
    }

    /// Tries a message no more.
    pub fn withdraw(&mut self, letter: &Letter) {
        self.mailbox.stop(|other| other.number == letter.number);
    }

    /// Sends a frame now, and again at an interval.
    pub fn start_beacon(&mut self, frame: Frame, every_ms: i64, now_ms: i64) {
        self.beacon = Some(Beacon { frame, every_ms: every_ms.max(SHORTEST_BEACON_MS), due_ms: now_ms });
    }

    /// Ends the beacon.
    pub fn stop_beacon(&mut self) {
        self.beacon = None;
    }

    /// Drops everything that would be sent, so that nothing goes out later by surprise.
    pub fn halt(&mut self) {
        (self.acknowledges, self.beacon, self.slot_ends_ms) = (false, None, None);
        self.queue.clear();
        self.mailbox.stop(|_| true);
    }

    /// Takes any message that was heard on the air. Those for others, and our own, are passed over.
    pub fn hear(&mut self, us: &Sender, from: &str, message: &Message, now_ms: i64) {
        if canonical(&message.addressee) != us.name() || canonical(from) == us.name() {
            return;
        }
        let may_answer = self.acknowledges && self.queue.len() < MOST_QUEUED;
        let number = self.mailbox.hear(from, message, may_answer, now_ms);
        let ack = number.and_then(|number| us.message(from, MessageBody::Ack(number)).ok());
        self.queue.extend(ack.filter(|ack| !self.queue.contains(ack)));
    }

    /// Gives up on messages that have had every try, and says whether any had.
    pub fn expire(&mut self, now_ms: i64) -> bool {
        self.mailbox.expire(now_ms)
    }

    /// Whether something is waiting for the channel.
    pub fn is_waiting(&self, now_ms: i64) -> bool {
        let has_beacon = self.beacon.as_ref().is_some_and(|beacon| beacon.due_ms <= now_ms);
        !self.queue.is_empty() || self.mailbox.due(now_ms).is_some() || has_beacon
    }

    /// The frame to send now, if any. Call it several times a slot, while the transmitter is free.
    pub fn poll(&mut self, now_ms: i64, is_busy: bool) -> Option<Frame> {
        if is_busy || !self.is_waiting(now_ms) {
            self.slot_ends_ms = None;
            return None;
        }
        if now_ms < *self.slot_ends_ms.get_or_insert(now_ms + SLOT_MS) {
            return None;
        }
        self.slot_ends_ms = None;
        if self.rng.f32() >= PERSISTENCE {
            return None;
        }
        let letter = self.mailbox.due(now_ms);
        let frame = self.queue.pop_front().or_else(|| self.mailbox.send(letter?, now_ms, &mut self.rng));
        frame.or_else(|| self.beacon.as_mut().map(|beacon| beacon.take_turn(now_ms)))
    }
}

impl Beacon {
    /// Keeps to its timetable, but after a long wait or a sleep it skips what was missed.
    fn take_turn(&mut self, now_ms: i64) -> Frame {
        let is_very_late = now_ms - self.due_ms > self.every_ms / 2;
        self.due_ms = self.every_ms + if is_very_late { now_ms } else { self.due_ms };
        self.frame.clone()
    }
}
