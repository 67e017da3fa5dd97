//! Putting a backup back on the board.

use aprs_flash::{MAX_FILE_LEN, Plan, Spiffs, Stored};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::state::{Purpose, current, fail};
use super::{lora, transfer};
use crate::platform::browser;

/// Writes a partition image to the connected board's settings.
pub fn restore_settings(partition: Vec<u8>) {
    if let Ok(files) = Spiffs::read(&partition) {
        return lora::write_files(&files);
    }
    let Some((_, survey)) = current().connected() else { return };
    match Stored::parse(partition).and_then(|stored| Plan::settings(&survey.board, &stored)) {
        Ok(plan) => transfer::write(plan, Purpose::Settings),
        Err(cause) => fail(format!("That cannot be restored: {cause}."), "Nothing was changed."),
    }
}

/// Takes a copy of the whole flash, or of the settings partition.
pub fn restore_file(file: File) {
    spawn_local(async move {
        let refuse = |cause: String| fail(format!("{} cannot be restored.", file.name()), cause);
        let agrees = |what| browser::confirm(&format!("Replace {what} with {}?", file.name()));
        let bytes = match browser::read(&file, MAX_FILE_LEN).await {
            Ok(bytes) => bytes,
            Err(cause) => return refuse(cause),
        };
        let Some((_, survey)) = current().connected() else { return };
        let is_settings = bytes.len() < survey.board.flash_size
            && (Spiffs::read(&bytes).is_ok()
                || Stored::parse(bytes.clone()).is_ok_and(|stored| !stored.is_damaged()));
        match Plan::restore(&survey.board, &bytes) {
            Ok(plan) if agrees("everything on the board, settings too,") => {
                transfer::write(plan, Purpose::Everything)
            }
            Err(_) if is_settings && agrees("the board's settings partition") => restore_settings(bytes),
            Err(cause) if !is_settings => {
                refuse(format!("It is no settings partition, and {cause}. Nothing was changed."))
            }
            _ => {}
        }
    });
}
