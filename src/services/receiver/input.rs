//! Which source is open, and what there is to say about it.

use std::cell::{Cell, Ref};

use aprs_modem::Mode;
use aprs_station::Carrier;
use web_sys::AudioContextState;
use yew::hook;

use super::source::Source;
use crate::platform::audio::{LiveReceiver, Microphone, Status, Trouble};
use crate::platform::browser;
use crate::services::store::{Store, singleton, use_store};

#[derive(Default)]
pub struct Input {
    pub(super) source: Source,
    trouble: Option<Trouble>,
    /// Data carrier detect. It changes too often to redraw for.
    is_carrier_present: Cell<bool>,
    /// When audio last arrived that bears out `is_carrier_present`.
    carrier_checked_ms: Cell<Option<i64>>,
    /// Counts the changes of source, so that a source which opens slowly can tell that it has been superseded.
    pub(super) generation: u32,
    pub(super) opened_count: u32,
    has_been_used: bool,
}

impl Input {
    /// What the page is doing, for its header.
    pub fn activity(&self) -> Option<&'static str> {
        match self.source {
            Source::None | Source::Starting => None,
            Source::Microphone(..) | Source::Dongle(_) => Some("Listening"),
            Source::Demo(_) => Some("Playing the demo"),
            Source::Files(_) => Some("Decoding"),
        }
    }

    pub fn status(&self) -> Status {
        let is_running = |receiver: &LiveReceiver| receiver.context.0.state() == AudioContextState::Running;
        Status {
            trouble: self.trouble.clone(),
            is_suspended: !self.source.receiver().is_none_or(is_running),
            processing: self.source.microphone().map(Microphone::processing).unwrap_or_default(),
            decoding: match &self.source {
                Source::Files(task) => Some((task.name.clone(), task.done)),
                _ => None,
            },
        }
    }

    /// Goes up with each source that is opened, and not when one stops.
    pub fn opened_count(&self) -> u32 {
        self.opened_count
    }

    /// Whether any source has started since the page was opened.
    pub fn has_been_used(&self) -> bool {
        self.has_been_used
    }

    pub fn is_starting(&self) -> bool {
        matches!(self.source, Source::Starting)
    }

    pub fn is_demo(&self) -> bool {
        matches!(self.source, Source::Demo(_))
    }

    pub fn has_microphone(&self) -> bool {
        self.source.microphone().is_some()
    }

    pub fn has_dongle(&self) -> bool {
        matches!(self.source, Source::Dongle(_))
    }

    /// The mode of the microphone, the dongle or the demo.
    pub fn live_mode(&self) -> Option<Mode> {
        self.source.live_format().map(|format| format.mode)
    }

    pub fn is_listening_in(&self, mode: Mode) -> bool {
        self.has_microphone() && self.live_mode() == Some(mode)
    }

    /// The latest data carrier detect for a mode. `None` unless an unmuted microphone is listening in that mode.
    pub fn carrier(&self, mode: Mode) -> Option<Carrier> {
        if !self.is_listening_in(mode) || self.source.microphone().is_some_and(Microphone::is_muted) {
            return None;
        }
        Some(Carrier { is_present: self.is_carrier_present.get(), at_ms: self.carrier_checked_ms.get()? })
    }

    pub(super) fn set_carrier(&self, is_present: bool) {
        self.is_carrier_present.set(is_present);
    }

    /// The pipeline reports only changes of the carrier. The transmitter must also know that audio is still arriving.
    pub(super) fn refresh_carrier_time(&self) {
        self.carrier_checked_ms.set(Some(browser::now_ms()));
    }

    /// Closes the source, and forgets all that was known of it.
    pub(super) fn replace(&mut self, source: Source, trouble: Option<Trouble>) {
        let Self { generation, opened_count, has_been_used, .. } = *self;
        *self = Self { source, trouble, generation: generation + 1, opened_count, ..Self::default() };
        self.has_been_used = has_been_used || self.activity().is_some();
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

/// Says why something was not started, and leaves the open source alone.
pub fn refuse(trouble: Trouble) {
    store().update(|input| input.trouble = Some(trouble));
}
