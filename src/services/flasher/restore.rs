//! Copying the whole flash, and putting a backup back once the user has seen what that changes.

use aprs_flash::{
    Config, Difference, LinkError, MAX_FILE_LEN, Plan, Refusal, Spiffs, Stored, Survey, read_all, size,
};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::backups::{self, Backup};
use super::state::{ConnectedBoard, Restoration, change, current, show_failure, show_success};
use super::{connection, jobs, work};
use crate::platform::browser;

/// Saves the whole flash as a file.
pub fn back_up_flash() {
    let Some(ConnectedBoard { loader, survey }) = current().ready_board() else { return };
    work::begin("Reading the whole flash");
    spawn_local(async move {
        match read_all(&loader, 0..survey.board.flash_size, work::report_progress).await {
            Ok(flash) => {
                backups::download_image("flash", &loader.mac(), &flash);
                show_success("Read and verified the whole flash.", backups::PRIVACY);
            }
            Err(LinkError::Cancelled) => {}
            Err(error) => {
                let advice = connection::recover(&error.clone().into()).await;
                show_failure(format!("Reading stopped: {error}."), format!("Nothing was changed. {advice}"));
            }
        }
        work::end();
    });
}

/// Deletes a backup, and saves any drafts for which there was no room.
pub fn delete_backup(backup: &Backup) {
    backup.delete();
    change(|flasher| flasher.drafts.save());
}

/// Shows what restoring one of the kept backups would change.
pub fn review_backup(backup: &Backup) {
    let Some(ConnectedBoard { survey, .. }) = current().ready_board() else { return };
    let source = format!("the backup of {}", browser::when(backup.time_ms));
    let mut restoration = plan_partition(&survey, backup.partition.clone(), &source);
    if backup.follows_interruption
        && let Ok(restoration) = &mut restoration
    {
        restoration
            .warnings
            .push("This backup was saved after an interrupted write, so it may be incomplete.".into());
    }
    show_review(restoration, "That backup");
}

/// Shows what restoring a file would change. It may be a copy of the whole flash, or of one partition.
pub fn review_file(file: File) {
    spawn_local(async move {
        let name = file.name();
        let bytes = match browser::read(&file, MAX_FILE_LEN).await {
            Ok(bytes) => bytes,
            Err(error) => {
                show_failure(format!("{name} cannot be restored."), error.to_string());
                return;
            }
        };
        let Some(ConnectedBoard { survey, .. }) = current().ready_board() else { return };
        if bytes.len() == survey.board.flash_size {
            show_review(plan_whole_flash(&survey, &bytes, &name).await, &name);
        } else if is_partition(&survey, &bytes) {
            show_review(plan_partition(&survey, bytes, &name), &name);
        } else {
            let title =
                format!("{name} cannot be restored: it holds no settings or files that this page can read.");
            let advice = format!(
                "It has {}, so it is not a backup of the whole flash either, which has {}. Nothing was changed.",
                size(bytes.len()),
                size(survey.board.flash_size)
            );
            show_failure(title, advice);
        }
    });
}

/// Whether a file is the image of a SPIFFS or NVS partition.
fn is_partition(survey: &Survey, bytes: &[u8]) -> bool {
    if bytes.len() > survey.board.flash_size {
        return false;
    }
    if Spiffs::read(bytes).is_ok() {
        return true;
    }
    // Erased flash reads as empty NVS, so only its length can tell which partition it is from.
    let has_settings_len = survey.board.configurable().is_ok_and(|(range, _)| range.len() == bytes.len());
    Stored::parse(bytes.into())
        .is_ok_and(|stored| !stored.is_damaged() && (has_settings_len || !stored.is_blank()))
}

pub fn confirm_restore() {
    let restoration = change(|flasher| flasher.restoration.take());
    if let Some(restoration) = restoration {
        jobs::write(restoration.plan);
    }
}

pub fn cancel_restore() {
    change(|flasher| flasher.restoration = None);
}

fn show_review(restoration: Result<Restoration, Refusal>, name: &str) {
    match restoration {
        Ok(restoration) => change(|flasher| {
            flasher.restoration = Some(restoration);
            flasher.message = None;
        }),
        Err(cause) => show_failure(format!("{name} cannot be restored: {cause}."), "Nothing was changed."),
    }
}

/// Plans to restore a SPIFFS or NVS partition. `source` names the backup in the question to the user.
fn plan_partition(survey: &Survey, partition: Vec<u8>, source: &str) -> Result<Restoration, Refusal> {
    if let Ok(files) = Spiffs::read(&partition) {
        let old_files = survey.spiffs().map(|(_, files)| files.clone());
        let mut warnings = config_warnings(survey, Config::find(&files));
        if old_files.is_none() && !survey.volumes.is_empty() {
            warnings.push(
                "The board holds files that this page cannot read, so there will be no backup of them."
                    .into(),
            );
        }
        return Ok(Restoration {
            question: format!("Restore the files from {source}?"),
            differences: Difference::of_files(&old_files.unwrap_or_default(), &files),
            warnings,
            plan: Plan::update_files(survey, &files)?,
        });
    }
    let stored = Stored::parse(partition)?;
    let (_, old) = survey.board.configurable()?;
    Ok(Restoration {
        question: format!("Restore the settings from {source}?"),
        differences: Difference::of_settings(old, &stored),
        warnings: Vec::new(),
        plan: Plan::settings(&survey.board, &stored)?,
    })
}

async fn plan_whole_flash(survey: &Survey, flash: &[u8], source: &str) -> Result<Restoration, Refusal> {
    let plan = Plan::restore(&survey.board, flash)?;
    let restored = Survey::of_backup(flash, survey.board.chip).await.ok();
    let mut warnings =
        config_warnings(survey, restored.as_ref().and_then(|restored| restored.config.clone()));
    warnings
        .push("Everything on the board is replaced, including data that this page cannot compare.".into());
    Ok(Restoration {
        question: format!("Restore the whole flash from {source}?"),
        differences: restored.map(|restored| Difference::of_boards(survey, &restored)).unwrap_or_default(),
        warnings,
        plan,
    })
}

/// Warnings of a damaged settings file in a backup, or of each setting that a LoRa tracker's form would refuse.
fn config_warnings(survey: &Survey, restored: Option<Config>) -> Vec<String> {
    let Some(restored) = restored else { return Vec::new() };
    if let Some(damage) = restored.damage() {
        return vec![format!("In this backup, {damage}.")];
    }
    if !restored.is_tracker() {
        return Vec::new();
    }
    let on_board = survey.config.clone().unwrap_or_else(Config::factory);
    let describe = |(key, rule): (String, String)| format!("{} has to be {rule}.", restored.label(&key));
    restored.faults(&on_board).into_iter().map(describe).collect()
}
