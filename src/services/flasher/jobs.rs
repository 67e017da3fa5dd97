//! Every write to a board: its backups, its journal, and finishing or undoing it.

use std::rc::Rc;

use aprs_flash::{Ending, Job, JobError, Journal, LinkError, Plan, Progress, Scope};
use wasm_bindgen_futures::spawn_local;

use super::backups::{Occasion, Saved};
use super::state::{ConnectedBoard, Flasher, Unfinished, change, current, show_failure, show_success};
use super::steps::{Need, Step, scope_name, state_after_interruption};
use super::{backups, connection, work};
use crate::platform::browser;
use crate::platform::journal::BoardJournal;

/// Carries out a plan on the connected board, unless it is busy or has an unfinished job.
pub(super) fn write(plan: Plan) {
    write_and(plan, || ());
}

/// As [`write`]. `on_begun` is called once the job is in the journal, and never if the board is left untouched.
pub(super) fn write_and(plan: Plan, on_begun: impl FnOnce() + 'static) {
    let Some(board) = current().ready_board() else { return };
    work::begin("Backing up before the write");
    spawn_local(async move {
        match begin(plan, &board).await {
            Ok(Begun::New(job)) => {
                on_begun();
                run(job, Ending::Finish, &board).await;
            }
            Ok(Begun::BlockedBy(unfinished)) => {
                change(|flasher| flasher.unfinished = Some(unfinished));
                work::end();
            }
            Err(error) => {
                let advice = connection::recover(&error).await;
                work::end();
                if error != JobError::Link(LinkError::Cancelled) {
                    show_failure(format!("Nothing was written: {error}."), advice);
                }
            }
        }
    });
}

enum Begun {
    New(Job),
    /// The journal holds an earlier job, which was not seen on connecting.
    BlockedBy(Unfinished),
}

/// Makes the backups and stores the job in the journal. It writes nothing to the board.
async fn begin(plan: Plan, ConnectedBoard { loader, survey }: &ConnectedBoard) -> Result<Begun, JobError> {
    let mac = loader.mac();
    let journal = BoardJournal::of(&mac);
    if let Some(record) = journal.load().await? {
        return Ok(Begun::BlockedBy(Unfinished::from_record(&record)));
    }
    let saved = backups::back_up(&mac, survey, Occasion::Write(&plan));
    let is_confirmed = confirm_backup(saved);
    if !is_confirmed {
        return Err(LinkError::Cancelled.into());
    }
    let job = Job::begin(loader, &journal, survey, plan, browser::now_ms(), work::report_progress).await?;
    Ok(Begun::New(job))
}

/// Whether a write may go on. If its backup went to a download, only the user can tell.
fn confirm_backup(saved: Saved) -> bool {
    const QUESTION: &str = "This browser has no room for a backup of the board, so the backup is being downloaded \
         as a file. Write to the board now? To make room instead, cancel, and delete old backups under Backups.";
    saved == Saved::InBrowser || browser::confirm(QUESTION)
}

/// Finishes or undoes the connected board's unfinished job.
pub fn end_job(ending: Ending) {
    let Some(board) = current().idle_board() else { return };
    let Some(Unfinished::Job(job)) = current().unfinished.clone() else { return };
    if !job.newer_data(&board.survey).is_empty() {
        let saved = backups::back_up(&board.loader.mac(), &board.survey, Occasion::NewerData);
        let is_confirmed = confirm_backup(saved);
        if !is_confirmed {
            return;
        }
    }
    work::begin(progress_label(&job, ending));
    spawn_local(async move { run(Job::clone(&job), ending, &board).await });
}

/// Deletes a job that cannot or should not be ended, and leaves the board as it is.
pub fn give_up_job() {
    const QUESTION: &str =
        "Forget this job, and leave the board as it is? The job cannot be finished afterwards.";
    let Some(board) = current().idle_board() else { return };
    let is_confirmed = browser::confirm(QUESTION);
    if !is_confirmed {
        return;
    }
    // Nothing is replaced, so nothing is downloaded.
    let _ = backups::back_up(&board.loader.mac(), &board.survey, Occasion::ForgottenJob);
    spawn_local(async move {
        match BoardJournal::of(&board.loader.mac()).clear().await {
            Ok(()) => {
                change(Flasher::forget_job);
                show_success("Forgot the job.", "The board was left as it is.");
            }
            Err(error) => show_failure(format!("The job cannot be forgotten: {error}."), "Reload the page."),
        }
    });
}

