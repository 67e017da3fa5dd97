//! What the user has chosen and typed for one board, on top of what that board holds.

use std::collections::BTreeMap;

use aprs_flash::{Config, Stored, Survey};
use aprs_tracker::{FirmwareKind, InvalidValue, Parameter, Settings, Wiring};
use serde::{Deserialize, Serialize};

/// An AX.25 address, which NVS holds as two parameters.
#[derive(Clone, Copy)]
struct Address {
    name: Parameter,
    ssid: Parameter,
}

const ADDRESSES: [Address; 3] = [
    Address { name: Parameter::Callsign, ssid: Parameter::Ssid },
    Address { name: Parameter::Path1, ssid: Parameter::Path1Ssid },
    Address { name: Parameter::Path2, ssid: Parameter::Path2Ssid },
];
/// The firmwares' own defaults for these suit nobody, so the form starts with them empty.
const WITHOUT_DEFAULT: [Parameter; 3] = [Parameter::Callsign, Parameter::Frequency, Parameter::Symbol];

/// The kind of board that the user has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BoardKind {
    /// An ESP32-C3 for our firmware.
    Ours,
    /// VA7RCV's ESP32 tracker.
    Va7rcv,
    /// CA2RXU's LoRa tracker, or related firmware such as the iGate.
    Lora,
}

/// Why the text of a field cannot be written to a board.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FieldError {
    #[error("It has to be {}.", .0.parameter.requirement())]
    Invalid(InvalidValue),
    #[error("Enter your own callsign: {0} is only an example.")]
    PlaceholderCallsign(String),
}

/// A form's contents: the settings last read from a board, and the user's edits on top of them.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Draft {
    pub(super) kind: Option<BoardKind>,
    /// What was typed for each NVS parameter, by the parameter's name.
    edits: BTreeMap<String, String>,
    /// What was typed for each setting of a LoRa tracker, by dotted key.
    #[serde(rename = "lora")]
    pub(super) lora_edits: BTreeMap<String, String>,
    /// The whole settings file as it was typed, for LoRa firmware that has no form.
    #[serde(rename = "text")]
    pub(super) lora_json: Option<String>,
    /// How the board is wired. Unlike an edit, it outlasts a write and an erase.
    pub(super) wiring: Option<String>,
    /// Which build of CA2RXU's firmware the board takes.
    pub(super) variant: Option<String>,
    /// The NVS parameters as last read from the board, by name.
    #[serde(rename = "known")]
    on_board: BTreeMap<String, String>,
}

impl Draft {
    pub fn kind(&self) -> Option<BoardKind> {
        self.kind
    }

    /// The firmware whose NVS parameters the form shows.
    pub fn firmware(&self) -> FirmwareKind {
        if self.kind == Some(BoardKind::Va7rcv) { FirmwareKind::Va7rcv } else { FirmwareKind::Studio }
    }

    pub fn lora_edits(&self) -> &BTreeMap<String, String> {
        &self.lora_edits
    }

    pub fn lora_json(&self) -> Option<&str> {
        self.lora_json.as_deref()
    }

    pub fn variant(&self) -> Option<&str> {
        self.variant.as_deref()
    }

    /// Sets the wiring of a draft that has no board. It is no edit, so it does not move with the edits.
    pub(super) fn set_default_wiring(&mut self, wiring: Wiring) {
        self.edits.remove(Parameter::Board.name());
        self.on_board.remove(Parameter::Board.name());
        self.wiring = Some(wiring.word().into());
    }

    /// Puts what a board holds beneath the edits. If it holds all the edits too, they are dropped.
    pub(super) fn rebase_on(&mut self, survey: &Survey) {
        let stored = survey.board.settings.as_ref().map(|(_, stored)| stored);
        self.rebase_on_nvs(stored, survey.board.runs_ours);
        if let Some(config) = survey.config.as_ref().filter(|config| config.damage().is_none()) {
            self.drop_lora_edits_held_by(config);
        }
    }

    fn rebase_on_nvs(&mut self, stored: Option<&Stored>, runs_ours: bool) {
        self.on_board = stored.map(|stored| deliberate_values(stored, runs_ours)).unwrap_or_default();
        if let Some(stored) = stored
            && let Some(settings) = self.settings()
            && !stored.is_damaged()
            && stored.changes(&settings).is_empty()
        {
            self.edits.clear();
        }
        let name = Parameter::Board.name();
        if let Some(wiring) = self.edits.get(name).or(self.on_board.get(name)) {
            self.wiring = Some(wiring.clone());
        }
    }

    fn drop_lora_edits_held_by(&mut self, config: &Config) {
        if self.with_lora_edits(config).is_some_and(|edited| edited.changes_from(config).is_empty()) {
            self.lora_edits.clear();
        }
        if let Some(json) = &self.lora_json
            && config.with_text(json).is_ok_and(|edited| edited.json() == config.json())
        {
            self.lora_json = None;
        }
    }

