//! The settings that the user has typed: editing them, writing them, and listening for their beacon.

use aprs_flash::{Plan, profile};
use aprs_tracker::{Key, Settings};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::state::{Purpose, change, current, fail};
use super::transfer;
use crate::platform::browser;

pub fn edit(key: Key, text: String) {
    change(|flasher| flasher.edit(key, text));
}

/// Says whose firmware the form is for, while no board does.
pub fn choose_firmware(is_ours: bool) {
    change(|flasher| flasher.is_ours = is_ours);
}

pub fn load_profile(file: File) {
    spawn_local(async move {
        let read = browser::read(&file, profile::MAX_LEN).await;
        match read.and_then(|bytes| profile::read(&bytes).map_err(|cause| format!("The reason: {cause}."))) {
            Ok(texts) => change(|flasher| {
                flasher.edits.extend(texts);
                flasher.news = None;
            }),
            Err(cause) => fail(format!("{} cannot be loaded.", file.name()), cause),
        }
    });
}

/// A damaged partition is rebuilt from what can be read of it, so ask the user first.
pub fn write_settings(settings: &Settings) {
    let Some((_, board)) = current().connected() else { return };
    let Ok((_, stored)) = board.configurable() else { return };
    let base = if stored.is_damaged() { stored.rebuilt(stored.bytes().len()) } else { Ok(stored.clone()) };
    match base.and_then(|base| Plan::settings(&board, &base.with(settings)?)) {
        Ok(plan) => transfer::write(plan, Purpose::Settings),
        Err(cause) => fail(format!("The settings cannot be written: {cause}."), "Nothing was changed."),
    }
}

pub fn begin_on_air_check() {
    change(|flasher| {
        // What the board holds, if that is known; else what the form says, for one written with esptool.
        let stored =
            Settings::parse(flasher.keys(), |key| flasher.known.get(&key).cloned().unwrap_or_default());
        flasher.expected = stored.or(flasher.settings()).ok().map(|settings| (settings, browser::now_ms()));
    });
}

pub fn end_on_air_check() {
    change(|flasher| flasher.expected = None);
}
