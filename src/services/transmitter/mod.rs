//! Runs the station. `aprs_station` decides what is sent and when; this only carries that out.
//! None of it is stored, so nothing outlasts a reload.

mod operate;
mod rig;
mod state;

use aprs_log::{Entry, Origin};
use aprs_modem::Tone;
use aprs_packet::{aprs::Payload, ax25::Frame};
use aprs_station::{Inhibit, Keying, MailboxEntry};
pub use operate::{listen_by_bluetooth, switch_off, switch_on, traffic};
pub use state::{Phase, Transmitter, current, use_current};

use super::{player, receiver};
use crate::platform::browser::now_ms;
use state::store;

pub(super) fn start() {
    for source in [receiver::heard(), traffic()] {
        source.subscribe(hear);
    }
}

pub fn send(frame: Frame) -> Result<(), Inhibit> {
    current().check(&frame)?;
    Ok(store().update(|it| it.scheduler.send(frame))?)
}

pub fn write(to: &str, text: &str) -> Result<(), Inhibit> {
    store().update(|it| Ok(it.scheduler.write(it.guard.sender()?, to, text, now_ms())?))
}

pub fn withdraw(message: &MailboxEntry) {
    store().update(|it| it.scheduler.withdraw(message));
}

pub fn set_acknowledging(is_on: bool) {
    store().update(|it| it.scheduler.acknowledges = is_on);
}

/// It does nothing for a frame that [`Transmitter::check`] refuses.
pub fn start_beacon(frame: Frame, every_ms: i64) {
    let is_allowed = current().check(&frame).is_ok();
    if is_allowed {
        store().update(|it| it.scheduler.start_beacon(frame, every_ms, now_ms()));
    }
}

pub fn stop_beacon() {
    store().update(|it| it.scheduler.stop_beacon());
}

/// Repeats two tones for a few seconds, once the channel is clear.
pub fn send_test_tone(tones: [Tone; 2]) {
    store().update(|it| it.test_tone = it.guard.sender().is_ok().then_some(tones));
}

/// Stops what is being sent, and drops all that would follow.
pub fn halt() {
    store().update(Transmitter::halt);
}

/// Takes the user's word that a radio on VOX is off. A station that used it is then off too.
pub fn radio_is_off() {
    let uses_vox = current().radio().is_some_and(|radio| radio.keying() == Keying::Vox);
    if uses_vox {
        switch_off();
    }
    player::radio_is_off();
}

/// Takes up the messages among some packets, if they came off the air just now.
fn hear(entries: &[Entry]) {
    let Ok(us) = current().sender().cloned() else { return };
    for entry in entries.iter().filter(|entry| matches!(entry.origin, Origin::Microphone | Origin::Tnc)) {
        if let Payload::Message(message) = entry.reading().payload.innermost() {
            store().update(|it| it.scheduler.hear(&us, entry.sender(), message, now_ms()));
        }
    }
}
