//! The steps of setting up a tracker, and what a connected board needs next.

use aprs_flash::{Erase, Refusal, Scope, Survey};
use serde::{Deserialize, Serialize};

use super::draft::{BoardKind, Draft};

/// A page of the Tracker screen. The first four come in this order; the others can be visited at any time.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Choose,
    Connect,
    SetUp,
    Check,
    Rehearsal,
    UserFirmware,
    Backups,
}

impl Step {
    /// The step for a new tab to open at.
    pub(super) fn resuming(draft: &Draft) -> Self {
        match draft.kind() {
            _ if draft.is_begun() => Self::SetUp,
            Some(_) => Self::Connect,
            None => Self::Choose,
        }
    }
}

/// What the set-up step has to do next for the connected board.
#[derive(Clone, PartialEq)]
pub enum Need {
    /// Our firmware, for the first time.
    Install,
    /// A newer version of our firmware.
    Update,
    /// Firmware that does not come with the page.
    UserFirmware,
    /// Our firmware was wanted, and cannot run here, for this reason.
    UnsupportedChip(Refusal),
    /// The settings in NVS.
    Settings,
    /// CA2RXU's firmware.
    LoraFirmware,
    /// The settings in a LoRa board's SPIFFS partition.
    LoraSettings,
}

impl Need {
    pub(super) fn of(survey: &Survey, kind: Option<BoardKind>) -> Self {
        let can_start = survey.boot_fault().is_none();
        // The page cannot reinstall an iGate's firmware, so it offers an iGate's settings even if it cannot boot.
        let has_lora_settings =
            survey.config.as_ref().is_some_and(|config| can_start || !config.is_tracker());
        let has_our_firmware = survey.board.runs_ours;
        let supports_our_firmware = survey.board.chip.runs_ours();
        match (kind, supports_our_firmware) {
            _ if survey.is_outdated => Self::Update,
            _ if has_our_firmware && can_start => Self::Settings,
            (Some(BoardKind::Lora), _) if has_lora_settings => Self::LoraSettings,
            (Some(BoardKind::Lora), _) => Self::LoraFirmware,
            (Some(BoardKind::Va7rcv), _) if survey.has_application => Self::Settings,
            (Some(BoardKind::Va7rcv), _) => Self::UserFirmware,
            (_, Ok(())) => Self::Install,
            (_, Err(cause)) => Self::UnsupportedChip(cause),
        }
    }
}

/// What a write replaces, as the object of a sentence.
pub fn scope_name(scope: Scope) -> &'static str {
    match scope {
        Scope::Settings | Scope::Files => "the settings",
        Scope::WholeFlash => "the whole flash",
        _ => "the firmware",
    }
}

/// The state in which an interrupted write leaves a board, as a sentence.
pub fn state_after_interruption(scope: Scope) -> &'static str {
    match scope {
        Scope::Settings => "The board's firmware is untouched, but its settings may be incomplete.",
        Scope::Files => "The board's firmware is untouched, but its files may be part old and part new.",
        _ => {
            "The board's firmware may be incomplete, and then does not start. The boot loader in its ROM is unharmed."
        }
    }
}

/// What has to be erased for CA2RXU's firmware, which cannot keep its settings beside another firmware's files.
pub fn erase_for_lora(survey: &Survey) -> Erase {
    let has_its_files = survey.config.as_ref().is_some_and(aprs_flash::Config::is_tracker);
    if has_its_files || survey.volumes.is_empty() { Erase::Nothing } else { Erase::Everything }
}

/// Whether a board's NVS holds a tracker's settings that its firmware will use.
pub(super) fn is_configured(survey: &Survey) -> bool {
    survey.board.settings.as_ref().is_some_and(|(_, stored)| stored.is_configured())
}

/// The kind of a board, if its flash shows that. It overrides the kind that the user has `chosen`.
pub(super) fn recognise(survey: &Survey, chosen: Option<BoardKind>) -> Option<BoardKind> {
    let has_nvs_settings = is_configured(survey);
    // Files can outlive the firmware that wrote them, so they do not overrule a choice that NVS bears out.
    let is_confirmed_va7rcv = has_nvs_settings && chosen == Some(BoardKind::Va7rcv);
    if survey.board.runs_ours {
        Some(BoardKind::Ours)
    } else if survey.config.is_some() && !is_confirmed_va7rcv {
        Some(BoardKind::Lora)
    } else if has_nvs_settings && survey.has_application && survey.board.chip.runs_ours().is_err() {
        Some(BoardKind::Va7rcv)
    } else {
        None
    }
}
