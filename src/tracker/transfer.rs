//! Long reads and writes: their progress, and what is left when one stops.

use std::rc::Rc;

use aprs_flash::{Board, LinkError, Plan, Progress, read_all};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use js_sys::Date;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::workshop::{Connection, Tab, Task, Work, Workshop, change, tell};
use super::{backups, connection};
use crate::widgets::{Notice, Severity};
use crate::{browser, studio::studio};

/// What is being written.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Settings,
    Firmware,
    /// Our own firmware, after which the settings are next.
    Install,
    Everything,
}

impl Purpose {
    fn what(self) -> &'static str {
        match self {
            Self::Settings => "the settings",
            Self::Firmware | Self::Install => "the firmware",
            Self::Everything => "the whole flash",
        }
    }

    fn if_stopped(self) -> &'static str {
        match self {
            Self::Settings => "The board's firmware is untouched, but its settings may be incomplete.",
            Self::Firmware | Self::Install => {
                "The board's firmware is incomplete and may not start. The boot loader in its ROM is unharmed."
            }
            Self::Everything => {
                "The flash is part old and part new, so the board may not start. The boot loader in its ROM is unharmed."
            }
        }
    }
}

/// Backs up the board's settings, and carries out a plan on it.
pub fn write(plan: impl Into<Rc<Plan>>, purpose: Purpose) {
    let plan = plan.into();
    let idle = studio().workshop.get().work.is_none();
    let Some((loader, board)) = studio().workshop.get().connected().filter(|_| idle) else { return };
    if let Some((_, stored)) = board.settings.as_ref().filter(|(_, stored)| !stored.is_blank()) {
        backups::keep(&loader.mac(), stored, plan.touches_settings(&board));
    }
    let task = Task { mac: loader.mac(), plan, purpose };
    begin(format!("Writing {}", task.purpose.what()));
    change(|workshop| workshop.unfinished = None);
    spawn_local(async move {
        let written = task.plan.carry_out(&loader, go_on).await;
        let surveyed = match &written {
            Ok(()) | Err(LinkError::Cancelled) => Board::survey(&loader, board.chip, board.flash_size).await,
            Err(error) => Err(error.clone()),
        };
        match surveyed.clone() {
            Ok(board) => connection::adopt(loader, board),
            Err(_) => drop(connection::release(Connection::None).await),
        }
        change(|workshop| workshop.work = None);
        match written.and(surveyed) {
            Ok(_) => {
                let next = change(|workshop| match task.purpose {
                    Purpose::Install => {
                        workshop.tab = Tab::Settings;
                        "Now check the settings, and write them."
                    }
                    Purpose::Firmware => "Restart the board when you are ready.",
                    Purpose::Settings | Purpose::Everything => {
                        workshop.edits.clear();
                        "Restart the board when you are ready."
                    }
                });
                tell(Severity::Info, format!("Wrote and verified {}.", task.purpose.what()), next);
            }
            Err(error) => {
                let next = if error == LinkError::Cancelled { "" } else { connection::after_failure(&error) };
                let advice = format!(
                    "{} {next} The job can then be finished from where it stopped.",
                    task.purpose.if_stopped()
                );
                tell(Severity::Error, format!("Writing {} stopped: {error}.", task.purpose.what()), advice);
                change(|workshop| workshop.unfinished = Some(task));
            }
        }
    });
}

/// Saves the whole flash as a file.
pub fn back_up_flash() {
    let Some((loader, board)) = studio().workshop.get().connected() else { return };
    begin("Reading the whole flash".into());
    spawn_local(async move {
        let read = read_all(&loader, 0..board.flash_size, go_on).await;
        change(|workshop| workshop.work = None);
        match read {
            Ok(flash) => {
                browser::download(
                    &backups::file_name("flash", &loader.mac()),
                    "application/octet-stream",
                    &flash,
                );
                tell(Severity::Info, "Read and verified the whole flash.", backups::PRIVACY);
            }
            Err(LinkError::Cancelled) => {}
            Err(error) => {
                connection::release(Connection::None).await;
                let advice = format!("Nothing was changed. {}", connection::after_failure(&error));
                tell(Severity::Error, format!("Reading stopped: {error}."), advice);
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
    change(|workshop| (workshop.work, workshop.news) = (Some(work), None));
}

fn go_on(progress: Progress) -> bool {
    change(|workshop| {
        workshop.work.as_mut().is_some_and(|work| {
            work.progress = progress;
            !work.is_cancelled
        })
    })
}

pub fn view(workshop: &Workshop) -> Html {
    let mac = workshop.connected().map(|(loader, _)| loader.mac());
    let resumable = workshop.unfinished.clone().filter(|task| Some(&task.mac) == mac.as_ref());
    let cancel = |_| change(|workshop| workshop.work.iter_mut().for_each(|work| work.is_cancelled = true));
    html! {
        if let Some(Work { label, progress, started_ms, is_cancelled, .. }) = &workshop.work {
            <div class="panel toolbar progress">
                <strong>{ label }</strong>
                <progress aria-label={label.clone()} value={progress.done.to_string()} max={progress.total.max(1).to_string()} />
                <span class="quiet">{ time_left(*progress, Date::now() - started_ms) }</span>
                <button onclick={cancel} disabled={*is_cancelled}>{ "Cancel" }</button>
            </div>
        } else if let Some(task) = resumable {
            <Notice severity={Severity::Warning} title={format!("This board still lacks part of {}.", task.purpose.what())}>
                <button class="primary" onclick={move |_| write(task.plan.clone(), task.purpose)}>{ "Finish the job" }</button>
            </Notice>
        }
    }
}

fn time_left(Progress { done, total }: Progress, elapsed_ms: f64) -> String {
    let seconds = elapsed_ms / 1000.0 * (total - done) as f64 / done as f64;
    match seconds {
        _ if done == 0 || elapsed_ms < 1000.0 => "Keep this tab open.".into(),
        ..90.0 => format!("About {:.0} s left.", seconds.max(1.0)),
        _ => format!("About {:.0} minutes left.", seconds / 60.0),
    }
}
