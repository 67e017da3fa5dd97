//! The files that are to be flashed, and flashing them or our own firmware.

use std::rc::Rc;

use aprs_flash::{Firmware, MAX_FILE_LEN, Part, Plan};
use js_sys::Uint8Array;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::state::{Purpose, change, current, fail};
use super::transfer;
use crate::platform::browser;

const ERASE: &str = "Erase everything on the board, its settings too?";

fn edit<R>(edit: impl FnOnce(&mut Vec<Part>) -> R) {
    change(|flasher| edit(&mut Rc::make_mut(&mut flasher.firmware).0));
}

pub fn add_file(file: File) {
    spawn_local(async move {
        match browser::read(&file, MAX_FILE_LEN).await {
            // A new build of the same file takes the old one's place.
            Ok(bytes) => edit(|parts| match parts.iter_mut().find(|part| part.name == file.name()) {
                Some(part) => part.bytes = bytes,
                None => parts.push(Part { name: file.name(), bytes, offset: String::new() }),
            }),
            Err(cause) => fail(format!("{} cannot be used.", file.name()), cause),
        }
    });
}

pub fn remove_file(index: usize) {
    edit(|parts| parts.remove(index));
}

pub fn set_offset(index: usize, offset: String) {
    edit(|parts| parts[index].offset = offset);
}

/// Carries out a plan for the files. Returns false if the user would not have everything erased after all.
pub fn flash(plan: Plan, erases: bool) -> bool {
    let is_agreed = !erases || browser::confirm(ERASE);
    if is_agreed {
        transfer::write(plan, if erases { Purpose::Everything } else { Purpose::Firmware });
    }
    is_agreed
}

/// Flashes the firmware that comes with the page.
pub fn install(erases: bool) {
    let replaces =
        current().connected().is_some_and(|(_, found)| found.has_application && !found.board.runs_ours);
    let question =
        "Replace the firmware on this board? To keep a copy of it, cancel, and back up the flash first.";
    if erases && !browser::confirm(ERASE) || !erases && replaces && !browser::confirm(question) {
        return;
    }
    spawn_local(async move {
        let mut parts = Vec::new();
        for name in ["bootloader.bin", "partitions.bin", "application.bin"] {
            match browser::fetch(&format!("firmware/{name}")).await {
                Ok(bytes) => parts.push(Part {
                    name: name.into(),
                    bytes: Uint8Array::new(&bytes).to_vec(),
                    offset: String::new(),
                }),
                Err(error) => {
                    return fail(
                        format!("The firmware did not load: {}.", browser::message(&error)),
                        "Reload the page.",
                    );
                }
            }
        }
        let Some((_, survey)) = current().connected() else { return };
        match Plan::keeping_files(&survey, &Firmware(parts), erases) {
            Ok(plan) => transfer::write(plan, Purpose::Install),
            Err(cause) => fail(format!("It cannot be installed: {cause}."), "Nothing was changed."),
        }
    });
}
