//! What the page remembers about its user, in local storage.

use std::cell::Ref;

use aprs_log::{Unit, Units};
use aprs_modem::{CheckBytes, Mode, Modulator, Repair, SampleRate};
use aprs_packet::aprs::Coordinates;
use aprs_station::RadioSettings;
use gloo::{events::EventListener, utils::window};
use serde::{Deserialize, Serialize};
use yew::hook;

use super::store::{Event, Store, singleton, use_store};
use crate::platform::browser;

/// The key in local storage. Its number is the format's version, which a new field with a default does not change.
const KEY: &str = "aprs-studio.settings.1";

/// How much room the waterfall gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PictureSize {
    Folded,
    #[default]
    Small,
    Large,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The id of the audio input, or empty for the system's default.
    microphone: String,
    /// The callsign that the station transmits under.
    callsign: String,
    /// The source last typed in the packet form. It may be anyone's, so the station never uses it.
    composing_as: String,
    /// The user's latitude and longitude in degrees, for distances and bearings.
    home: Option<[f64; 2]>,
    units: Units,
    /// Whether the map may fetch street tiles from another site.
    map_tiles: bool,
    /// Whether the receiver tries to correct frames that fail their FCS.
    repair: bool,
    preamble_ms: u32,
    tail_ms: u32,
    /// The peak level of transmitted audio, in percent of full scale.
    level_pct: u32,
    pre_emphasis: bool,
    /// Large type in Learn and Signal.
    projector: bool,
    /// The modulation, for both receiving and sending.
    mode: Mode,
    /// The FX.25 error correction to send with, or `None` for plain AX.25.
    fx25: Option<CheckBytes>,
    radio: RadioSettings,
    picture: PictureSize,
    /// The frequency that an SDR dongle listens to.
    channel_hz: u32,
    /// The gain of the dongle's tuner.
    gain_db: u32,
    /// `assets/theme.js` reads this too, before the page has loaded.
    theme: Theme,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            microphone: String::new(),
            callsign: String::new(),
            composing_as: String::new(),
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
            radio: RadioSettings::default(),
            picture: PictureSize::default(),
            channel_hz: aprs_sdr::CHANNELS[0].1,
            gain_db: 35,
            theme: Theme::default(),
        }
    }
}

impl Settings {
    pub fn microphone(&self) -> &str {
        &self.microphone
    }

    pub fn callsign(&self) -> &str {
        &self.callsign
    }

    pub fn units(&self) -> Units {
        self.units
    }

    pub fn map_tiles(&self) -> bool {
        self.map_tiles
    }

    pub fn repair(&self) -> bool {
        self.repair
    }

    /// [`repair`](Self::repair), as the modem takes it.
    pub fn repairing(&self) -> Repair {
        if self.repair { Repair::On } else { Repair::Off }
    }

    pub fn channel_hz(&self) -> u32 {
        self.channel_hz
    }

    pub fn gain_db(&self) -> u32 {
        self.gain_db
    }

    pub fn projector(&self) -> bool {
        self.projector
    }

