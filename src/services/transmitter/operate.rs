//! Opens the rig, and does what the guard decides until it is closed.

use std::rc::Rc;

use aprs_log::{Entry, Origin};
use aprs_modem::SampleRate;
use aprs_packet::ax25::Frame;
use aprs_station::{Decision, Guard, Inhibit, Keying, Radio};
use gloo::{events::EventListener, utils::window};
use wasm_bindgen_futures::spawn_local;

use super::rig::Rig;
use super::state::{Phase, Transmitter, current, store};
use crate::platform::browser::now_ms;
use crate::services::store::{Event, singleton};
use crate::services::{receiver, settings};

const TEST_TONE_SECONDS: u32 = 5;

singleton! {
    /// Packets that were sent, or that a TNC has heard.
    pub fn traffic() -> Event<[Entry]>
}

pub fn switch_on() {
    settings::edit_radio(Radio::switch_on);
    let settings = settings::current().clone();
    open(settings.radio().clone(), settings.callsign().into());
}

/// With no callsign, the guard lets nothing out. The station's own settings are left alone.
pub fn listen_by_bluetooth() {
    let mut radio = Radio::default();
    radio.choose(Keying::Kiss);
    radio.bluetooth = true;
    open(radio, String::new());
}

fn open(radio: Radio, callsign: String) {
    store().update(|it| {
        it.phase = Phase::Opening;
        it.fault = None;
    });
    spawn_local(async move {
        let rig = match Rig::open(radio, hear_tnc, note_range).await {
            Ok(Some(rig)) => Rc::new(rig),
            other => return stop(other.err()),
        };
        let is_listening = receiver::current().is_listening_in(settings::current().mode());
        if rig.radio.keying() != Keying::Kiss && !is_listening {
            receiver::start_microphone();
        }
        store().update(|it| {
            it.phase = Phase::Idle;
            it.guard = Guard::new(&rig.radio, &callsign);
            it.rig = Some(rig.clone());
        });
        // After a crash the stores may be beyond use, so only the rig is touched.
        let _endings = ["pagehide", "crash"].map(|ending| {
            let rig = rig.clone();
            EventListener::new(&window(), ending, move |_| rig.close())
        });
        let outcome = operate(&rig).await;
        let is_still_ours = current().rig.as_ref().is_some_and(|open| Rc::ptr_eq(open, &rig));
        if is_still_ours {
            stop(outcome.err().filter(|_| !rig.is_closed()));
        }
    });
}

pub fn switch_off() {
    stop(None);
}

fn stop(fault: Option<String>) {
    store().update(|it| {
        it.halt();
        it.rig.take().inspect(|rig| rig.close());
        it.phase = Phase::Off;
        it.guard = Guard::off();
        it.fault = fault;
    });
}

fn hear_tnc(bytes: Option<Vec<u8>>) {
    match bytes {
        Some(bytes) => traffic().announce(Entry::from_tnc(&bytes, Some(now_ms())).as_slice()),
        None => stop(Some("the serial cable was unplugged".into())),
    }
}

fn note_range(is_in_range: bool) {
    store().update(|it| it.guard.set_in_range(is_in_range, &mut it.scheduler));
}

async fn operate(rig: &Rig) -> Result<(), String> {
    loop {
        rig.tick().await?;
        if rig.is_closed() {
            return Ok(());
        }
        match decide().map_err(|inhibit| inhibit.to_string())? {
            Decision::Send(frame) => send(rig, frame).await?,
            Decision::TestTone => drop(play(rig, store().update(test_tone)).await?),
            _ => {}
        }
    }
}

fn decide() -> Result<Decision, Inhibit> {
    let carrier = receiver::current().carrier(settings::current().mode());
    let now = now_ms();
    // Nearly every tick changes nothing that shows.
    let has_expired = store().update_unseen(|it| it.scheduler.expire(now));
    let decision = store()
        .update_unseen(|it| it.guard.decide(&mut it.scheduler, it.test_tone.is_some(), carrier, now))?;
    let phase = match decision {
        Decision::Send(_) | Decision::TestTone => Phase::Sending,
        Decision::Wait(hold) => Phase::Waiting(hold),
        _ => Phase::Idle,
    };
    if has_expired || phase == Phase::Sending || phase != current().phase {
        store().update(|it| it.phase = phase);
    }
    Ok(decision)
}

fn test_tone(transmitter: &mut Transmitter) -> Vec<f32> {
    let modulator = transmitter.modulator();
    let bits = (TEST_TONE_SECONDS * modulator.mode.baud()) as usize;
    modulator.sound(transmitter.test_tone.take().into_iter().flatten().cycle().take(bits)).collect()
}

async fn send(rig: &Rig, frame: Frame) -> Result<(), String> {
    let entry = Entry::of_frame(&frame, Some(now_ms()), Origin::Sent);
    let went_whole = if rig.radio.keying() == Keying::Kiss {
        rig.hand_over(&frame.emit()).await?
    } else {
        let samples = current().sound(&frame);
        play(rig, samples).await?
    };
    traffic().announce(went_whole.then_some(entry).as_slice());
    Ok(())
}

/// Returns false if it was interrupted.
async fn play(rig: &Rig, samples: Vec<f32>) -> Result<bool, String> {
    let seconds = SampleRate::STUDIO.seconds(samples.len() as u64);
    current().guard.check_length(seconds).map_err(|inhibit| inhibit.to_string())?;
    rig.transmit(&samples, seconds).await
}