/// Finds out whether the board that was connected last still has a job in its journal.
pub fn look_for_unfinished_job() {
    let Some(mac) = current().drafts.mac().map(String::from) else { return };
    spawn_local(async move {
        let has_job = BoardJournal::of(&mac).load().await.is_ok_and(|record| record.is_some());
        change(|flasher| flasher.mac_with_unfinished_job = has_job.then_some(mac));
    });
}

/// What a write replaces, as the object of a sentence. A LoRa tracker's form changes only the settings among its
/// files, but a backup restores all of them.
fn subject_name(scope: Scope) -> &'static str {
    let is_from_backup = current().step == Step::Backups;
    if is_from_backup && matches!(scope, Scope::Files) { "the files" } else { scope_name(scope) }
}

fn progress_label(job: &Job, ending: Ending) -> String {
    let verb = if ending == Ending::Finish { "Writing" } else { "Restoring" };
    format!("{verb} {}", subject_name(job.scope()))
}

async fn run(mut job: Job, ending: Ending, board: &ConnectedBoard) {
    let mac = board.loader.mac();
    let journal = BoardJournal::of(&mac);
    work::begin(progress_label(&job, ending));
    let scope = job.scope();
    let report_progress = |progress: Progress| {
        if progress.done < progress.total {
            return work::report_progress(progress);
        }
        // Reading a board's files back can take half a minute.
        work::begin(format!("Verifying {}", subject_name(scope)));
        true
    };
    match job.run(ending, &board.loader, &journal, &board.survey, report_progress).await {
        Ok(survey) => {
            connection::renew_survey(survey);
            change(Flasher::forget_job);
            work::end();
            report_success(scope, ending);
        }
        Err(error) => leave_unfinished(job, ending, mac, error).await,
    }
}

/// Keeps a job that has failed as the board's unfinished one, and says what state the board is in.
async fn leave_unfinished(job: Job, ending: Ending, mac: String, error: JobError) {
    let title = format!("{} stopped: {error}.", progress_label(&job, ending));
    let board_state = state_after_interruption(job.scope());
    let is_transient = matches!(
        error,
        JobError::Link(
            LinkError::Lost | LinkError::Cancelled | LinkError::Garbled(_) | LinkError::BadRead(_)
        )
    );
    change(|flasher| {
        if !is_transient {
            flasher.mac_with_lasting_failure = Some(mac.clone());
        }
        flasher.mac_with_unfinished_job = Some(mac);
        flasher.unfinished = Some(Unfinished::Job(Rc::new(job)));
    });
    let advice = connection::recover_from_write(&error).await;
    work::end();
    let is_connected = current().connected().is_some();
    if is_connected {
        // The screen shows the unfinished job, and with it the board's state.
        show_failure(title, advice);
    } else {
        show_failure(title, format!("{board_state} {advice} The job can then be finished or undone."));
    }
}

/// Says what was written, and moves on to the last step once the settings are written.
fn report_success(scope: Scope, ending: Ending) {
    let subject = subject_name(scope);
    if ending == Ending::Restore {
        show_success(format!("Restored and verified {subject}."), "The job's changes are undone.");
        return;
    }
    let is_setting_up = current().step == Step::SetUp;
    let wrote_settings = matches!(scope, Scope::Settings | Scope::Files);
    let has_form = matches!(current().need(), Some(Need::Settings | Need::LoraSettings));
    if is_setting_up && wrote_settings {
        change(|flasher| flasher.step = Step::Check);
    }
    let are_settings_next = is_setting_up && !wrote_settings && has_form;
    let advice = if are_settings_next {
        "Next, fill in the settings."
    } else {
        "Restart the board when you are ready."
    };
    show_success(format!("Wrote and verified {subject}."), advice);
}
