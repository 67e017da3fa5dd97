//! Runs the station: `aprs_station` says what to send and when, and the rig sends it.
//! It lives in the studio, so it outlasts the screen. None of it is stored, so nothing outlasts a reload.

use std::rc::Rc;

use aprs_log::{Entry, Origin};
use aprs_modem::{Modulator, Tone};
use aprs_packet::aprs::Payload;
use aprs_packet::ax25::Frame;
use aprs_station::{Sender, Station};
use gloo::{events::EventListener, utils::window};
use wasm_bindgen_futures::spawn_local;

use super::radio::Keying;
use super::rig::{LONGEST_SECONDS, Rig};
use crate::browser::now_ms;
use crate::{audio, compose, packets, studio::studio};

const CALIBRATION_SECONDS: u32 = 5;
/// What has waited longer than this would come as a surprise.
const LONGEST_WAIT_MS: i64 = 120_000;
const OFF: &str = "the station is off";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    Off,
    Opening,
    Idle,
    /// Something is due, and the channel is busy.
    Waiting,
    /// Something is due, and the channel cannot be heard.
    Deaf,
    Sending,
}

pub struct Operator {
    pub phase: Phase,
    /// Why the station stopped, if the user did not stop it.
    pub(super) fault: Option<String>,
    pub(super) station: Station,
    /// Who is sending, fixed while the rig is open; or why it only receives.
    pub(super) sender: Result<Sender, String>,
    pub(super) rig: Option<Rc<Rig>>,
    /// The tones to repeat, once the channel is clear.
    calibration: Option<[Tone; 2]>,
}

impl Default for Operator {
    fn default() -> Self {
        let station = Station::new(js_sys::Math::random().to_bits());
        Self {
            phase: Phase::Off,
            fault: None,
            station,
            sender: Err(OFF.into()),
            rig: None,
            calibration: None,
        }
    }
}

impl Operator {
    /// Checks that a frame may go out on this rig.
    pub(super) fn clear_to_send(&self, frame: &Frame) -> Result<(), String> {
        let (sender, rig) = (self.sender.as_ref()?, self.rig.as_ref().ok_or(OFF)?);
        if rig.radio.keying != Keying::Speaker {
            sender.owns(frame).map_err(|unfit| unfit.to_string())?;
            if compose::has_example_position(frame) {
                return Err("its position is only Compose's example".into());
            }
        }
        if rig.radio.keying == Keying::Kiss {
            Ok(())
        } else {
            check_length(modulator(rig).rate.seconds(sound(rig, frame).count() as u64))
        }
    }

    pub(super) fn calibrate(&mut self, tones: [Tone; 2]) {
        self.calibration = self.sender.is_ok().then_some(tones);
    }

    /// Stops what is being sent, and drops all that would follow.
    pub(super) fn halt(&mut self) {
        self.station.halt();
        self.calibration = None;
        self.rig.iter().for_each(|rig| rig.interrupt());
    }
}

pub(super) fn change<R>(edit: impl FnOnce(&mut Operator) -> R) -> R {
    studio().operator.update(edit)
}

pub(super) fn start() {
    let settings = studio().settings.get().clone();
    let (sender, radio) = (settings.radio.sender(&settings.callsign), settings.radio);
    change(|operator| (operator.phase, operator.fault) = (Phase::Opening, None));
    spawn_local(async move {
        let rig = match Rig::open(radio, hear_tnc).await {
            Ok(Some(rig)) => Rc::new(rig),
            other => return stop(other.err()),
        };
        let is_listening = studio().input.get().is_listening_in(settings.mode);
        if rig.radio.keying != Keying::Kiss && !is_listening {
            audio::start_microphone();
        }
        change(|operator| {
            (operator.phase, operator.sender, operator.rig) = (Phase::Idle, sender, Some(rig.clone()))
        });
        // After a crash the studio may be beyond use, so only the rig is touched.
        let _endings = ["pagehide", "crash"].map(|ending| {
            let rig = rig.clone();
            EventListener::new(&window(), ending, move |_| rig.close())
        });
        let outcome = operate(&rig).await;
        if studio().operator.get().rig.as_ref().is_some_and(|open| Rc::ptr_eq(open, &rig)) {
            stop(outcome.err().filter(|_| !rig.is_closed()));
        }
    });
}

pub(super) fn stop(fault: Option<String>) {
    change(|operator| {
        operator.halt();
        operator.rig.take().inspect(|rig| rig.close());
        (operator.phase, operator.sender, operator.fault) = (Phase::Off, Err(OFF.into()), fault);
    });
}

