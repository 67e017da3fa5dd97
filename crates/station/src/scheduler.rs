//! Decides what is sent next, and when the channel may be taken.

use std::collections::VecDeque;

use aprs_packet::aprs::{Message, MessageBody, canonical};
use aprs_packet::ax25::Frame;

use crate::beacons::{Beacon, Beacons};
use crate::mailbox::{Mailbox, Receipt};
use crate::rate_cap::RateCap;
use crate::{MailboxEntry, SendError, Sender};

/// p-persistent CSMA: in each slot of a clear channel, a station transmits with this probability. So stations
/// that waited for the same transmission do not all start as it ends.
const PERSISTENCE: f32 = 0.25;
const SLOT_MS: i64 = 100;
/// Frames that may wait. It bounds what a flood of messages can make us send.
const MOST_QUEUED: usize = 8;

struct QueuedAck {
    frame: Frame,
    receipt: Receipt,
}

/// A station's messages, beacons and queue.
pub struct Scheduler {
    /// Whether messages to us are acknowledged. While it is off, no acknowledgement is sent.
    pub acknowledges: bool,
    mailbox: Mailbox,
    /// What the user has asked for.
    queue: VecDeque<Frame>,
    acks: VecDeque<QueuedAck>,
    /// Over acks, beacons and every try of a message but its first.
    cap: RateCap,
    beacons: Beacons,
    /// Whether a beacon has been sent since the last ack.
    was_beacon_last: bool,
    /// When the present slot ends, while something waits and the channel is clear.
    slot_ends_ms: Option<i64>,
    rng: fastrand::Rng,
}

impl Scheduler {
    /// A station with nothing to send. The seed has to differ from other stations'.
    pub fn new(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mailbox = Mailbox::new(&mut rng);
        Self {
            acknowledges: false,
            mailbox,
            queue: VecDeque::new(),
            acks: VecDeque::new(),
            cap: RateCap::default(),
            beacons: Beacons::default(),
            was_beacon_last: false,
            slot_ends_ms: None,
            rng,
        }
    }

    /// Messages in both directions, oldest first.
    pub fn messages(&self) -> &[MailboxEntry] {
        &self.mailbox.messages
    }

    /// The beacons that run, in the order in which they were started.
    pub fn beacons(&self) -> &[Beacon] {
        &self.beacons.running
    }

    /// The frames that were given to [`send`](Self::send) and are still waiting, the next first.
    pub fn queued(&self) -> impl Iterator<Item = &Frame> {
        self.queue.iter()
    }

    /// Whether the acknowledgement of a station's message with this number is waiting to be sent.
    pub fn is_ack_queued(&self, peer: &str, number: &str) -> bool {
        self.acknowledges
            && self.acks.iter().any(|ack| ack.receipt.peer == peer && ack.receipt.number == number)
    }

    /// Sets [`acknowledges`](Self::acknowledges), and if that is off drops the acknowledgements that wait.
    pub fn set_acknowledging(&mut self, is_on: bool) {
        self.acknowledges = is_on;
        if !is_on {
            self.acks.clear();
        }
    }

    /// Sends a frame once.
    pub fn send(&mut self, frame: Frame) -> Result<(), SendError> {
        if self.queue.len() >= MOST_QUEUED {
            return Err(SendError::Backlog);
        }
        self.queue.push_back(frame);
        Ok(())
    }

    /// Sends a message until it is answered, or has had its tries.
    pub fn write(&mut self, sender: &Sender, to: &str, text: &str, now_ms: i64) -> Result<(), SendError> {
        self.mailbox.write(sender, to, text, now_ms)
    }

    /// Tries a message no more.
    pub fn withdraw(&mut self, entry: &MailboxEntry) {
        self.mailbox.stop(|other| other.number == entry.number);
    }

    /// Takes a frame that was given to [`send`](Self::send) out of the queue.
    pub fn cancel(&mut self, frame: &Frame) {
        self.queue.retain(|queued| queued != frame);
    }

    /// Sends a frame now, and again at an interval. It replaces a beacon with [the same
    /// subject](Beacon::have_same_subject), and runs beside any others.
    pub fn add_beacon(&mut self, frame: Frame, every_ms: i64, now_ms: i64) {
        self.beacons.start(frame, every_ms, now_ms);
    }

