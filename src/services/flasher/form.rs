//! The settings that the user has typed: editing them, writing them, and listening for their beacon.

use aprs_flash::{Plan, profile};
use aprs_tracker::{Role, Setting, Settings};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::draft::Kind;
use super::state::{Purpose, change, change_draft, current, fail};
use super::transfer;
use crate::platform::browser;

pub fn edit(setting: impl Into<Setting>, text: impl Into<String>) {
    change_draft(|draft| draft.edit(setting.into(), text.into()));
}

pub fn choose_kind(kind: Kind) {
    change_draft(|draft| draft.kind = Some(kind));
}

pub fn choose_role(role: Role) {
    change_draft(|draft| {
        role.settings(draft.keys()).into_iter().for_each(|(key, text)| draft.edit(key.into(), text.into()));
    });
}

pub fn load_profile(file: File) {
    spawn_local(async move {
        let read = browser::read(&file, profile::MAX_LEN).await;
        match read
            .and_then(|bytes| profile::read_all(&bytes).map_err(|cause| format!("The reason: {cause}.")))
        {
            Ok(texts) => {
                change_draft(|draft| texts.into_iter().for_each(|(setting, text)| draft.edit(setting, text)));
                change(|flasher| flasher.news = None);
            }
            Err(cause) => fail(format!("{} cannot be loaded.", file.name()), cause),
        }
    });
}

/// A damaged partition is rebuilt from what can be read of it, so ask the user first.
pub fn write_settings(settings: &Settings) {
    let Some((_, survey)) = current().connected() else { return };
    let Ok((_, stored)) = survey.board.configurable() else { return };
    let base = if stored.is_damaged() { stored.rebuilt(stored.bytes().len()) } else { Ok(stored.clone()) };
    match base.and_then(|base| Plan::settings(&survey.board, &base.with(settings)?)) {
        Ok(plan) => transfer::write(plan, Purpose::Settings),
        Err(cause) => fail(format!("The settings cannot be written: {cause}."), "Nothing was changed."),
    }
}

pub fn begin_on_air_check() {
    change(|flasher| {
        flasher.expected = flasher.settings_in_use().map(|settings| (settings, browser::now_ms()))
    });
}

pub fn end_on_air_check() {
    change(|flasher| flasher.expected = None);
}
