//! How a station reaches the air, as its settings store it.

use serde::{Deserialize, Serialize};

use crate::{Inhibit, Sender};

/// What keys the transmitter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Keying {
    /// There is no radio at all.
    #[default]
    Speaker,
    /// The radio itself, on any sound.
    Vox,
    /// A serial port's RTS line.
    Rts,
    /// A serial port's DTR line.
    Dtr,
    /// A TNC, which also modulates and waits for a clear channel.
    Kiss,
}

impl Keying {
    /// Whether a serial port has to be opened for it.
    pub fn needs_port(self) -> bool {
        matches!(self, Self::Rts | Self::Dtr | Self::Kiss)
    }
}

/// The way to the air.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Radio {
    keying: Keying,
    /// The chosen output device, or empty for the system's choice.
    pub output: String,
    /// The speed of a TNC's port.
    pub serial_baud: u32,
    /// For a TNC that wants DTR and RTS up. They would key a radio if the wrong port were chosen.
    pub raises_lines: bool,
    /// Whether a TNC is reached by Bluetooth Low Energy, and not by a serial port.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub bluetooth: bool,
    /// Added to the preamble, for the radio to notice the sound and key itself.
    pub vox_lead_ms: u32,
    /// For messages and their acknowledgements.
    pub path: String,
    /// The callsign, without SSID, for which the note on licensing was accepted.
    licensed: String,
    /// Until it is first set, it follows from the keying.
    #[serde(skip_serializing_if = "Option::is_none")]
    vox_armed: Option<bool>,
}

impl Default for Radio {
    fn default() -> Self {
        Self {
            keying: Keying::default(),
            output: String::new(),
            serial_baud: 9600,
            raises_lines: false,
            bluetooth: false,
            vox_lead_ms: 400,
            path: "WIDE1-1,WIDE2-1".into(),
            licensed: String::new(),
            vox_armed: None,
        }
    }
}

impl Radio {
    /// What keys it.
    pub fn keying(&self) -> Keying {
        self.keying
    }

    /// Whether it is a TNC on Bluetooth.
    pub fn is_wireless(&self) -> bool {
        self.keying == Keying::Kiss && self.bluetooth
    }

    /// Changes what keys it.
    pub fn choose(&mut self, keying: Keying) {
        self.arm_for(keying);
        self.keying = keying;
        // Or the radio's own sound card would go on getting the sound.
        if keying == Keying::Speaker {
            self.output.clear();
        }
    }

    /// Whether any sound from this computer could key a radio. The radio knows nothing of our
    /// settings, or of whether the station runs, so only the user's word ends this.
    pub fn is_vox_armed(&self) -> bool {
        self.vox_armed.unwrap_or(self.keying == Keying::Vox)
    }

    /// Takes the user's word that the radio is off or unplugged.
    pub fn disarm_vox(&mut self) {
        self.vox_armed = Some(false);
    }

    /// Notes that the station is being started, so its radio is on again.
    pub fn switch_on(&mut self) {
        self.arm_for(self.keying);
    }

    /// VOX arms it, and no other keying disarms it.
    fn arm_for(&mut self, keying: Keying) {
        self.vox_armed = Some(self.is_vox_armed() || keying == Keying::Vox);
    }

    /// Whether the note on licensing was accepted for this callsign, with any SSID.
    pub fn is_licensed(&self, callsign: &str) -> bool {
        !self.licensed.is_empty() && self.licensed == without_ssid(callsign)
    }

    /// Accepts the note on licensing for a callsign, or for none.
    pub fn license(&mut self, callsign: Option<&str>) {
        self.licensed = callsign.map(without_ssid).unwrap_or_default();
    }

    /// Who may send this way, or why no one may.
    pub fn sender(&self, callsign: &str) -> Result<Sender, Inhibit> {
        if callsign.trim().is_empty() {
            return Err(Inhibit::NoCallsign);
        }
        let sender = Sender::new(callsign, &self.path)?;
        if self.keying != Keying::Speaker {
            sender.may_key()?;
            if !self.is_licensed(callsign) {
                return Err(Inhibit::Unlicensed);
            }
        }
        Ok(sender)
    }
}

fn without_ssid(callsign: &str) -> String {
    callsign.split('-').next().unwrap_or_default().trim().to_ascii_uppercase()
}
