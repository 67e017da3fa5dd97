//! Editing and writing the settings that a LoRa tracker keeps among its files.

use aprs_flash::{Config, Plan, Spiffs};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::state::{Purpose, change, change_draft, current, fail};
use super::transfer;
use crate::platform::browser;

pub fn edit(key: impl Into<String>, text: impl Into<String>) {
    change_draft(|draft| drop(draft.lora.insert(key.into(), text.into())));
}

pub fn discard_edits() {
    change_draft(|draft| draft.lora.clear());
}

/// Takes the settings in a profile that the connected board has too.
pub fn load_profile(file: File) {
    spawn_local(async move {
        let read = browser::read(&file, Config::MAX_TEXT_LEN).await;
        let config = current().connected().and_then(|(_, survey)| Some(survey.config.as_ref()?.rebuilt()));
        match read
            .and_then(|bytes| Config::read_profile(&bytes).map_err(|cause| format!("The reason: {cause}.")))
        {
            Ok(mut settings) => {
                settings.retain(|(key, text)| {
                    config.clone().is_some_and(|mut config| config.set(key, text).is_ok())
                });
                change_draft(|draft| draft.lora.extend(settings));
                change(|flasher| flasher.news = None);
            }
            Err(cause) => fail(format!("{} cannot be loaded.", file.name()), cause),
        }
    });
}

/// Replaces all of the connected board's files.
pub fn write_files(files: &Spiffs) {
    let Some((_, survey)) = current().connected() else { return };
    let has_unread_files = survey.spiffs().is_none() && !survey.volumes.is_empty();
    let warning =
        "The board holds files that cannot be read, so there will be no backup of them. Replace them?";
    match Plan::files(&survey.board, files) {
        Ok(_) if has_unread_files && !browser::confirm(warning) => {}
        Ok(plan) => transfer::write(plan, Purpose::Files),
        Err(cause) => fail(format!("The files cannot be written: {cause}."), "Nothing was changed."),
    }
}
