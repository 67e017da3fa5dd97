//! The way through setting up a tracker, and what a connected board needs next.

use aprs_flash::Survey;

use super::draft::{Draft, Kind};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Step {
    #[default]
    Choose,
    Connect,
    SetUp,
    Check,
    /// These three lie beside the way.
    Rehearsal,
    OwnFirmware,
    Backups,
}

impl Step {
    pub(super) fn resuming(draft: &Draft) -> Self {
        match draft.kind() {
            _ if draft.is_begun() => Self::SetUp,
            Some(_) => Self::Connect,
            None => Self::Choose,
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Need {
    Install,
    Update,
    /// Firmware that does not come with the page.
    OwnFirmware,
    /// Our firmware was wanted, and cannot run here, for this reason.
    OtherChip(String),
    Settings,
    /// The settings among its files, or a word on why there are none.
    LoraSettings,
}

impl Need {
    pub(super) fn of(survey: &Survey, kind: Option<Kind>) -> Self {
        match (kind, survey.board.chip.runs_ours()) {
            _ if survey.is_outdated => Self::Update,
            _ if survey.board.runs_ours => Self::Settings,
            (Some(Kind::Lora), _) => Self::LoraSettings,
            (Some(Kind::Va7rcv), _) if survey.has_application => Self::Settings,
            (Some(Kind::Va7rcv), _) => Self::OwnFirmware,
            (_, Ok(())) => Self::Install,
            (_, Err(cause)) => Self::OtherChip(cause.to_string()),
        }
    }
}

/// What a board shows itself to be, whatever was chosen.
pub(super) fn recognise(survey: &Survey, chosen: Option<Kind>) -> Option<Kind> {
    let is_configured = survey.board.settings.as_ref().is_some_and(|(_, stored)| stored.is_configured());
    match survey.board.runs_ours {
        true => Some(Kind::Ours),
        // Files can outlive the firmware that wrote them.
        false if survey.config.is_some() && !(is_configured && chosen == Some(Kind::Va7rcv)) => {
            Some(Kind::Lora)
        }
        false => (is_configured && survey.has_application && survey.board.chip.runs_ours().is_err())
            .then_some(Kind::Va7rcv),
    }
}
