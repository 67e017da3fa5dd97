//! Released items that others have replaced.

#![expect(deprecated)]

use aprs_packet::ax25::Frame;
use serde::{Deserialize, Serialize};

use crate::{Beacon, Guard, Inhibit, Interface, MailboxEntry, RadioSettings, Scheduler, SendError, Sender};

/// The earlier name of [`Scheduler`].
#[deprecated = "renamed to `Scheduler`"]
pub type Station = Scheduler;
/// The earlier name of [`MailboxEntry`].
#[deprecated = "renamed to `MailboxEntry`"]
pub type Letter = MailboxEntry;
/// The earlier name of [`SendError`].
#[deprecated = "renamed to `SendError`"]
pub type Unfit = SendError;

impl Scheduler {
    /// The earlier name of [`messages`](Self::messages).
    #[deprecated = "renamed to `messages`"]
    pub fn letters(&self) -> &[MailboxEntry] {
        self.messages()
    }

    /// The first of the [`beacons`](Self::beacons).
    #[deprecated = "use `beacons`"]
    pub fn beacon(&self) -> Option<&Beacon> {
        self.beacons().first()
    }

    /// As [`add_beacon`](Self::add_beacon), but it ends every other beacon.
    #[deprecated = "use `add_beacon`"]
    pub fn start_beacon(&mut self, frame: Frame, every_ms: i64, now_ms: i64) {
        self.stop_beacon();
        self.add_beacon(frame, every_ms, now_ms);
    }

    /// Ends every beacon.
    #[deprecated = "use `remove_beacon`"]
    pub fn stop_beacon(&mut self) {
        for beacon in self.beacons().to_vec() {
            self.remove_beacon(&beacon.frame);
        }
    }
}

impl Guard {
    /// As [`for_radio`](Self::for_radio).
    #[deprecated = "use `Guard::for_radio`"]
    pub fn new(radio: &Radio, callsign: &str) -> Self {
        Self::for_radio(&radio.into(), callsign)
    }
}

/// An [`Interface`], without the difference between the two kinds of TNC.
#[deprecated = "use `Interface`, which includes Bluetooth"]
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Keying {
    /// [`Interface::Speaker`].
    #[default]
    Speaker,
    /// [`Interface::Vox`].
    Vox,
    /// [`Interface::Rts`].
    Rts,
    /// [`Interface::Dtr`].
    Dtr,
    /// [`Interface::SerialTnc`], or with [`Radio::bluetooth`], [`Interface::BluetoothTnc`].
    Kiss,
}

impl Keying {
    /// As [`Interface::needs_serial_port`].
    pub fn needs_port(self) -> bool {
        self.interface(false).needs_serial_port()
    }

    fn interface(self, bluetooth: bool) -> Interface {
        match self {
            Self::Speaker => Interface::Speaker,
            Self::Vox => Interface::Vox,
            Self::Rts => Interface::Rts,
            Self::Dtr => Interface::Dtr,
            Self::Kiss if bluetooth => Interface::BluetoothTnc,
            Self::Kiss => Interface::SerialTnc,
        }
    }
}

/// [`RadioSettings`], with the interface as a [`Keying`] and a flag. Both have the same JSON.
#[deprecated = "use `RadioSettings`"]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Radio {
    keying: Keying,
    /// [`RadioSettings::output`].
    pub output: String,
    /// [`RadioSettings::serial_baud`].
    pub serial_baud: u32,
    /// [`RadioSettings::raises_lines`].
    pub raises_lines: bool,
    /// Whether [`Keying::Kiss`] means a TNC on Bluetooth.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub bluetooth: bool,
    /// [`RadioSettings::vox_lead_ms`].
    pub vox_lead_ms: u32,
    /// [`RadioSettings::path`].
    pub path: String,
    licensed: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    vox_armed: Option<bool>,
}

impl From<&Radio> for RadioSettings {
    fn from(radio: &Radio) -> Self {
        let Radio {
            keying,
            output,
            serial_baud,
            raises_lines,
            bluetooth,
            vox_lead_ms,
            path,
            licensed,
            vox_armed,
        } = radio.clone();
        let interface = keying.interface(bluetooth);
        Self { interface, output, serial_baud, raises_lines, vox_lead_ms, path, licensed, vox_armed }
    }
}

impl Default for Radio {
    fn default() -> Self {
        Self::from_parts(Keying::default(), false, RadioSettings::default())
    }
}

impl Radio {
    fn from_parts(keying: Keying, bluetooth: bool, rest: RadioSettings) -> Self {
        let RadioSettings {
            output, serial_baud, raises_lines, vox_lead_ms, path, licensed, vox_armed, ..
        } = rest;
        Self { keying, output, serial_baud, raises_lines, bluetooth, vox_lead_ms, path, licensed, vox_armed }
    }

    fn edit(&mut self, edit: impl FnOnce(&mut RadioSettings)) {
        let mut settings = RadioSettings::from(&*self);
        edit(&mut settings);
        *self = Self::from_parts(self.keying, self.bluetooth, settings);
    }

    /// As [`RadioSettings::interface`].
    pub fn keying(&self) -> Keying {
        self.keying
    }

    /// Whether the interface is [`Interface::BluetoothTnc`].
    pub fn is_wireless(&self) -> bool {
        self.keying.interface(self.bluetooth) == Interface::BluetoothTnc
    }

    /// As [`RadioSettings::set_interface`].
    pub fn choose(&mut self, keying: Keying) {
        let interface = keying.interface(self.bluetooth);
        self.edit(|settings| settings.set_interface(interface));
        self.keying = keying;
    }

    /// As [`RadioSettings::is_vox_armed`].
    pub fn is_vox_armed(&self) -> bool {
        RadioSettings::from(self).is_vox_armed()
    }

    /// As [`RadioSettings::disarm_vox`].
    pub fn disarm_vox(&mut self) {
        self.edit(RadioSettings::disarm_vox);
    }

    /// As [`RadioSettings::switch_on`].
    pub fn switch_on(&mut self) {
        self.edit(RadioSettings::switch_on);
    }

    /// As [`RadioSettings::is_licensed`].
    pub fn is_licensed(&self, callsign: &str) -> bool {
        RadioSettings::from(self).is_licensed(callsign)
    }

    /// As [`RadioSettings::license`].
    pub fn license(&mut self, callsign: Option<&str>) {
        self.edit(|settings| settings.license(callsign));
    }

    /// As [`RadioSettings::sender`].
    pub fn sender(&self, callsign: &str) -> Result<Sender, Inhibit> {
        RadioSettings::from(self).sender(callsign)
    }
}
