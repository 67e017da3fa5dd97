//! Choosing firmware files, and seeing what flashing them would do.

use std::rc::Rc;

use aprs_flash::{Firmware, MAX_FILE_LEN, Part, Plan, size};
use js_sys::Uint8Array;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::transfer;
use super::workshop::{change, tell};
use crate::browser;
use crate::studio::{studio, use_watched};
use crate::widgets::{Checkbox, FileButton, Notice, Severity, TextField};

const ERASE: &str = "Erase everything on the board, its settings too?";

fn edit<R>(edit: impl FnOnce(&mut Vec<Part>) -> R) {
    change(|workshop| edit(&mut Rc::make_mut(&mut workshop.firmware).0));
}

fn add(file: File) {
    spawn_local(async move {
        match browser::read(&file, MAX_FILE_LEN).await {
            // A new build of the same file takes the old one's place.
            Ok(bytes) => edit(|parts| match parts.iter_mut().find(|part| part.name == file.name()) {
                Some(part) => part.bytes = bytes,
                None => parts.push(Part { name: file.name(), bytes, offset: String::new() }),
            }),
            Err(cause) => tell(Severity::Error, format!("{} cannot be used.", file.name()), cause),
        }
    });
}

/// Flashes the firmware that comes with the page.
fn install(erases: bool) {
    let replaces =
        studio().workshop.get().connected().is_some_and(|(_, board)| board.table.is_ok() && !board.runs_ours);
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
                    return tell(
                        Severity::Error,
                        format!("The firmware did not load: {}.", browser::message(&error)),
                        "Reload the page.",
                    );
                }
            }
        }
        let Some((_, board)) = studio().workshop.get().connected() else { return };
        match Plan::firmware(&board, &Firmware(parts), erases) {
            Ok(plan) => transfer::write(plan, transfer::Purpose::Install),
            Err(cause) => {
                tell(Severity::Error, format!("It cannot be installed: {cause}."), "Nothing was changed.")
            }
        }
    });
}

#[component]
pub fn FirmwareForm() -> Html {
    let (workshop, erases) = (use_watched(&studio().workshop), use_state(|| false));
    let board = workshop.connected().map(|(_, board)| board);
    let is_supported = board.as_ref().is_some_and(|board| board.chip.name == "ESP32-C3");
    let plan = use_memo((board, workshop.firmware.clone(), *erases), |(board, firmware, erases)| {
        board
            .as_ref()
            .filter(|_| !firmware.0.is_empty())
            .map(|board| Plan::firmware(board, firmware, *erases))
    });
    let flash = {
        let (plan, erases) = (plan.clone(), erases.clone());
        move |_| {
            if let Some(Ok(plan)) = &*plan
                && (!*erases || browser::confirm(ERASE))
            {
                transfer::write(
                    plan.clone(),
                    if *erases { transfer::Purpose::Everything } else { transfer::Purpose::Firmware },
                );
                erases.set(false);
            }
        }
    };
    let is_listed = workshop.firmware.0.iter().any(Part::is_manifest);
    html! {
        <>
            <div class="toolbar">
                <button class="primary" disabled={!is_supported} onclick={{ let erases = erases.clone(); move |_| { install(*erases); erases.set(false) } }}>{ "Install tracker firmware" }</button>
                <span class="quiet spacer">{ "Our own, for an ESP32-C3 with a DRA818V or SA818. It has run only in emulation." }</span>
            </div>
            <h3>{ "Or flash other firmware" }</h3>
            <p>{ "Add a merged image, a lone application, separate parts, or an ESP Web Tools manifest with its files. Everything is checked before anything is erased." }</p>
            <ul class="rows" aria-label="Files">
                for (index, part) in workshop.firmware.0.iter().enumerate() {
                    <li class="toolbar">
                        <span class="spacer">{ &part.name }<small class="quiet">{ size(part.bytes.len()) }</small></span>
                        if !is_listed {
                            <TextField label="Offset" example="automatic" value={part.offset.clone()} on_change={move |text| edit(|parts| parts[index].offset = text)} />
                        }
                        <button onclick={move |_| edit(|parts| parts.remove(index))}>{ "Remove" }</button>
                    </li>
                }
            </ul>
            <div class="toolbar">
                <FileButton label="Add files" multiple=true on_file={add} />
                <Checkbox label="Erase everything first, settings too" checked={*erases} on_change={{ let erases = erases.setter(); move |on| erases.set(on) }} />
            </div>
            { match &*plan {
                Some(Ok(plan)) => html!(<ul class="plan" aria-label="Plan">{ for plan.notes.iter().map(|note| html!(<li>{ note }</li>)) }</ul>),
                Some(Err(cause)) => html!(<Notice severity={Severity::Error} title="This cannot be flashed:">{ format!("{cause}.") }</Notice>),
                None => html!(<p class="quiet">{ "Connect a board and add files to see what would be written." }</p>),
            } }
            <div class="toolbar"><button class="primary" disabled={!matches!(*plan, Some(Ok(_)))} onclick={flash}>{ "Flash" }</button></div>
        </>
    }
}
