//! What the page remembers about its user, in local storage.

use aprs_log::Units;
use aprs_modem::{CheckBytes, Mode, Modulator, SampleRate};
use aprs_packet::aprs::Coordinates;
use serde::{Deserialize, Serialize};

use crate::{browser::storage, station::Radio, studio::studio};

/// The number is the format's version. A field may be added under the same one, with a default.
const KEY: &str = "aprs-studio.settings.1";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The chosen input device, or empty for the system's choice.
    pub microphone: String,
    pub callsign: String,
    /// Latitude and longitude, for distances and bearings.
    pub home: Option<[f64; 2]>,
    pub units: Units,
    pub map_tiles: bool,
    pub repair: bool,
    pub preamble_ms: u32,
    pub tail_ms: u32,
    pub level_pct: u32,
    pub pre_emphasis: bool,
    /// Large type in Learn and Signal.
    pub projector: bool,
    /// For receiving and for sending.
    pub mode: Mode,
    pub fx25: Option<CheckBytes>,
    pub radio: Radio,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            microphone: String::new(),
            callsign: String::new(),
            home: None,
            units: Units::Metric,
            map_tiles: false,
            repair: true,
            preamble_ms: 300,
            tail_ms: 30,
            level_pct: 50,
            pre_emphasis: false,
            projector: false,
            mode: Mode::default(),
            fx25: None,
            radio: Radio::default(),
        }
    }
}

impl Settings {
    pub fn home(&self) -> Option<Coordinates> {
        self.home.and_then(|[latitude, longitude]| Coordinates::new(latitude, longitude).ok())
    }

    /// How far away a place is and which way, once home is known.
    pub fn range_to(&self, place: Coordinates) -> Option<String> {
        let (km, bearing) = self.home()?.course_to(place);
        Some(format!("{}, bearing {bearing:.0}°", self.units.show(km, "km")))
    }

    pub fn modulator(&self) -> Modulator {
        Modulator {
            rate: SampleRate::STUDIO,
            mode: self.mode,
            fx25: self.fx25,
            preamble_ms: self.preamble_ms,
            tail_ms: self.tail_ms,
            level: self.level_pct as f32 / 100.0,
            pre_emphasis: self.pre_emphasis,
        }
    }
}

/// Takes up what is stored, which another tab may have changed.
pub fn load() {
    let stored = storage().and_then(|storage| storage.get_item(KEY).ok().flatten());
    if let Some(settings) = stored.and_then(|json| serde_json::from_str(&json).ok()) {
        studio().settings.set(settings);
    }
}

/// Changes the settings. Where storage is refused, the change lasts until the page closes.
pub fn change(edit: impl FnOnce(&mut Settings)) {
    studio().settings.update(edit);
    let json = serde_json::to_string(&*studio().settings.get()).expect("settings are plain data");
    storage().map(|storage| storage.set_item(KEY, &json));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_format_opens_whole() {
        for stored in [
            include_str!("../tests/stored/settings-1.json"),
            include_str!("../tests/stored/settings-1-station.json"),
        ] {
            let opened = serde_json::to_value(serde_json::from_str::<Settings>(stored).unwrap()).unwrap();
            for (name, value) in serde_json::from_str::<serde_json::Map<_, _>>(stored).unwrap() {
                assert_eq!(opened[&name], value, "{name}");
            }
        }
    }
}
