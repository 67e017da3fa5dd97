//! How the page reaches a radio, as the settings store it.

use aprs_station::Sender;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Keying {
    /// No radio at all.
    #[default]
    Speaker,
    Vox,
    Rts,
    Dtr,
    Kiss,
}

impl Keying {
    pub const NAMED: [(Self, &str); 5] = [
        (Self::Speaker, "No radio: the speaker"),
        (Self::Vox, "Radio, keyed by VOX"),
        (Self::Rts, "Radio, keyed by RTS (Digirig)"),
        (Self::Dtr, "Radio, keyed by DTR (AIOC)"),
        (Self::Kiss, "KISS TNC or LoRa board"),
    ];

    pub fn needs_port(self) -> bool {
        matches!(self, Self::Rts | Self::Dtr | Self::Kiss)
    }

    /// The serial line that keys the radio.
    pub fn line(self) -> Option<&'static str> {
        match self {
            Self::Rts => Some("RTS"),
            Self::Dtr => Some("DTR"),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Radio {
    pub keying: Keying,
    /// The chosen output device, or empty for the system's choice.
    pub output: String,
    pub serial_baud: u32,
    /// For a TNC that wants DTR and RTS up. They would key a radio if the wrong port were chosen.
    pub raises_lines: bool,
    /// Added to the preamble, for the radio to notice the sound and key itself.
    pub vox_lead_ms: u32,
    /// For messages and their acknowledgements.
    pub path: String,
    /// The callsign, without SSID, for which the note on licensing was accepted.
    pub licensed: String,
}

impl Default for Radio {
    fn default() -> Self {
        Self {
            keying: Keying::default(),
            output: String::new(),
            serial_baud: 9600,
            raises_lines: false,
            vox_lead_ms: 400,
            path: "WIDE1-1,WIDE2-1".into(),
            licensed: String::new(),
        }
    }
}

impl Radio {
    pub fn choose(&mut self, keying: Keying) {
        self.keying = keying;
        // Or the radio's own sound card would go on getting the sound.
        if keying == Keying::Speaker {
            self.output.clear();
        }
    }

    pub fn is_licensed(&self, callsign: &str) -> bool {
        !self.licensed.is_empty() && self.licensed == without_ssid(callsign)
    }

    /// Who may send this way, or why no one may.
    pub fn sender(&self, callsign: &str) -> Result<Sender, String> {
        if callsign.trim().is_empty() {
            return Err("there is no callsign".into());
        }
        let sender = Sender::new(callsign, &self.path).map_err(|unfit| unfit.to_string())?;
        if self.keying != Keying::Speaker {
            sender.may_key().map_err(|unfit| unfit.to_string())?;
            if !self.is_licensed(callsign) {
                return Err("the note on licensing has not been accepted for this callsign".into());
            }
        }
        Ok(sender)
    }
}

pub fn without_ssid(callsign: &str) -> String {
    callsign.split('-').next().unwrap_or_default().trim().to_ascii_uppercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_speaker_does_without_a_real_callsign_and_the_licence_note() {
        for (keying, _) in Keying::NAMED {
            let may = |callsign, licensed: &str| {
                Radio { keying, licensed: licensed.into(), ..Radio::default() }.sender(callsign).is_ok()
            };
            assert!(may("q1abc-7", "Q1ABC") && !may("", ""));
            assert_eq!(
                [may("N0CALL", "N0CALL"), may("Q1ABC", ""), may("Q2XYZ", "Q1ABC")],
                [keying == Keying::Speaker; 3]
            );
        }
    }
}