    pub fn picture(&self) -> PictureSize {
        self.picture
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn radio(&self) -> &RadioSettings {
        &self.radio
    }

    /// The callsign that a new packet starts with.
    pub fn composing_as(&self) -> &str {
        if !self.composing_as.is_empty() {
            &self.composing_as
        } else if !self.callsign.is_empty() {
            &self.callsign
        } else {
            "N0CALL"
        }
    }

    pub fn home(&self) -> Option<Coordinates> {
        self.home.and_then(|[latitude, longitude]| Coordinates::new(latitude, longitude).ok())
    }

    /// The distance and bearing from the user's position to a place, in words, once that position is known.
    pub fn range_to(&self, place: Coordinates) -> Option<String> {
        Some(self.range_between(self.home()?, place))
    }

    pub fn range_between(&self, origin: Coordinates, place: Coordinates) -> String {
        let (km, bearing) = origin.course_to(place);
        format!("{}, bearing {:.0}°", Unit::Kilometre.show(km, self.units), bearing.round() % 360.0)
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

singleton!(fn store() -> Store<Settings>);
singleton! {
    /// The user has changed, in this tab, the input device, the mode, frame repair or the dongle's frequency.
    pub fn listening_changed() -> Event<()>
}
singleton! {
    /// Another tab may have changed any of the settings.
    pub fn reloaded() -> Event<()>
}

/// Loads the stored settings, and loads them again whenever another tab changes local storage.
pub(super) fn start() {
    load();
    EventListener::new(&window(), "storage", |_| load()).forget();
}

fn load() {
    if let Some(json) = browser::stored_text(KEY)
        && let Ok(settings) = serde_json::from_str::<Settings>(&json)
        && settings != *current()
    {
        store().set(settings);
        reloaded().announce(&());
    }
}

pub fn current() -> Ref<'static, Settings> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Settings> {
    use_store(store())
}

pub fn choose_microphone(device: String) {
    change(|settings| settings.microphone = device);
}

pub fn set_mode(mode: Mode) {
    change(|settings| settings.mode = mode);
}

pub fn set_repair(is_on: bool) {
    change(|settings| settings.repair = is_on);
}

/// Stores a modulator's settings, all but its sample rate.
pub fn set_sound(sound: Modulator) {
    change(|settings| {
        settings.mode = sound.mode;
        settings.fx25 = sound.fx25;
        settings.preamble_ms = sound.preamble_ms;
        settings.tail_ms = sound.tail_ms;
        settings.level_pct = (100.0 * sound.level).round() as u32;
        settings.pre_emphasis = sound.pre_emphasis;
    });
}

/// Sets the station's callsign, which new packets then start with too.
pub fn set_callsign(callsign: String) {
    change(|settings| {
        settings.callsign = callsign;
        settings.composing_as.clear();
    });
}

pub fn compose_as(callsign: String) {
    change(|settings| settings.composing_as = callsign);
}

pub fn set_home(home: Option<Coordinates>) {
    change(|settings| settings.home = home.map(|place| [place.latitude(), place.longitude()]));
}

pub fn set_units(units: Units) {
    change(|settings| settings.units = units);
}

pub fn show_map_tiles(is_on: bool) {
    change(|settings| settings.map_tiles = is_on);
}

pub fn set_projector(is_on: bool) {
    change(|settings| settings.projector = is_on);
}

pub fn choose_channel(hz: u32) {
    change(|settings| settings.channel_hz = hz);
}

pub fn set_gain(gain_db: u32) {
    change(|settings| settings.gain_db = gain_db);
}

pub fn set_picture(size: PictureSize) {
    change(|settings| settings.picture = size);
}

pub fn set_theme(theme: Theme) {
    change(|settings| settings.theme = theme);
}

pub fn edit_radio(edit: impl FnOnce(&mut RadioSettings)) {
    change(|settings| edit(&mut settings.radio));
}

/// The settings that an open input depends on.
#[derive(PartialEq)]
struct Listening {
    microphone: String,
    mode: Mode,
    repair: bool,
    channel_hz: u32,
}

impl Listening {
    fn of(settings: &Settings) -> Self {
        let Settings { mode, repair, channel_hz, .. } = *settings;
        Self { microphone: settings.microphone.clone(), mode, repair, channel_hz }
    }
}

/// Changes the settings and saves them. Where storage is refused, the change lasts until the page closes.
fn change(edit: impl FnOnce(&mut Settings)) {
    let listening_before = Listening::of(&current());
    store().update(edit);
    let json = serde_json::to_string(&*current()).expect("settings are plain data");
    browser::store_text(KEY, &json);
    let listening_after = Listening::of(&current());
    if listening_after != listening_before {
        listening_changed().announce(&());
    }
}

#[cfg(test)]
mod tests {
    use aprs_station::Interface;

    use super::*;

    macro_rules! fixture {
        ($name:literal) => {
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/", $name))
        };
    }

    #[test]
    fn the_first_format_opens_whole() {
        for (stored, interface) in [
            (fixture!("settings-1.json"), Interface::Speaker),
            (fixture!("settings-1-station.json"), Interface::Rts),
            (fixture!("settings-1-bluetooth.json"), Interface::BluetoothTnc),
        ] {
            let settings: Settings = serde_json::from_str(stored).unwrap();
            assert_eq!(settings.radio().interface(), interface);
            let saved_again = serde_json::to_value(settings).unwrap();
            for (name, value) in serde_json::from_str::<serde_json::Map<_, _>>(stored).unwrap() {
                assert_eq!(saved_again[&name], value, "{name}");
            }
        }
    }
}
