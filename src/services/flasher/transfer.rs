//! Long reads and writes: their progress, and what is left when one stops.

use std::rc::Rc;

use aprs_flash::{LinkError, Plan, Progress, Survey, read_all};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use js_sys::Date;
use wasm_bindgen_futures::spawn_local;
use web_sys::Event;

use super::draft::Draft;
use super::state::{Connection, Purpose, Task, Work, change, change_draft, current, fail, tell};
use super::steps::Step;
use super::{backups, connection};
use crate::platform::browser;

/// Backs up the board's settings, and carries out a plan on it.
pub(super) fn write(plan: impl Into<Rc<Plan>>, purpose: Purpose) {
    let plan = plan.into();
    let idle = current().work.is_none();
    let Some((loader, survey)) = current().connected().filter(|_| idle) else { return };
    if let Some((_, stored)) = survey.board.settings.as_ref().filter(|(_, stored)| !stored.is_blank()) {
        backups::keep(&loader.mac(), stored, plan.touches_settings(&survey.board));
    }
    if let Some((len, files)) = survey.spiffs() {
        backups::keep_files(&loader.mac(), files, len, plan.touches_files(&survey));
    }
    let task = Task { mac: loader.mac(), plan, purpose };
    begin(format!("Writing {}", task.purpose.what()));
    change(|flasher| flasher.unfinished = None);
    spawn_local(async move {
        let written = task.plan.carry_out(&loader, go_on).await;
        let surveyed = match &written {
            Ok(()) | Err(LinkError::Cancelled) => {
                Survey::take(&loader, survey.board.chip, survey.board.flash_size).await
            }
            Err(error) => Err(error.clone()),
        };
        match surveyed.clone() {
            Ok(survey) => connection::adopt(loader, survey),
            Err(_) => drop(connection::release(Connection::None).await),
        }
        change(|flasher| flasher.work = None);
        match written.and(surveyed) {
            Ok(_) => succeed(task.purpose),
            Err(error) => {
                let next = if error == LinkError::Cancelled { "" } else { connection::after_failure(&error) };
                let advice = format!(
                    "{} {next} The job can then be finished from where it stopped.",
                    task.purpose.if_stopped()
                );
                fail(format!("Writing {} stopped: {error}.", task.purpose.what()), advice);
                change(|flasher| flasher.unfinished = Some(task));
            }
        }
    });
}

fn succeed(purpose: Purpose) {
    let next = match purpose {
        Purpose::Install => "Now the settings.",
        Purpose::Firmware | Purpose::Settings | Purpose::Files | Purpose::Everything => {
            "Restart the board when you are ready."
        }
    };
    if matches!(purpose, Purpose::Settings | Purpose::Files | Purpose::Everything) {
        change_draft(Draft::clear_edits);
    }
    change(|flasher| match (purpose, flasher.step) {
        (Purpose::Install, _) => flasher.step = Step::SetUp,
        (Purpose::Settings | Purpose::Files, Step::SetUp) => flasher.step = Step::Check,
        _ => {}
    });
    tell(format!("Wrote and verified {}.", purpose.what()), next);
}

/// Saves the whole flash as a file.
pub fn back_up_flash() {
    let Some((loader, survey)) = current().connected() else { return };
    begin("Reading the whole flash".into());
    spawn_local(async move {
        let read = read_all(&loader, 0..survey.board.flash_size, go_on).await;
        change(|flasher| flasher.work = None);
        match read {
            Ok(flash) => {
                browser::download(
                    &backups::file_name("flash", &loader.mac()),
                    "application/octet-stream",
                    &flash,
                );
                tell("Read and verified the whole flash.", backups::PRIVACY);
            }
            Err(LinkError::Cancelled) => {}
            Err(error) => {
                connection::release(Connection::None).await;
                let advice = format!("Nothing was changed. {}", connection::after_failure(&error));
                fail(format!("Reading stopped: {error}."), advice);
            }
        }
    });
}

fn begin(label: String) {
    let options = EventListenerOptions::enable_prevent_default();
    let _closing_guard =
        EventListener::new_with_options(&window(), "beforeunload", options, Event::prevent_default);
    let work = Work {
        label,
        progress: Progress::default(),
        started_ms: Date::now(),
        is_cancelled: false,
        _closing_guard,
    };
    change(|flasher| (flasher.work, flasher.news) = (Some(work), None));
}

fn go_on(progress: Progress) -> bool {
    change(|flasher| {
        flasher.work.as_mut().is_some_and(|work| {
            work.progress = progress;
            !work.is_cancelled
        })
    })
}

pub fn cancel() {
    change(|flasher| flasher.work.iter_mut().for_each(|work| work.is_cancelled = true));
}

/// Takes up a write that stopped part of the way.
pub fn finish_job() {
    let task = current().unfinished().cloned();
    task.into_iter().for_each(|task| write(task.plan, task.purpose));
}
