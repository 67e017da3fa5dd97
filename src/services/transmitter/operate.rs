//! The station's main loop: opens the rig, and does what the guard decides until the rig is closed.

use std::rc::Rc;

use aprs_log::{Entry, Provenance};
use aprs_modem::SampleRate;
use aprs_packet::ax25::Frame;
use aprs_station::{Decision, Guard, Inhibit, Interface, RadioSettings, Sender};
use gloo::{events::EventListener, utils::window};
use wasm_bindgen_futures::spawn_local;
use web_sys::AbortController;

use super::error::StationError;
use super::request::Progress;
use super::rig::{Outcome, Rig, RigEvent};
use super::state::{Phase, Transmitter, current, store};
use crate::platform::browser::now_ms;
use crate::services::store::{Event, singleton};
use crate::services::{player, receiver, settings};

singleton! {
    /// Packets that were sent, or that a TNC has received.
    pub fn traffic() -> Event<[Entry]>
}

/// Starts the station with the stored settings.
pub fn switch_on() {
    settings::edit_radio(RadioSettings::switch_on);
    let settings = settings::current().clone();
    open(settings.radio().clone(), settings.callsign().into());
}

/// Connects to a Bluetooth TNC for receiving only, and leaves the stored settings alone.
pub fn listen_by_bluetooth() {
    let mut radio = RadioSettings::default();
    radio.set_interface(Interface::BluetoothTnc);
    // With no callsign, the guard lets nothing out.
    open(radio, String::new());
}

/// Stops the station, or cancels its connection if that is still being opened.
pub fn switch_off() {
    stop(None);
}

/// Stops a station on VOX once another tab allows sounds again, since each of them would key its radio.
pub(super) fn stop_if_vox_disarmed() {
    let uses_vox = current().interface() == Some(Interface::Vox);
    if uses_vox && !player::is_on_air() {
        stop(Some(StationError::RadioOffElsewhere));
    }
}

fn open(radio: RadioSettings, callsign: String) {
    stop(None);
    let opening = AbortController::new().expect("every browser with WebAssembly SIMD has it");
    let cancellation = opening.signal();
    store().update(|transmitter| {
        transmitter.phase = Phase::Opening;
        transmitter.opening = Some(opening);
    });
    spawn_local(async move {
        let opened = Rig::open(radio, &cancellation, on_rig_event).await;
        // Dropping a rig that has opened too late closes it.
        if cancellation.aborted() {
            return;
        }
        store().update_unseen(|transmitter| transmitter.opening = None);
        match opened {
            Ok(Some(rig)) => run(Rc::new(rig), &callsign).await,
            Ok(None) => stop(None),
            Err(error) => stop(Some(error)),
        }
    });
}

/// Runs the station on an open rig, until the rig is closed or fails.
async fn run(rig: Rc<Rig>, callsign: &str) {
    // Without a TNC, carrier sense and incoming messages both come from the microphone.
    let is_listening = receiver::current().is_listening_in(settings::current().mode());
    if !rig.radio.interface().is_tnc() && !is_listening {
        receiver::start_microphone();
    }
    store().update(|transmitter| {
        transmitter.phase = Phase::Idle;
        transmitter.guard = Guard::for_radio(&rig.radio, callsign);
        transmitter.callsign = transmitter.guard.sender().ok().map(Sender::name);
        transmitter.rig = Some(rig.clone());
        transmitter.is_deaf = transmitter.guard.is_deaf(None, now_ms());
    });
    stop_if_vox_disarmed();
    // A panic can leave the stores borrowed, so these listeners touch only the rig.
    let _unkey_on_exit = ["pagehide", "crash"].map(|event| {
        let rig = rig.clone();
        EventListener::new(&window(), event, move |_| rig.close())
    });

    let result = poll_until_closed(&rig).await;

    // The user may have stopped the station meanwhile, and started it again with another rig.
    let is_current_rig = current().rig.as_ref().is_some_and(|current| Rc::ptr_eq(current, &rig));
    if is_current_rig {
        // Closing a rig makes its pending operations fail, which is no fault.
        let fault = if rig.is_closed() { None } else { result.err() };
        stop(fault);
    }
}

