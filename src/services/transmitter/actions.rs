//! What the user, and incoming messages, put into the scheduler.

use aprs_log::Entry;
use aprs_modem::Tone;
use aprs_packet::{aprs::Payload, ax25::Frame};
use aprs_station::{Inhibit, Interface, MailboxEntry};

use super::operate::{stop_if_vox_disarmed, switch_off, traffic};
use super::request::{Progress, Request};
use super::state::{Transmitter, current, store};
use crate::platform::browser::now_ms;
use crate::services::{player, receiver, settings};

/// A second request for the same frame within this time is a double click.
const DOUBLE_CLICK_MS: i64 = 1000;

pub fn start() {
    receiver::heard().subscribe(receive_messages);
    traffic().subscribe(receive_messages);
    settings::reloaded().subscribe(|()| stop_if_vox_disarmed());
}

/// Queues a frame to be sent once, unless the same frame is already on its way.
pub fn send(frame: Frame) -> Result<(), Inhibit> {
    current().check(&frame)?;
    let asked_ms = now_ms();
    store().update(|transmitter| {
        let is_repeat = transmitter.request.as_ref().is_some_and(|last| {
            let is_recent = (asked_ms - last.asked_ms).abs() < DOUBLE_CLICK_MS;
            last.frame == frame && (is_recent || last.progress == Progress::Sending)
        });
        if is_repeat {
            return Ok(());
        }
        if !transmitter.is_queued(&frame) {
            transmitter.scheduler.send(frame.clone())?;
        }
        transmitter.request = Some(Request { frame, asked_ms, progress: Progress::Waiting });
        Ok(())
    })
}

/// Takes a frame that has not begun out of the queue.
pub fn cancel(frame: &Frame) {
    store().update(|transmitter| transmitter.scheduler.cancel(frame));
}

/// Queues an APRS message, which is repeated until it is acknowledged or has had all its tries.
pub fn send_message(addressee: &str, text: &str) -> Result<MailboxEntry, Inhibit> {
    store().update(|transmitter| {
        let sender = transmitter.guard.sender()?;
        transmitter.scheduler.write(sender, addressee, text, now_ms())?;
        Ok(transmitter.scheduler.messages().last().expect("it has just been added").clone())
    })
}

/// Stops repeating a message.
pub fn withdraw(message: &MailboxEntry) {
    store().update(|transmitter| transmitter.scheduler.withdraw(message));
}

/// Sets whether messages to this station are acknowledged automatically.
pub fn set_acknowledging(is_on: bool) {
    store().update(|transmitter| transmitter.scheduler.set_acknowledging(is_on));
}

/// Repeats a frame at an interval, unless [`Transmitter::check`] refuses the frame.
pub fn start_beacon(frame: Frame, every_ms: i64) {
    let is_allowed = current().check(&frame).is_ok();
    if is_allowed {
        store().update(|transmitter| transmitter.scheduler.add_beacon(frame, every_ms, now_ms()));
    }
}

pub fn stop_beacons(is_meant: impl Fn(&Frame) -> bool) {
    store().update(|transmitter| {
        let running = transmitter.scheduler.beacons().to_vec();
        for beacon in running.iter().filter(|beacon| is_meant(&beacon.frame)) {
            transmitter.scheduler.remove_beacon(&beacon.frame);
        }
    });
}

/// Alternates two tones at the bit rate for a few seconds, once the channel is clear.
pub fn send_test_tone(tones: [Tone; 2]) {
    let may_send = current().sender().is_ok();
    store().update(|transmitter| transmitter.test_tone = may_send.then_some(tones));
}

/// Stops what is being sent, and drops all that would follow.
pub fn halt() {
    store().update(Transmitter::halt);
}

pub fn dismiss_fault() {
    store().update(|transmitter| transmitter.fault = None);
}

/// The user confirms that a radio on VOX is off. That allows other sounds again, and stops a station that uses VOX.
pub fn radio_is_off() {
    let uses_vox = current().interface() == Some(Interface::Vox);
    if uses_vox {
        switch_off();
    }
    player::radio_is_off();
}

/// Gives the scheduler the messages that were received live. Those of a recording must never be acknowledged.
fn receive_messages(entries: &[Entry]) {
    let Ok(own_station) = current().sender().cloned() else { return };
    for entry in entries.iter().filter(|entry| entry.provenance().is_live()) {
        if let Payload::Message(message) = entry.reading().payload.innermost() {
            store().update(|transmitter| {
                transmitter.scheduler.hear(&own_station, entry.sender(), message, now_ms())
            });
        }
    }
}
