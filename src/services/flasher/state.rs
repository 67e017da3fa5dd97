//! The flasher's state: the connection to a board, the drafts, and the work in progress.

use std::cell::Ref;
use std::rc::Rc;
use std::sync::Once;

use aprs_flash::{Console, Difference, Firmware, Job, Plan, Progress, RecordError, Survey};
use aprs_tracker::Settings;
use gloo::events::EventListener;
use gloo::utils::window;
use yew::hook;

use super::draft::{BoardKind, Draft};
use super::drafts::{Drafts, Form};
use super::steps::{Need, Step};
use crate::platform::serial::{Loader, Monitor, Port};
use crate::services::kept::kept;
use crate::services::store::{Store, singleton, use_store};

#[derive(Default)]
pub struct Flasher {
    /// The port that was used last, on which the console can be opened without asking again.
    pub(super) port: Option<Port>,
    pub(super) connection: Connection,
    /// Goes up whenever the connection is replaced, so that a pending attempt can tell that it is obsolete.
    pub(super) generation: u32,
    /// Whether the faster baud rate has failed.
    pub(super) needs_slow_baud: bool,
    /// Whether the board did not respond to DTR and RTS, so that it cannot be restarted from here either.
    pub(super) needs_manual_reset: bool,
    pub(super) work: Option<Work>,
    /// The connected board's unfinished job. Nothing else is done to the board until that has ended.
    pub(super) unfinished: Option<Unfinished>,
    /// The MAC of the board that was connected last, if it has an unfinished job.
    pub(super) mac_with_unfinished_job: Option<String>,
    /// The MAC of a board whose job has failed in a way that a retry may not fix.
    pub(super) mac_with_lasting_failure: Option<String>,
    pub(super) restoration: Option<Restoration>,
    /// Whether CA2RXU's firmware could not be fetched or used, so that the screen offers a manual download.
    pub(super) has_download_failed: bool,
    pub(super) message: Option<Message>,
    pub(super) drafts: Drafts,
    pub(super) step: Step,
    /// The firmware files that the user has added.
    pub(super) firmware: Rc<Firmware>,
    pub(super) console: Console,
    pub(super) expected_beacon: Option<ExpectedBeacon>,
}

/// What the serial port is being used for.
#[derive(Default)]
pub enum Connection {
    #[default]
    None,
    /// Trying to reach the boot loader.
    Connecting {
        failed_attempts: u32,
    },
    /// The boot loader has answered, and the flash is being read.
    Reading(Loader),
    Loader(ConnectedBoard),
    /// Reading the console of the running firmware.
    Monitor(Monitor),
}

/// A board that is in its boot loader, and what was last read from its flash.
#[derive(Clone)]
pub struct ConnectedBoard {
    pub loader: Loader,
    pub survey: Rc<Survey>,
}

/// What a board's journal holds.
#[derive(Clone)]
pub enum Unfinished {
    Job(Rc<Job>),
    Unreadable(RecordError),
}

impl Unfinished {
    pub(super) fn from_record(record: &[u8]) -> Self {
        match Job::from_record(record) {
            Ok(job) => Self::Job(Rc::new(job)),
            Err(error) => Self::Unreadable(error),
        }
    }
}

/// A backup that will be restored once the user confirms it.
pub struct Restoration {
    pub question: String,
    pub differences: Vec<Difference>,
    pub warnings: Vec<String>,
    pub(super) plan: Plan,
}

/// A long read, write or download.
pub struct Work {
    pub label: String,
    pub progress: Progress,
    pub started_ms: f64,
    pub is_cancelled: bool,
    /// While it exists, the browser asks before it closes the tab.
    pub(super) _unload_guard: EventListener,
}

/// The outcome of the user's last action, shown at the top of the screen.
pub struct Message {
    pub is_failure: bool,
    pub title: String,
    pub advice: String,
}

/// What the on-air check listens for.
pub struct ExpectedBeacon {
    pub settings: Settings,
    /// When the check began. Earlier packets do not count.
    pub since_ms: i64,
}

impl Flasher {
    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn work(&self) -> Option<&Work> {
        self.work.as_ref()
    }

