//! The actions of the form for NVS settings: editing them, writing them, and listening for their beacon.

use aprs_flash::{Board, Plan, Refusal, Stored, profile};
use aprs_tracker::{FirmwareKind, Parameter, Role, Schedule, Settings, Wiring};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::draft::{BoardKind, Draft};
use super::drafts::{Drafts, Form};
use super::state::{
    ConnectedBoard, ExpectedBeacon, change, change_draft, change_drafts, current, show_failure, show_success,
};
use super::user_file::parse_user_file;
use super::{connection, jobs};
use crate::platform::browser;

pub fn edit(form: Form, parameter: Parameter, text: impl Into<String>) {
    change_drafts(|drafts| drafts.of_mut(form).edit(parameter, text.into()));
}

/// Goes back to the board's own settings. A rehearsal goes back to those in the tracker's form.
pub fn discard_edits(form: Form) {
    match form {
        Form::Tracker => change_draft(Draft::discard_edits),
        Form::Rehearsal => change_drafts(Drafts::discard_rehearsal),
    }
}

/// Sets the kind and the wiring of the next board to be connected. It disconnects any board first, since the user may
/// be about to swap it for the one that they are choosing.
pub fn choose_board(kind: BoardKind, wiring: Option<Wiring>) {
    connection::disconnect();
    change_drafts(|drafts| drafts.choose(kind, wiring));
}

/// Sets which firmware the settings in the form are for.
pub fn choose_kind(kind: BoardKind) {
    change_draft(|draft| draft.kind = Some(kind));
}

/// Disconnects, and switches the form to the draft that belongs to no board.
pub fn prepare_without_board() {
    connection::disconnect();
    change_drafts(|drafts| {
        drafts.detach();
        // A LoRa tracker's settings cannot be prepared, since they are edits to a file on the board.
        drafts.of_mut(Form::Tracker).kind.take_if(|kind| *kind == BoardKind::Lora);
    });
}

/// Moves what was typed with no board into the current board's draft.
pub fn use_prepared() {
    change_drafts(Drafts::use_prepared);
}

pub fn discard_prepared() {
    change_drafts(Drafts::discard_prepared);
}

/// Copies the rehearsal's edits to the tracker's form.
pub fn use_rehearsed() {
    change_drafts(Drafts::use_rehearsal);
}

/// Fills in a form with a role's preset.
pub fn choose_role(form: Form, role: Role) {
    change_drafts(|drafts| {
        let draft = drafts.of_mut(form);
        for (parameter, text) in role.preset(draft.firmware()) {
            draft.edit(parameter, text.into());
        }
    });
}

/// Fills in the tracker's form from a profile.
pub fn load_profile(file: File) {
    spawn_local(async move {
        let name = file.name();
        match parse_user_file(&file, profile::MAX_LEN, profile::parse).await {
            Ok(texts) => {
                let remarks = change_draft(|draft| apply_profile(draft, texts));
                show_success(format!("Loaded {name}."), remarks.join(" "));
            }
            Err(error) => show_failure(format!("{name} cannot be loaded."), error.to_string()),
        }
    });
}

/// Adapts a profile to the draft's firmware and wiring, and applies it. Returns a remark on each adaptation.
fn apply_profile(draft: &mut Draft, mut texts: Vec<(Parameter, String)>) -> Vec<&'static str> {
    // A profile does not name its firmware, but its parameters tell.
    let is_from_va7rcv = texts.iter().all(|&(parameter, _)| FirmwareKind::Va7rcv.has(parameter));
    let is_form_for_va7rcv = draft.firmware() == FirmwareKind::Va7rcv;
    let mut remarks = Vec::new();
    if is_from_va7rcv && !is_form_for_va7rcv {
        texts.push((Parameter::Schedule, Schedule::Fixed.word().into()));
        remarks.push(
            "The profile was saved for VA7RCV's firmware, and this form is for APRS Studio's. The schedule is \
             now a fixed interval, as in VA7RCV's. Check the wiring, and the values under More settings.",
        );
    } else if is_form_for_va7rcv && !is_from_va7rcv {
        texts.retain(|&(parameter, _)| FirmwareKind::Va7rcv.has(parameter));
        remarks.push(
            "The profile was saved for APRS Studio's firmware, and this form is for VA7RCV's. VA7RCV's firmware \
             beacons at a fixed interval, so check the interval and the path. The settings that it lacks were \
             left out.",
        );
    }
    for (parameter, text) in texts {
        if parameter != Parameter::Board || Wiring::named(&text).is_none() {
            draft.edit(parameter, text);
            continue;
        }
        // The wiring belongs to the board, so a profile's is only a default. As an edit it could reach another board.
        let wiring = draft.wiring.get_or_insert_with(|| text.clone());
        if *wiring != text {
            remarks.push("The profile's wiring is different, and was not loaded.");
        }
    }
    remarks
}

/// Writes settings to the board's NVS. If that is damaged, what cannot be read of it is lost, so ask the user first.
pub fn write_settings(settings: &Settings) {
    let Some(ConnectedBoard { survey, .. }) = current().ready_board() else { return };
    let Ok((_, stored)) = survey.board.configurable() else { return };
    match plan_settings(&survey.board, stored, settings) {
        Ok(plan) => jobs::write(plan),
        Err(cause) => {
            show_failure(format!("The settings cannot be written: {cause}."), "Nothing was changed.")
        }
    }
}

fn plan_settings(board: &Board, stored: &Stored, settings: &Settings) -> Result<Plan, Refusal> {
    let readable = if stored.is_damaged() { stored.rebuilt(stored.bytes().len())? } else { stored.clone() };
    Plan::settings(board, &readable.with(settings)?)
}

/// Starts comparing the packets that are heard with the tracker's settings.
pub fn begin_on_air_check() {
    let since_ms = browser::now_ms();
    let expected = current().settings_in_use().map(|settings| ExpectedBeacon { settings, since_ms });
    change(|flasher| flasher.expected_beacon = expected);
}

pub fn end_on_air_check() {
    change(|flasher| flasher.expected_beacon = None);
}