    /// `None` if any edit is refused.
    fn with_lora_edits(&self, config: &Config) -> Option<Config> {
        let mut edited = config.clone();
        for (key, text) in &self.lora_edits {
            edited.set(key, text).ok()?;
        }
        Some(edited)
    }

    pub(super) fn edit(&mut self, parameter: Parameter, text: String) {
        // An SSID that is typed in its own field replaces one that was typed after the name.
        if let Some(address) = ADDRESSES.into_iter().find(|address| address.ssid == parameter)
            && let Some((name, _)) = self.typed_with_ssid(address.name)
        {
            self.edits.insert(address.name.name().into(), name.into());
        }
        if parameter == Parameter::Board && Wiring::named(&text).is_some() {
            self.wiring = Some(text.clone());
        }
        self.edits.insert(parameter.name().into(), text);
    }

    /// Whether anything has been typed that could be discarded.
    pub fn is_edited(&self) -> bool {
        let has_new_wiring = self.raw_text(Parameter::Board) != self.unedited_text(Parameter::Board);
        has_new_wiring || self.has_edits_for(self.kind)
    }

    /// Whether settings have been typed for this kind of board. A choice of wiring does not count.
    pub(super) fn has_edits_for(&self, kind: Option<BoardKind>) -> bool {
        match kind {
            Some(BoardKind::Lora) => !self.lora_edits.is_empty() || self.lora_json.is_some(),
            _ => self.edits.keys().any(|name| name != Parameter::Board.name()),
        }
    }

    pub(super) fn discard_edits(&mut self) {
        self.edits.clear();
        self.lora_edits.clear();
        self.lora_json = None;
        if let Some(wiring) = self.on_board.get(Parameter::Board.name()) {
            self.wiring = Some(wiring.clone());
        }
    }

    /// Moves another draft's edits here, if they are for this kind of board.
    pub(super) fn take_edits(&mut self, other: &mut Self) {
        if self.kind == Some(BoardKind::Lora) {
            self.lora_edits.append(&mut other.lora_edits);
        } else {
            self.edits.append(&mut other.edits);
        }
    }

    /// A draft for our own firmware, which is the one that is rehearsed. It starts from these settings, with no edits.
    pub(super) fn for_rehearsal(&self) -> Self {
        let on_board =
            Parameter::ALL.iter().map(|&parameter| (parameter.name().into(), self.text(parameter)));
        Self { kind: Some(BoardKind::Ours), on_board: on_board.collect(), ..Self::default() }
    }

    /// Copies the parameters that were edited in another draft.
    pub(super) fn copy_edits(&mut self, other: &Self) {
        for &parameter in Parameter::ALL {
            let text = other.text(parameter);
            // An SSID can have changed without an edit of its own, by being typed after the name.
            let is_edited =
                other.edits.contains_key(parameter.name()) || text != other.unedited_text(parameter);
            if is_edited && text != self.text(parameter) {
                self.edit(parameter, text);
            }
        }
    }

    /// Whether the form has been filled in from a role, a profile or a board. Each of those sets the symbol.
    pub fn is_begun(&self) -> bool {
        self.edits.contains_key(Parameter::Symbol.name()) || !self.unedited_text(Parameter::Symbol).is_empty()
    }

    /// A parameter's value. An address that was typed whole, as N0CALL-9, supplies both its name and its SSID.
    pub fn text(&self, parameter: Parameter) -> String {
        for address in ADDRESSES {
            match self.typed_with_ssid(address.name) {
                Some((name, _)) if parameter == address.name => return name.into(),
                Some((_, ssid)) if parameter == address.ssid => return ssid.into(),
                _ => {}
            }
        }
        self.raw_text(parameter).into()
    }

    /// What a parameter's field shows: its value, except that an address which was typed whole stays whole.
    pub fn field_text(&self, parameter: Parameter) -> String {
        if self.typed_with_ssid(parameter).is_some() {
            self.raw_text(parameter).into()
        } else {
            self.text(parameter)
        }
    }

    /// What was typed before and after a dash, if one was.
    fn typed_with_ssid(&self, parameter: Parameter) -> Option<(&str, &str)> {
        self.edits.get(parameter.name())?.split_once('-')
    }

    /// Exactly what was typed for a parameter, or else its unedited text.
    fn raw_text(&self, parameter: Parameter) -> &str {
        self.edits.get(parameter.name()).map_or(self.unedited_text(parameter), String::as_str)
    }