fn stop(fault: Option<StationError>) {
    store().update(|transmitter| {
        transmitter.halt();
        if let Some(opening) = transmitter.opening.take() {
            opening.abort();
        }
        if let Some(rig) = transmitter.rig.take() {
            rig.close();
        }
        transmitter.phase = Phase::Off;
        transmitter.guard = Guard::off();
        transmitter.callsign = None;
        transmitter.fault = fault;
    });
}

fn on_rig_event(event: RigEvent) {
    match event {
        RigEvent::Frame(bytes) => traffic().announce(Entry::from_tnc(&bytes, Some(now_ms())).as_slice()),
        RigEvent::CableUnplugged => stop(Some(StationError::CableUnplugged)),
        RigEvent::BluetoothLink { is_up } => {
            store().update(|transmitter| transmitter.guard.set_in_range(is_up, &mut transmitter.scheduler));
        }
    }
}

async fn poll_until_closed(rig: &Rig) -> Result<(), StationError> {
    loop {
        rig.tick().await?;
        if rig.is_closed() {
            return Ok(());
        }
        let decision = poll_guard()?;
        match decision {
            Decision::Send(frame) => send(rig, frame).await?,
            Decision::TestTone => {
                let samples = store().update(Transmitter::take_test_tone);
                play(rig, &samples).await?;
            }
            _ => {}
        }
    }
}

/// Expires old messages, asks the guard what to do now, and updates the phase to match.
fn poll_guard() -> Result<Decision, Inhibit> {
    let carrier = receiver::current().carrier(settings::current().mode());
    let now_ms = now_ms();
    // This runs 50 times a second and seldom changes anything visible, so it redraws only when it has.
    let has_message_expired = store().update_unseen(|transmitter| transmitter.scheduler.expire(now_ms));
    let decision = store().update_unseen(|transmitter| {
        let wants_test_tone = transmitter.test_tone.is_some();
        transmitter.guard.decide(&mut transmitter.scheduler, wants_test_tone, carrier, now_ms)
    })?;
    let phase = match decision {
        Decision::Send(_) | Decision::TestTone => Phase::Sending,
        Decision::Wait(hold) => Phase::Waiting(hold),
        _ => Phase::Idle,
    };
    let is_deaf = current().guard.is_deaf(carrier, now_ms);
    let has_changed = phase != current().phase || is_deaf != current().is_deaf;
    if has_changed || has_message_expired || phase == Phase::Sending {
        store().update(|transmitter| {
            transmitter.phase = phase;
            transmitter.is_deaf = is_deaf;
        });
    }
    Ok(decision)
}

/// Transmits a frame, and announces it if all of it went out.
async fn send(rig: &Rig, frame: Frame) -> Result<(), StationError> {
    store().update(|transmitter| transmitter.advance_request(&frame, Progress::Waiting, Progress::Sending));
    let entry = Entry::of_frame(&frame, Some(now_ms()), Provenance::Sent);
    let is_tnc = rig.radio.interface().is_tnc();
    let outcome = if is_tnc {
        rig.send_to_tnc(&frame.emit()).await
    } else {
        let samples = current().modulate(&frame);
        play(rig, &samples).await
    };
    let time_ms = now_ms();
    let progress = match outcome {
        Ok(Outcome::Sent) if is_tnc => Progress::PassedToTnc { time_ms },
        Ok(Outcome::Sent) => Progress::Sent { time_ms },
        Ok(Outcome::Abandoned) | Err(_) => Progress::Incomplete,
    };
    store().update(|transmitter| transmitter.advance_request(&frame, Progress::Sending, progress));
    if outcome? == Outcome::Sent {
        traffic().announce(&[entry]);
    }
    Ok(())
}

async fn play(rig: &Rig, samples: &[f32]) -> Result<Outcome, StationError> {
    let seconds = SampleRate::STUDIO.seconds(samples.len() as u64);
    current().guard.check_length(seconds)?;
    rig.transmit(samples, seconds).await
}
