//! The board on the bench, and the work in hand.

use std::cell::Ref;
use std::rc::Rc;

use aprs_flash::{Console, Firmware, Plan, Progress, Survey};
use aprs_tracker::Settings;
use gloo::events::EventListener;
use yew::hook;

use super::draft::{Draft, Kind};
use super::steps::{Need, Step};
use crate::platform::serial::{Loader, Monitor, Port};
use crate::services::store::{Store, singleton, use_store};

#[derive(Default)]
pub struct Flasher {
    pub(super) port: Option<Port>,
    pub(super) connection: Connection,
    /// Counts the connections, so that one which is slow can tell that it is no longer wanted.
    pub(super) turn: u32,
    /// Whether the faster baud rate has failed on this port.
    pub(super) is_slow: bool,
    /// Whether the board's buttons had to be pressed, so that it cannot be restarted from here either.
    pub(super) is_manual: bool,
    pub(super) work: Option<Work>,
    pub(super) unfinished: Option<Task>,
    pub(super) news: Option<News>,
    pub(super) draft: Draft,
    pub(super) step: Step,
    pub(super) firmware: Rc<Firmware>,
    pub(super) console: Console,
    /// What the beacon should say, and when listening for it began.
    pub(super) expected: Option<(Settings, i64)>,
}

#[derive(Default)]
pub enum Connection {
    #[default]
    None,
    /// With the tries that have failed.
    Trying(u32),
    Loader(Loader, Rc<Survey>),
    Monitor(Monitor),
}

/// What is being written.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Settings,
    /// A LoRa tracker's settings, with the files around them.
    Files,
    Firmware,
    /// Our own firmware, after which the settings are next.
    Install,
    Everything,
}

impl Purpose {
    pub fn what(self) -> &'static str {
        match self {
            Self::Settings | Self::Files => "the settings",
            Self::Firmware | Self::Install => "the firmware",
            Self::Everything => "the whole flash",
        }
    }

    pub(super) fn if_stopped(self) -> &'static str {
        match self {
            Self::Settings => "The board's firmware is untouched, but its settings may be incomplete.",
            Self::Files => {
                "The board's firmware is untouched, but its files are part old and part new. The old ones \
                 are under Backups."
            }
            Self::Firmware | Self::Install => {
                "The board's firmware is incomplete and may not start. The boot loader in its ROM is unharmed."
            }
            Self::Everything => {
                "The flash is part old and part new, so the board may not start. The boot loader in its \
                 ROM is unharmed."
            }
        }
    }
}

/// A plan for one board.
#[derive(Clone)]
pub struct Task {
    pub mac: String,
    pub plan: Rc<Plan>,
    pub purpose: Purpose,
}

pub struct Work {
    pub label: String,
    pub progress: Progress,
    pub started_ms: f64,
    pub is_cancelled: bool,
    pub(super) _closing_guard: EventListener,
}

pub struct News {
    pub is_failure: bool,
    pub title: String,
    pub advice: String,
}

impl Flasher {
    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn work(&self) -> Option<&Work> {
        self.work.as_ref()
    }

    pub fn news(&self) -> Option<&News> {
        self.news.as_ref()
    }

    pub fn step(&self) -> Step {
        self.step
    }

    pub fn firmware(&self) -> &Rc<Firmware> {
        &self.firmware
    }

    pub fn console(&self) -> &Console {
        &self.console
    }

    pub fn is_manual(&self) -> bool {
        self.is_manual
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    pub fn expected(&self) -> Option<&(Settings, i64)> {
        self.expected.as_ref()
    }

    /// A write that stopped part of the way, if its board is the one connected.
    pub fn unfinished(&self) -> Option<&Task> {
        let (loader, _) = self.connected()?;
        self.unfinished.as_ref().filter(|task| task.mac == loader.mac())
    }

    pub fn connected(&self) -> Option<(Loader, Rc<Survey>)> {
        if let Connection::Loader(loader, board) = &self.connection {
            Some((loader.clone(), board.clone()))
        } else {
            None
        }
    }

    /// What the board holds, if that is known; else what the form says, for one written with esptool.
    pub fn settings_in_use(&self) -> Option<Settings> {
        let stored = Settings::read(self.draft.keys(), |setting| self.draft.known(setting));
        stored.ok().or(self.draft.settings()).filter(|_| self.draft.kind != Some(Kind::Lora))
    }

    /// Whether the console is open, and the firmware on it can be asked for a test beacon.
    pub fn takes_test(&self) -> bool {
        let is_ours = self.draft.kind == Some(Kind::Ours) || self.console.is_ours;
        matches!(self.connection, Connection::Monitor(_))
            && is_ours
            && self.console.is_configured != Some(false)
    }

    pub fn need(&self) -> Option<Need> {
        let (_, survey) = self.connected()?;
        Some(Need::of(&survey, self.draft.kind))
    }
}

singleton!(fn store() -> Store<Flasher>);

pub fn current() -> Ref<'static, Flasher> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Flasher> {
    use_store(store())
}

/// Takes up what was typed before a reload.
pub fn start() {
    change(|flasher| {
        flasher.draft = Draft::load();
        flasher.step = Step::resuming(&flasher.draft);
    });
}

pub fn go_to(step: Step) {
    change(|flasher| {
        flasher.step = step;
        flasher.news.take_if(|news| !news.is_failure);
    });
}

pub(super) fn change_draft(edit: impl FnOnce(&mut Draft)) {
    change(|flasher| {
        edit(&mut flasher.draft);
        flasher.draft.save();
    });
}

pub(super) fn change<R>(edit: impl FnOnce(&mut Flasher) -> R) -> R {
    store().update(edit)
}

pub(super) fn tell(title: impl Into<String>, advice: impl Into<String>) {
    change(|flasher| {
        flasher.news = Some(News { is_failure: false, title: title.into(), advice: advice.into() })
    });
}

pub(super) fn fail(title: impl Into<String>, advice: impl Into<String>) {
    change(|flasher| {
        flasher.news = Some(News { is_failure: true, title: title.into(), advice: advice.into() })
    });
}
