//! Flashing firmware: the user's own files, ours, or CA2RXU's from its author's site.

use std::rc::Rc;

use aprs_flash::{Erase, Firmware, LoraVariant, MAX_FILE_LEN, Part, Plan, Survey};
use js_sys::Uint8Array;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::draft::BoardKind;
use super::state::{change, change_draft, current, show_failure};
use super::steps::Step;
use super::{jobs, work};
use crate::platform::browser;
use crate::platform::download::{DownloadError, download};

const ERASE_QUESTION: &str = "Erase everything on the board, its settings and files too?";
const REPLACE_QUESTION: &str =
    "Replace the firmware on this board? To keep a copy of it, cancel, and back up the flash first.";
const STRAND_FILES_QUESTION: &str = "Replace the firmware on this board? \
     APRS Studio's firmware has no partition for the board's files, so they will be inaccessible. \
     To be able to go back, cancel, and back up the flash first.";
const OUR_FILES: [&str; 3] = ["bootloader.bin", "partitions.bin", "application.bin"];

/// Changes the list of files that the user has added.
fn edit_parts(edit: impl FnOnce(&mut Vec<Part>)) {
    change(|flasher| edit(&mut Rc::make_mut(&mut flasher.firmware).0));
}

/// A file whose offset in flash is left to the plan.
fn part(name: impl Into<String>, bytes: Vec<u8>) -> Part {
    Part { name: name.into(), bytes, offset: String::new() }
}

/// Reads a firmware file, or shows why it cannot be read.
async fn read(file: &File) -> Option<Vec<u8>> {
    match browser::read(file, MAX_FILE_LEN).await {
        Ok(bytes) => Some(bytes),
        Err(error) => {
            show_failure(format!("{} cannot be used.", file.name()), error.to_string());
            None
        }
    }
}

pub fn add_file(file: File) {
    spawn_local(async move {
        let Some(bytes) = read(&file).await else { return };
        // A new build of the same file takes the old one's place.
        edit_parts(|parts| match parts.iter_mut().find(|part| part.name == file.name()) {
            Some(part) => part.bytes = bytes,
            None => parts.push(part(file.name(), bytes)),
        });
    });
}

pub fn remove_file(index: usize) {
    edit_parts(|parts| {
        parts.remove(index);
    });
}

pub fn set_offset(index: usize, offset: String) {
    edit_parts(|parts| parts[index].offset = offset);
}

/// Carries out a plan for the user's own files. Returns false if the user does not confirm a full erase.
pub fn flash(plan: Plan, erase: Erase) -> bool {
    let is_confirmed = if erase == Erase::Nothing { true } else { browser::confirm(ERASE_QUESTION) };
    if is_confirmed {
        jobs::write(plan);
    }
    is_confirmed
}

/// What to ask before an install, if it would erase the board, strand its files or replace other firmware.
fn install_question(survey: &Survey, kind: BoardKind, erase: Erase) -> Option<&'static str> {
    let is_same_kind = match kind {
        BoardKind::Lora => !survey.board.runs_ours && survey.config.is_some(),
        BoardKind::Ours | BoardKind::Va7rcv => survey.board.runs_ours,
    };
    if erase != Erase::Nothing {
        Some(ERASE_QUESTION)
    } else if kind != BoardKind::Lora && !survey.volumes.is_empty() {
        Some(STRAND_FILES_QUESTION)
    } else if survey.has_application && !is_same_kind {
        Some(REPLACE_QUESTION)
    } else {
        None
    }
}

/// Whether a board is ready for an install, and the user agrees to what it would lose.
fn confirm_install(kind: BoardKind, erase: Erase) -> bool {
    let Some(board) = current().ready_board() else { return false };
    match install_question(&board.survey, kind, erase) {
        Some(question) => browser::confirm(question),
        None => true,
    }
}

/// Checks firmware that has been fetched, writes it, and goes on to its settings.
fn install_parts(kind: BoardKind, parts: Vec<Part>, erase: Erase) {
    let Some(board) = current().ready_board() else {
        show_failure("The board was unplugged.", "Nothing was changed. Plug it in and press Connect.");
        return;
    };
    match Plan::flash(&board.survey, &Firmware(parts), erase) {
        Ok(plan) => jobs::write_and(plan, move || {
            change_draft(|draft| draft.kind = Some(kind));
            change(|flasher| flasher.step = Step::SetUp);
        }),
        Err(cause) => {
            show_failure(format!("The firmware cannot be installed: {cause}."), "Nothing was changed.")
        }
    }
}

async fn fetch_our_firmware() -> Result<Vec<Part>, JsValue> {
    let mut parts = Vec::new();
    for name in OUR_FILES {
        let buffer = browser::fetch(&format!("firmware/{name}")).await?;
        parts.push(part(name, Uint8Array::new(&buffer).to_vec()));
    }
    Ok(parts)
}

/// Flashes the firmware that comes with the page.
pub fn install(erase: Erase) {
    let is_confirmed = confirm_install(BoardKind::Ours, erase);
    if !is_confirmed {
        return;
    }
    work::begin("Loading the firmware");
    spawn_local(async move {
        let fetched = fetch_our_firmware().await;
        let is_cancelled = !work::should_continue();
        work::end();
        match fetched {
            Ok(_) if is_cancelled => {}
            Ok(parts) => install_parts(BoardKind::Ours, parts, erase),
            Err(error) => {
                let cause = browser::message(&error);
                show_failure(format!("The firmware did not load: {cause}."), "Reload the page.");
            }
        }
    });
}

/// Fetches CA2RXU's firmware from its author's site, and flashes it.
pub fn install_lora(variant: &'static LoraVariant, erase: Erase) {
    let is_confirmed = confirm_install(BoardKind::Lora, erase);
    if !is_confirmed {
        return;
    }
    work::begin("Downloading the firmware");
    spawn_local(async move {
        let downloaded = download(&variant.image_url(), MAX_FILE_LEN, work::report_progress).await;
        let is_cancelled = !work::should_continue();
        work::end();
        match downloaded {
            Ok(_) if is_cancelled => return,
            Err(DownloadError::Cancelled) => return,
            Ok(bytes) => install_parts(BoardKind::Lora, vec![part(LoraVariant::IMAGE_NAME, bytes)], erase),
            Err(cause) => show_failure(
                format!("The firmware did not download: {cause}."),
                "Nothing was changed. Try again, or download the image yourself with the link below.",
            ),
        }
        // Unless a write has begun, the image did not arrive or was refused.
        change(|flasher| flasher.has_download_failed = flasher.work.is_none());
    });
}

/// Flashes an image of CA2RXU's firmware that the user has downloaded.
pub fn install_lora_file(file: File, erase: Erase) {
    spawn_local(async move {
        let Some(bytes) = read(&file).await else { return };
        let is_confirmed = confirm_install(BoardKind::Lora, erase);
        if is_confirmed {
            install_parts(BoardKind::Lora, vec![part(file.name(), bytes)], erase);
        }
    });
}
