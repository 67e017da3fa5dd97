//! What the station is doing, and the audio that it makes of a frame.

use std::cell::Ref;
use std::rc::Rc;

use aprs_modem::{Modulator, Tone};
use aprs_packet::ax25::Frame;
use aprs_station::{Guard, Hold, Inhibit, Interface, RadioSettings, Scheduler, Sender};
use web_sys::AbortController;
use yew::hook;

use super::error::StationError;
use super::request::{Progress, Request};
use super::rig::Rig;
use crate::services::settings;
use crate::services::store::{Store, singleton, use_store};

const TEST_TONE_SECONDS: u32 = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Off,
    /// The user is choosing a port or a device, or it is being opened.
    Opening,
    Idle,
    /// Something is due, but cannot be sent yet.
    Waiting(Hold),
    Sending,
}

pub struct Transmitter {
    pub(super) phase: Phase,
    pub(super) fault: Option<StationError>,
    pub(super) scheduler: Scheduler,
    pub(super) guard: Guard,
    pub(super) rig: Option<Rc<Rig>>,
    /// The two tones of a test that the user has asked for, until it starts.
    pub(super) test_tone: Option<[Tone; 2]>,
    /// The frame that the user last asked to transmit once.
    pub(super) request: Option<Request>,
    /// Cancels the connection that is being opened.
    pub(super) opening: Option<AbortController>,
    pub(super) is_deaf: bool,
    /// The callsign that the station was started with, while it may transmit under that.
    pub(super) callsign: Option<String>,
}

impl Default for Transmitter {
    fn default() -> Self {
        let scheduler = Scheduler::new(js_sys::Math::random().to_bits());
        Self {
            phase: Phase::Off,
            fault: None,
            scheduler,
            guard: Guard::off(),
            rig: None,
            test_tone: None,
            request: None,
            opening: None,
            is_deaf: false,
            callsign: None,
        }
    }
}

impl Transmitter {
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Why the station stopped, if the user did not stop it.
    pub fn fault(&self) -> Option<&StationError> {
        self.fault.as_ref()
    }

    /// Unlike the settings' callsign, another tab cannot change this one.
    pub fn callsign(&self) -> Option<&str> {
        self.callsign.as_deref()
    }

    /// Whether the station needs the microphone, and gets no audio from it.
    pub fn is_deaf(&self) -> bool {
        self.is_deaf
    }

    /// What has become of a frame, if it is the one that the user last asked to transmit.
    pub fn progress_of(&self, frame: &Frame) -> Option<Progress> {
        let request = self.request.as_ref().filter(|request| request.frame == *frame)?;
        let is_withdrawn = request.progress == Progress::Waiting && !self.is_queued(frame);
        Some(if is_withdrawn { Progress::Withdrawn } else { request.progress })
    }

    pub(super) fn is_queued(&self, frame: &Frame) -> bool {
        self.scheduler.queued().any(|queued| queued == frame)
    }

    /// Moves the user's request on from one stage to the next. A beacon with the same frame leaves it alone.
    pub(super) fn advance_request(&mut self, frame: &Frame, from: Progress, to: Progress) {
        if let Some(request) = &mut self.request
            && request.frame == *frame
            && request.progress == from
        {
            request.progress = to;
        }
    }

    /// The messages and the beacons.
    pub fn scheduler(&self) -> &Scheduler {
        &self.scheduler
    }

    /// Who is sending, or why the station does not.
    pub fn sender(&self) -> Result<&Sender, Inhibit> {
        self.guard.sender()
    }

    /// The settings that the station was started with, while it is on.
    pub fn radio(&self) -> Option<&RadioSettings> {
        self.rig.as_ref().map(|rig| &rig.radio)
    }

    /// The interface in use, while the station is on.
    pub fn interface(&self) -> Option<Interface> {
        self.radio().map(RadioSettings::interface)
    }

    /// Whether a frame that the user has written may go out.
    pub fn check(&self, frame: &Frame) -> Result<(), Inhibit> {
        let modulator = self.modulator();
        let training_samples = if self.guard.wants_training() { modulator.training().count() } else { 0 };
        let training_seconds = modulator.rate.seconds(training_samples as u64);
        let frame_seconds = f64::from(modulator.airtime(&frame.emit()));
        self.guard.check(frame, training_seconds + frame_seconds)
    }

    /// A frame's audio, after the equaliser's training sequence if the guard wants that.
    pub(super) fn modulate(&self, frame: &Frame) -> Vec<f32> {
        let modulator = self.modulator();
        let mut samples = Vec::new();
        if self.guard.wants_training() {
            samples.extend(modulator.training());
        }
        samples.extend(modulator.transmit(&frame.emit()));
        samples
    }

    /// The audio of the pending test tone, which is then no longer pending.
    pub(super) fn take_test_tone(&mut self) -> Vec<f32> {
        let Some(tones) = self.test_tone.take() else { return Vec::new() };
        let modulator = self.modulator();
        let bit_count = (TEST_TONE_SECONDS * modulator.mode.baud()) as usize;
        modulator.sound(tones.into_iter().cycle().take(bit_count)).collect()
    }

    /// The user's modulator, with the VOX lead-in added to its preamble.
    fn modulator(&self) -> Modulator {
        let mut modulator = settings::current().modulator();
        if let Some(radio) = self.radio()
            && radio.interface() == Interface::Vox
        {
            modulator.preamble_ms += radio.vox_lead_ms;
        }
        modulator
    }

    /// Stops what is being sent, and drops all that would follow.
    pub(super) fn halt(&mut self) {
        self.scheduler.halt();
        self.test_tone = None;
        if let Some(rig) = &self.rig {
            rig.interrupt();
        }
    }
}

singleton!(pub(super) fn store() -> Store<Transmitter>);

pub fn current() -> Ref<'static, Transmitter> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Transmitter> {
    use_store(store())
}