    /// A parameter's text beneath the edits: the board's value, or else what a new form starts with.
    pub(super) fn unedited_text(&self, parameter: Parameter) -> &str {
        if let Some(text) = self.on_board.get(parameter.name()) {
            return text;
        }
        match &self.wiring {
            Some(wiring) if parameter == Parameter::Board => wiring,
            _ if WITHOUT_DEFAULT.contains(&parameter) => "",
            _ => parameter.default_text(),
        }
    }

    /// What is wrong with a parameter's text, if anything is.
    pub fn error(&self, parameter: Parameter) -> Option<FieldError> {
        let text = self.text(parameter);
        if parameter == Parameter::Callsign && aprs_station::is_placeholder(&text) {
            return Some(FieldError::PlaceholderCallsign(text.trim().to_uppercase()));
        }
        parameter.parse(&text).err().map(FieldError::Invalid)
    }

    /// The settings, once they are fit to be written.
    pub fn settings(&self) -> Option<Settings> {
        if self.error(Parameter::Callsign).is_some() {
            return None;
        }
        Settings::from_text(self.firmware(), |parameter| self.text(parameter)).ok()
    }
}

/// The values in NVS that someone has chosen, by name. A board that was never set up may hold its firmware's
/// defaults, and those are left out.
fn deliberate_values(stored: &Stored, runs_ours: bool) -> BTreeMap<String, String> {
    let mut values = BTreeMap::new();
    for &parameter in Parameter::ALL {
        let text = stored.text(parameter);
        let is_default_deliberate = match parameter {
            Parameter::Callsign => false,
            Parameter::Board => stored.get(parameter).is_some() || (stored.is_configured() && runs_ours),
            _ => stored.is_configured(),
        };
        if is_default_deliberate || text != parameter.default_text() {
            values.insert(parameter.name().into(), text);
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stored() -> Draft {
        let json = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/tracker-1.json"));
        serde_json::from_str(json).unwrap()
    }

    #[test]
    fn the_first_format_opens_whole() {
        let settings = stored().settings().unwrap();
        assert_eq!((stored().kind, settings.source()), (Some(BoardKind::Ours), "Q1ABC-9".into()));
        assert_eq!([Parameter::Frequency, Parameter::Board].map(|it| settings.text(it)), ["144.8", "xiao"]);
    }

    #[test]
    fn a_board_s_draft_of_the_first_format_opens_whole() {
        let json =
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/tracker-board-1.json")).trim();
        let draft: Draft = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_string(&draft).unwrap(), json);
        assert_eq!([Parameter::Callsign, Parameter::Ssid].map(|key| draft.text(key)), ["Q1ABC", "11"]);
    }

    #[test]
    fn the_wiring_outlasts_a_write_and_an_erase() {
        let mut draft = stored();
        let written = Stored::blank().with(&draft.settings().unwrap()).unwrap();
        draft.rebase_on_nvs(Some(&Stored::blank()), true);
        assert!(draft.is_edited());
        draft.rebase_on_nvs(Some(&written), true);
        assert!(!draft.is_edited());
        draft.rebase_on_nvs(Some(&Stored::blank()), true);
        assert_eq!([Parameter::Board, Parameter::Callsign].map(|it| draft.text(it)), ["xiao", ""]);
    }

    #[test]
    fn a_rehearsal_hands_over_only_what_was_edited_there() {
        let mut draft = stored();
        let mut rehearsal = draft.for_rehearsal();
        rehearsal.edit(Parameter::Ssid, "11".into());
        draft.edit(Parameter::Comment, "later".into());
        draft.copy_edits(&rehearsal);
        assert_eq!(
            [Parameter::Callsign, Parameter::Ssid, Parameter::Comment].map(|key| draft.text(key)),
            ["q1abc", "11", "later"]
        );
    }

    #[test]
    fn an_address_may_be_typed_whole() {
        let mut draft = stored();
        draft.edit(Parameter::Path2, "WIDE2-1".into());
        assert_eq!(draft.settings().unwrap().path(), ["WIDE1-1", "WIDE2-1"]);
        let shown = |draft: &Draft| [Parameter::Callsign, Parameter::Ssid].map(|key| draft.field_text(key));
        assert_eq!(shown(&draft), ["q1abc-9", "9"]);
        draft.edit(Parameter::Ssid, "11".into());
        assert_eq!(shown(&draft), ["q1abc", "11"]);
    }

    #[test]
    fn nothing_is_written_by_default_or_under_an_example() {
        let mut draft = Draft::default();
        draft.rebase_on_nvs(Some(&Stored::blank()), true);
        assert_eq!(WITHOUT_DEFAULT.map(|key| draft.text(key)), ["", "", ""]);
        let mut draft = stored();
        draft.edit(Parameter::Callsign, "n0call".into());
        assert!(draft.settings().is_none());
    }
}
