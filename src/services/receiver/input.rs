//! Which source is open, and the change from one to the next.

use std::cell::{Cell, Ref};

use aprs_modem::{Mode, SampleRate};
use aprs_station::Carrier;
use gloo::events::EventListener;
use wasm_bindgen_futures::spawn_local;
use web_sys::{AudioContextState, AudioNode, File};
use yew::hook;

use super::dongle::Dongle;
use super::recording::Decoding;
use super::report;
use crate::platform::audio::{LiveReceiver, Microphone, Status, Trouble};
use crate::platform::browser;
use crate::services::store::{Store, singleton, use_store};

/// A receiver with something connected to it.
pub(super) struct Live {
    pub receiver: LiveReceiver,
    /// Held because some browsers collect a source node that nothing refers to.
    pub _source: AudioNode,
    pub _on_end: EventListener,
}

#[derive(Default)]
pub(super) enum Source {
    #[default]
    None,
    Starting,
    Microphone(Live, Microphone),
    Demo(Live),
    Recording(Decoding),
    Dongle(Dongle),
}

/// How a recording turned out.
pub struct Outcome {
    pub summary: String,
    /// The recording and the mode tried, if that gave no packet.
    pub fruitless: Option<(File, Mode)>,
    /// The recording, if it was taken for stereo sound and looks like IQ.
    pub may_be_iq: Option<File>,
}

#[derive(Default)]
pub struct Input {
    pub(super) source: Source,
    pub(super) outcome: Option<Outcome>,
    trouble: Option<Trouble>,
    /// It changes too often to redraw for.
    carrier: Cell<Option<Carrier>>,
    /// Counts the starts and stops, so that a slow start can tell that it is no longer wanted.
    turn: u32,
}

impl Input {
    pub fn activity(&self) -> Option<&'static str> {
        match self.source {
            Source::None | Source::Starting => None,
            Source::Microphone(..) | Source::Dongle(_) => Some("Listening"),
            Source::Demo(_) => Some("Playing the demo"),
            Source::Recording(_) => Some("Decoding"),
        }
    }

    pub fn status(&self) -> Status {
        let is_running = |receiver: &LiveReceiver| receiver.context.0.state() == AudioContextState::Running;
        Status {
            trouble: self.trouble.clone(),
            is_suspended: !self.receiver().is_none_or(is_running),
            processing: self.microphone().map(Microphone::processing).unwrap_or_default(),
            decoding: match &self.source {
                Source::Recording(decoding) => Some((decoding.file.name(), decoding.done)),
                _ => None,
            },
        }
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    pub fn is_starting(&self) -> bool {
        matches!(self.source, Source::Starting)
    }

    pub fn is_demo(&self) -> bool {
        matches!(self.source, Source::Demo(_))
    }

    pub fn has_microphone(&self) -> bool {
        self.microphone().is_some()
    }

    pub fn has_dongle(&self) -> bool {
        matches!(self.source, Source::Dongle(_))
    }

    /// The mode of the microphone, the dongle or the demo.
    pub fn live_mode(&self) -> Option<Mode> {
        self.live_format().map(|(mode, _)| mode)
    }

    pub fn is_listening_in(&self, mode: Mode) -> bool {
        self.has_microphone() && self.live_mode() == Some(mode)
    }

    /// The last word on whether someone is sending in a mode, if the microphone can tell.
    pub fn carrier(&self, mode: Mode) -> Option<Carrier> {
        let can_hear = self.is_listening_in(mode) && !self.microphone().is_some_and(Microphone::is_muted);
        self.carrier.get().filter(|_| can_hear)
    }

    pub(super) fn note_carrier(&self, is_present: bool) {
        self.carrier.set(Some(Carrier { is_present, at_ms: browser::now_ms() }));
    }

    fn microphone(&self) -> Option<&Microphone> {
        if let Source::Microphone(_, microphone) = &self.source { Some(microphone) } else { None }
    }

    fn receiver(&self) -> Option<&LiveReceiver> {
        match &self.source {
            Source::Microphone(live, _) | Source::Demo(live) => Some(&live.receiver),
            _ => None,
        }
    }

    fn live_format(&self) -> Option<(Mode, SampleRate)> {
        match &self.source {
            Source::Dongle(dongle) => Some(dongle.format),
            _ => self.receiver().map(|receiver| (receiver.mode, receiver.rate)),
        }
    }
}

singleton!(pub(super) fn store() -> Store<Input>);

pub fn current() -> Ref<'static, Input> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Input> {
    use_store(store())
}

pub fn stop() {
    switch_to(Source::None, None);
}

pub fn resume() {
    current().receiver().map(|receiver| receiver.context.0.resume());
}

pub(super) fn fail(trouble: Trouble) {
    switch_to(Source::None, Some(trouble));
}

/// Says why something was not started, and leaves the open source alone.
pub(super) fn refuse(trouble: Trouble) {
    store().update(|input| input.trouble = Some(trouble));
}

pub(super) fn open(opening: impl Future<Output = Result<Source, Trouble>> + 'static) {
    super::overview::store().set(None);
    let turn = switch_to(Source::Starting, None);
    spawn_local(async move {
        let opened = opening.await;
        if current().turn != turn {
            return;
        }
        match opened {
            Ok(source) => {
                switch_to(source, None);
                report::begin(current().live_format());
            }
            Err(trouble) => fail(trouble),
        }
    });
}

/// Returns the number of the turn that begins.
fn switch_to(source: Source, trouble: Option<Trouble>) -> u32 {
    report::end();
    store().update(|input| {
        *input = Input { source, trouble, turn: input.turn + 1, ..Input::default() };
        input.turn
    })
}
