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
    /// Added to the preamble, for the radio to notice the sound and key itself.
    pub vox_lead_ms: u32,
    /// For messages and their acknowledgements.
    pub path: String,
    pub licence_accepted: bool,
}

impl Default for Radio {
    fn default() -> Self {
        Self {
            keying: Keying::default(),
            output: String::new(),
            serial_baud: 9600,
            vox_lead_ms: 400,
            path: "WIDE1-1,WIDE2-1".into(),
            licence_accepted: false,
        }
    }
}

impl Radio {
    /// Who may send this way, or why no one may.
    pub fn sender(&self, callsign: &str) -> Result<Sender, String> {
        if callsign.trim().is_empty() {
            return Err("there is no callsign".into());
        }
        let sender = Sender::new(callsign, &self.path).map_err(|unfit| unfit.to_string())?;
        if self.keying != Keying::Speaker {
            sender.may_key().map_err(|unfit| unfit.to_string())?;
            if !self.licence_accepted {
                return Err("the note on licensing has not been accepted".into());
            }
        }
        Ok(sender)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_speaker_does_without_a_real_callsign_and_the_licence_note() {
        for (keying, _) in Keying::NAMED {
            let may = |callsign, licence_accepted| {
                Radio { keying, licence_accepted, ..Radio::default() }.sender(callsign).is_ok()
            };
            let is_speaker = keying == Keying::Speaker;
            assert_eq!(
                [may("q1abc-7", true), may("", true), may("N0CALL", true), may("Q1ABC", false)],
                [true, false, is_speaker, is_speaker]
            );
        }
    }
}
