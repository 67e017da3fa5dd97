//! What the user has chosen and typed. It is kept in local storage until it is written to a board.

use std::collections::BTreeMap;

use aprs_flash::Stored;
use aprs_tracker::{Key, Setting};
use serde::{Deserialize, Serialize};

use crate::platform::browser::storage;

/// The number is the format's version.
const KEY: &str = "aprs-studio.tracker.1";
/// Each name that has an SSID, with its SSID.
const ADDRESSES: [(Key, Key); 3] =
    [(Key::Callsign, Key::Ssid), (Key::Path1, Key::Path1Ssid), (Key::Path2, Key::Path2Ssid)];
/// The firmwares' own defaults for these suit nobody, so they have to be chosen.
const CHOSEN: [Key; 3] = [Key::Callsign, Key::Frequency, Key::Symbol];

/// What the user has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// An ESP32-C3 for our firmware.
    Ours,
    Va7rcv,
    /// CA2RXU's LoRa tracker, or one of its relatives.
    Lora,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Draft {
    pub(super) kind: Option<Kind>,
    /// By the setting's name. The rest are the board's.
    edits: BTreeMap<String, String>,
    /// The same for a LoRa tracker, by dotted key.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) lora: BTreeMap<String, String>,
    /// The settings that the board last had.
    #[serde(skip)]
    known: BTreeMap<Setting, String>,
}

impl Draft {
    pub(super) fn load() -> Self {
        let stored = storage().and_then(|storage| storage.get_item(KEY).ok().flatten());
        stored.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
    }

    pub(super) fn save(&self) {
        let json = serde_json::to_string(self).expect("a draft is plain data");
        storage().map(|storage| storage.set_item(KEY, &json));
    }

    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// The keys that the firmware in question has.
    pub fn keys(&self) -> &'static [Key] {
        if self.kind == Some(Kind::Va7rcv) { Key::COMMON } else { Key::ALL }
    }

    /// Starts from what a board holds. One that was never set up may hold defaults, which do not count.
    pub(super) fn take_up(&mut self, stored: Option<&Stored>) {
        let known = |stored: &Stored, setting: Setting| {
            let text = stored.text(setting);
            (stored.is_configured() || text != setting.default()).then_some((setting, text))
        };
        self.known = Setting::all().filter_map(|setting| known(stored?, setting)).collect();
        self.known.retain(|&setting, text| setting != Key::Callsign.into() || text != setting.default());
    }

    pub(super) fn known(&self, setting: Setting) -> &str {
        let fallback = if CHOSEN.map(Setting::Key).contains(&setting) { "" } else { setting.default() };
        self.known.get(&setting).map_or(fallback, String::as_str)
    }

    pub(super) fn edit(&mut self, setting: Setting, text: String) {
        for (name, ssid) in ADDRESSES {
            // The SSID is in whichever field was typed in last.
            if setting == ssid.into() && self.typed_address(name.into()).is_some() {
                self.edits.insert(name.name().into(), self.text(name));
            }
        }
        self.edits.insert(setting.name().into(), text);
    }

    /// What has been typed for a LoRa tracker's setting.
    pub fn lora_edits(&self) -> &BTreeMap<String, String> {
        &self.lora
    }

    pub(super) fn clear_edits(&mut self) {
        self.edits.clear();
        self.lora.clear();
    }

    /// Whether there is anything to start from: a purpose, a profile, or a board's own settings.
    pub fn is_begun(&self) -> bool {
        self.edits.contains_key(Key::Symbol.name()) || !self.known(Key::Symbol.into()).is_empty()
    }

    /// A setting's value. People type an address whole, as N0CALL-9, so that gives two.
    pub fn text(&self, setting: impl Into<Setting>) -> String {
        let setting = setting.into();
        let part = |(name, ssid): (Key, Key)| match self.typed_address(name.into())? {
            (before, _) if setting == name.into() => Some(before),
            (_, after) => (setting == ssid.into()).then_some(after),
        };
        ADDRESSES.into_iter().find_map(part).unwrap_or_else(|| self.whole_text(setting)).into()
    }

    /// What the form shows for a setting.
    pub fn shown(&self, setting: Setting) -> String {
        if self.typed_address(setting).is_some() {
            self.whole_text(setting).into()
        } else {
            self.text(setting)
        }
    }

    fn typed_address(&self, name: Setting) -> Option<(&str, &str)> {
        self.edits.get(name.name())?.split_once('-')
    }

    fn whole_text(&self, setting: Setting) -> &str {
        self.edits.get(setting.name()).map_or(self.known(setting), String::as_str)
    }

    /// What is wrong with a setting, as what it has to be.
    pub fn fault(&self, setting: Setting) -> Option<String> {
        let text = self.text(setting);
        if setting == Key::Callsign.into() && aprs_station::is_placeholder(&text) {
            return Some(format!("your own callsign: {} is only an example", text.trim().to_uppercase()));
        }
        setting.parse(&text).err().map(|bad| bad.rule)
    }

    /// The settings, once they are fit to be written.
    pub fn settings(&self) -> Option<aprs_tracker::Settings> {
        let settings = aprs_tracker::Settings::read(self.keys(), |setting| self.text(setting)).ok();
        settings.filter(|_| self.fault(Key::Callsign.into()).is_none())
    }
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
        assert_eq!((stored().kind, settings.source()), (Some(Kind::Ours), "Q1ABC-9".into()));
        assert_eq!([Key::Frequency.into(), Setting::Board].map(|it| settings.text(it)), ["144.8", "xiao"]);
    }

    #[test]
    fn an_address_may_be_typed_whole() {
        let mut draft = stored();
        draft.edit(Key::Path2.into(), "WIDE2-1".into());
        assert_eq!(draft.settings().unwrap().path(), ["WIDE1-1", "WIDE2-1"]);
        let shown = |draft: &Draft| [Key::Callsign, Key::Ssid].map(|key| draft.shown(key.into()));
        assert_eq!(shown(&draft), ["q1abc-9", "9"]);
        draft.edit(Key::Ssid.into(), "11".into());
        assert_eq!(shown(&draft), ["q1abc", "11"]);
    }

    #[test]
    fn nothing_is_written_by_default_or_under_an_example() {
        let mut draft = Draft::default();
        draft.take_up(Some(&Stored::blank()));
        assert_eq!(CHOSEN.map(|key| draft.text(key)), ["", "", ""]);
        let mut draft = stored();
        draft.edit(Key::Callsign.into(), "n0call".into());
        assert!(draft.settings().is_none());
    }
}