/// Takes up the messages among some packets, if they came off the air just now.
pub fn hear(entries: &[Entry]) {
    let Ok(us) = studio().operator.get().sender.clone() else { return };
    for entry in entries.iter().filter(|entry| matches!(entry.origin, Origin::Microphone | Origin::Tnc)) {
        if let Payload::Message(message) = entry.reading().payload.innermost() {
            change(|operator| operator.station.hear(&us, entry.sender(), message, now_ms()));
        }
    }
}

fn hear_tnc(bytes: Option<Vec<u8>>) {
    let Some(bytes) = bytes else { return stop(Some("the serial cable was unplugged".into())) };
    // Some LoRa boards put TNC2 text into KISS in place of AX.25.
    let frame = Frame::parse(&bytes).ok().or_else(|| str::from_utf8(&bytes).ok()?.parse().ok());
    let entries = Vec::from_iter(frame.map(|frame| Entry::of_frame(&frame, Some(now_ms()), Origin::Tnc)));
    hear(&entries);
    packets::add(entries);
}

/// Whether the page's own sounds could go on the air. An output chosen by name may be the system's too.
pub fn has_the_speaker() -> bool {
    studio().operator.get().rig.as_ref().is_some_and(|rig| rig.radio.keying == Keying::Vox)
}

async fn operate(rig: &Rig) -> Result<(), String> {
    let mut held_since_ms = None;
    loop {
        rig.tick().await?;
        if rig.is_closed() {
            return Ok(());
        }
        let (now, hindrance) = (now_ms(), hindrance(rig));
        // Nearly every tick changes nothing that shows.
        let (has_expired, is_due, tones, frame) = studio().operator.update_unseen(|operator| {
            let is_due = operator.station.is_waiting(now) || operator.calibration.is_some();
            let tones = operator.calibration.take_if(|_| hindrance.is_none());
            (
                operator.station.expire(now),
                is_due,
                tones,
                operator.station.poll(now, hindrance.is_some() || tones.is_some()),
            )
        });
        let held = hindrance.filter(|_| is_due);
        held_since_ms = held.map(|_| held_since_ms.unwrap_or(now));
        if held_since_ms.is_some_and(|since| now - since > LONGEST_WAIT_MS) {
            return Err("for two minutes the channel was busy, or could not be heard".into());
        }
        let phase =
            if tones.is_some() || frame.is_some() { Phase::Sending } else { held.unwrap_or(Phase::Idle) };
        if has_expired || phase == Phase::Sending || phase != studio().operator.get().phase {
            change(|operator| operator.phase = phase);
        }
        if let Some(tones) = tones {
            let bits = CALIBRATION_SECONDS * modulator(rig).mode.baud();
            transmit(rig, modulator(rig).sound(tones.into_iter().cycle().take(bits as usize)).collect())
                .await?;
        }
        if let Some(frame) = frame {
            let went_whole = match rig.radio.keying {
                Keying::Kiss => rig.hand_over(&frame.emit()).await.map(|()| true)?,
                _ => transmit(rig, sound(rig, &frame).collect()).await?,
            };
            packets::add(Vec::from_iter(
                went_whole.then(|| Entry::of_frame(&frame, Some(now), Origin::Sent)),
            ));
        }
    }
}

/// Why the channel may not be taken just now. A TNC decides that for itself.
fn hindrance(rig: &Rig) -> Option<Phase> {
    match (rig.radio.keying, studio().input.get().hears_carrier(studio().settings.get().mode)) {
        (Keying::Kiss, _) | (_, Some(false)) | (Keying::Speaker, None) => None,
        (_, Some(true)) => Some(Phase::Waiting),
        (_, None) => Some(Phase::Deaf),
    }
}

async fn transmit(rig: &Rig, samples: Vec<f32>) -> Result<bool, String> {
    let seconds = modulator(rig).rate.seconds(samples.len() as u64);
    // The mode may have changed since this was cleared to send.
    check_length(seconds)?;
    rig.transmit(&samples, seconds).await
}

fn check_length(seconds: f64) -> Result<(), String> {
    match seconds > LONGEST_SECONDS {
        true => Err(format!("the packet would take {seconds:.0} s, and the limit is {LONGEST_SECONDS} s")),
        false => Ok(()),
    }
}

/// The training is for a room. On the air it would only take a second from everyone else.
fn sound(rig: &Rig, frame: &Frame) -> impl Iterator<Item = f32> + use<> {
    let modulator = modulator(rig);
    let training = (rig.radio.keying == Keying::Speaker).then(|| modulator.training());
    training.into_iter().flatten().chain(modulator.transmit(&frame.emit()))
}

fn modulator(rig: &Rig) -> Modulator {
    let mut modulator = studio().settings.get().modulator();
    if rig.radio.keying == Keying::Vox {
        modulator.preamble_ms += rig.radio.vox_lead_ms;
    }
    modulator
}