    pub fn message(&self) -> Option<&Message> {
        self.message.as_ref()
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

    pub fn needs_manual_reset(&self) -> bool {
        self.needs_manual_reset
    }

    /// The draft in the tracker's form.
    pub fn draft(&self) -> &Draft {
        self.drafts.of(Form::Tracker)
    }

    pub fn drafts(&self) -> &Drafts {
        &self.drafts
    }

    pub fn restoration(&self) -> Option<&Restoration> {
        self.restoration.as_ref()
    }

    pub fn has_download_failed(&self) -> bool {
        self.has_download_failed
    }

    pub fn expected_beacon(&self) -> Option<&ExpectedBeacon> {
        self.expected_beacon.as_ref()
    }

    pub fn connected(&self) -> Option<ConnectedBoard> {
        match &self.connection {
            Connection::Loader(board) => Some(board.clone()),
            _ => None,
        }
    }

    /// What the connected board holds.
    pub fn survey(&self) -> Option<Rc<Survey>> {
        self.connected().map(|board| board.survey)
    }

    /// The connected board, unless it is being read or written.
    pub(super) fn idle_board(&self) -> Option<ConnectedBoard> {
        self.connected().filter(|_| self.work.is_none())
    }

    /// The connected board, if a new job may begin on it.
    pub(super) fn ready_board(&self) -> Option<ConnectedBoard> {
        self.idle_board().filter(|_| self.unfinished.is_none())
    }

    /// The connected board's unfinished job.
    pub fn unfinished(&self) -> Option<&Unfinished> {
        self.connected().and(self.unfinished.as_ref())
    }

    /// The MAC of a board that has an unfinished job, and is not connected.
    pub fn mac_with_unfinished_job(&self) -> Option<&str> {
        self.mac_with_unfinished_job.as_deref().filter(|_| self.connected().is_none())
    }

    /// Whether the connected board's job has failed in a way that a retry may not fix.
    pub fn is_stuck(&self) -> bool {
        self.connected().is_some_and(|board| self.mac_with_lasting_failure == Some(board.loader.mac()))
    }

    pub(super) fn forget_job(&mut self) {
        self.unfinished = None;
        self.mac_with_unfinished_job = None;
        self.mac_with_lasting_failure = None;
        self.message = None;
    }

    /// The settings that the tracker is running with: those last read from the board, or else those in the form,
    /// which the user may have written with esptool.
    pub fn settings_in_use(&self) -> Option<Settings> {
        let draft = self.draft();
        if draft.kind == Some(BoardKind::Lora) {
            return None;
        }
        let on_board = Settings::from_text(draft.firmware(), |parameter| draft.unedited_text(parameter));
        on_board.ok().or_else(|| draft.settings())
    }

    /// Whether the console is open, and the firmware on it can be asked for a test beacon.
    pub fn can_send_test_beacon(&self) -> bool {
        let is_console_open = matches!(self.connection, Connection::Monitor(_));
        let runs_our_firmware = self.draft().kind == Some(BoardKind::Ours) || self.console.is_ours;
        is_console_open && runs_our_firmware && self.console.is_configured != Some(false)
    }

    /// What the connected board needs next.
    pub fn need(&self) -> Option<Need> {
        let survey = self.survey()?;
        Some(Need::of(&survey, self.draft().kind))
    }
}

singleton!(fn store() -> Store<Flasher>);
kept!(fn last_step() -> Option<Step>, "tracker.step", Tab);

pub fn current() -> Ref<'static, Flasher> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Flasher> {
    use_store(store())
}

/// Loads the stored drafts, and loads them again whenever another tab changes local storage.
/// The Tracker screen calls this, so that the code is not in the first download. Only the first call counts.
pub fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(load);
}

fn load() {
    change(|flasher| {
        flasher.drafts = Drafts::load();
        // The console needs the connection, which a reload has ended.
        let last_step = last_step().get().filter(|&step| step != Step::Check);
        flasher.step = last_step.unwrap_or_else(|| Step::resuming(flasher.draft()));
    });
    EventListener::new(&window(), "storage", |_| change(|flasher| flasher.drafts.reload())).forget();
}

/// Shows another step. A message of failure stays, since its advice may have led the user there.
pub fn go_to(step: Step) {
    change(|flasher| {
        flasher.step = step;
        flasher.restoration = None;
        flasher.message.take_if(|message| !message.is_failure);
    });
}

/// Changes the drafts, and saves them.
pub(super) fn change_drafts<R>(edit: impl FnOnce(&mut Drafts) -> R) -> R {
    change(|flasher| {
        let result = edit(&mut flasher.drafts);
        flasher.drafts.save();
        result
    })
}

/// Changes the draft in the tracker's form.
pub(super) fn change_draft<R>(edit: impl FnOnce(&mut Draft) -> R) -> R {
    change_drafts(|drafts| edit(drafts.of_mut(Form::Tracker)))
}

pub(super) fn change<R>(edit: impl FnOnce(&mut Flasher) -> R) -> R {
    let step_before = current().step;
    let result = store().update(edit);
    let step = current().step;
    if step != step_before {
        last_step().set(Some(step));
    }
    result
}

pub(super) fn show_success(title: impl Into<String>, advice: impl Into<String>) {
    let message = Message { is_failure: false, title: title.into(), advice: advice.into() };
    change(|flasher| flasher.message = Some(message));
}

pub(super) fn show_failure(title: impl Into<String>, advice: impl Into<String>) {
    let message = Message { is_failure: true, title: title.into(), advice: advice.into() };
    change(|flasher| flasher.message = Some(message));
}
