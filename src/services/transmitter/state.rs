//! What the station is doing, and the sound that it makes of a frame.

use std::cell::Ref;
use std::rc::Rc;

use aprs_modem::{Modulator, Tone};
use aprs_packet::ax25::Frame;
use aprs_station::{Guard, Hold, Inhibit, Keying, Radio, Scheduler, Sender};
use yew::hook;

use super::rig::Rig;
use crate::services::settings;
use crate::services::store::{Store, singleton, use_store};

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Off,
    Opening,
    Idle,
    /// Something is due.
    Waiting(Hold),
    Sending,
}

pub struct Transmitter {
    pub(super) phase: Phase,
    pub(super) fault: Option<String>,
    pub(super) scheduler: Scheduler,
    pub(super) guard: Guard,
    pub(super) rig: Option<Rc<Rig>>,
    pub(super) test_tone: Option<[Tone; 2]>,
}

impl Default for Transmitter {
    fn default() -> Self {
        let scheduler = Scheduler::new(js_sys::Math::random().to_bits());
        Self { phase: Phase::Off, fault: None, scheduler, guard: Guard::off(), rig: None, test_tone: None }
    }
}

impl Transmitter {
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Why the station stopped, if the user did not stop it.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// The messages and the beacon.
    pub fn scheduler(&self) -> &Scheduler {
        &self.scheduler
    }

    /// Who is sending, or why the station does not.
    pub fn sender(&self) -> Result<&Sender, Inhibit> {
        self.guard.sender()
    }

    /// The settings that it was started with, while it is on.
    pub fn radio(&self) -> Option<&Radio> {
        self.rig.as_ref().map(|rig| &rig.radio)
    }

    /// Whether a frame that the user has written may go out.
    pub fn check(&self, frame: &Frame) -> Result<(), Inhibit> {
        let modulator = self.modulator();
        let training = if self.guard.wants_training() { modulator.training().count() } else { 0 };
        self.guard.check(
            frame,
            modulator.rate.seconds(training as u64) + f64::from(modulator.airtime(&frame.emit())),
        )
    }

    pub(super) fn sound(&self, frame: &Frame) -> Vec<f32> {
        let modulator = self.modulator();
        let training = self.guard.wants_training().then(|| modulator.training());
        training.into_iter().flatten().chain(modulator.transmit(&frame.emit())).collect()
    }

    pub(super) fn modulator(&self) -> Modulator {
        let mut modulator = settings::current().modulator();
        let vox = self.radio().filter(|radio| radio.keying() == Keying::Vox);
        modulator.preamble_ms += vox.map_or(0, |radio| radio.vox_lead_ms);
        modulator
    }

    pub(super) fn halt(&mut self) {
        self.scheduler.halt();
        self.test_tone = None;
        self.rig.iter().for_each(|rig| rig.interrupt());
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