    /// Ends the beacon that repeats this frame.
    pub fn remove_beacon(&mut self, frame: &Frame) {
        self.beacons.running.retain(|beacon| beacon.frame != *frame);
    }

    /// Drops everything that would be sent, so that nothing goes out later by surprise.
    pub fn halt(&mut self) {
        self.acknowledges = false;
        self.beacons.running.clear();
        self.drop_waiting();
    }

    /// Drops all that waits or would be tried again.
    pub(crate) fn drop_waiting(&mut self) {
        self.slot_ends_ms = None;
        self.queue.clear();
        self.acks.clear();
        self.mailbox.stop(|_| true);
    }

    /// Takes any message that was heard on the air. Those for others, and our own, are passed over.
    pub fn hear(&mut self, us: &Sender, from: &str, message: &Message, now_ms: i64) {
        if canonical(&message.addressee) != us.name() || canonical(from) == us.name() {
            return;
        }
        let Some(receipt) = self.mailbox.hear(from, message, now_ms) else { return };
        let is_queued = self.acks.iter().any(|ack| ack.receipt == receipt);
        if self.acknowledges
            && !is_queued
            && self.acks.len() < MOST_QUEUED
            && let Ok(frame) = us.message(from, MessageBody::Ack(receipt.line_number()))
        {
            self.acks.push_back(QueuedAck { frame, receipt });
        }
    }

    /// Gives up on messages that have had every try, and says whether any had.
    pub fn expire(&mut self, now_ms: i64) -> bool {
        self.mailbox.expire(now_ms)
    }

    /// Whether something is waiting for the channel.
    pub fn is_waiting(&self, now_ms: i64) -> bool {
        let is_asked_for = !self.queue.is_empty() || self.mailbox.unsent().is_some();
        is_asked_for || self.has_unattended(now_ms) && self.cap.allows(now_ms)
    }

    /// Whether the limit on unattended sending is holding something back.
    pub fn is_capped(&self, now_ms: i64) -> bool {
        self.has_unattended(now_ms) && !self.cap.allows(now_ms)
    }

    fn has_unattended(&self, now_ms: i64) -> bool {
        let has_ack = self.acknowledges && !self.acks.is_empty();
        has_ack || self.beacons.is_due(now_ms) || self.mailbox.due(now_ms).is_some()
    }

    /// The frame to send now, if any. Call it several times a slot, while the transmitter is free.
    pub fn poll(&mut self, now_ms: i64, is_busy: bool) -> Option<Frame> {
        // The field is public, so it may have been switched off directly.
        self.set_acknowledging(self.acknowledges);
        if is_busy || !self.is_waiting(now_ms) {
            self.slot_ends_ms = None;
            return None;
        }
        let slot_ends_ms = *self.slot_ends_ms.get_or_insert(now_ms + SLOT_MS);
        if now_ms < slot_ends_ms {
            return None;
        }
        self.slot_ends_ms = None;
        let draw = self.rng.f32();
        if draw >= PERSISTENCE {
            return None;
        }
        if !self.queue.is_empty() {
            self.queue.pop_front()
        } else if let Some(index) = self.mailbox.unsent() {
            self.mailbox.send(index, now_ms, &mut self.rng)
        } else {
            self.take_unattended(now_ms)
        }
    }

    /// Acks and beacons take turns, so that neither a flood of messages nor many beacons crowd out the other.
    fn take_unattended(&mut self, now_ms: i64) -> Option<Frame> {
        self.cap.count(now_ms);
        if let Some(index) = self.mailbox.due(now_ms) {
            return self.mailbox.send(index, now_ms, &mut self.rng);
        }
        let is_turn_of_ack = self.was_beacon_last && !self.acks.is_empty();
        self.was_beacon_last = !is_turn_of_ack && self.beacons.is_due(now_ms);
        if self.was_beacon_last {
            return self.beacons.take_due(now_ms);
        }
        let ack = self.acks.pop_front()?;
        self.mailbox.mark_answered(&ack.receipt, now_ms);
        Some(ack.frame)
    }
}
