//! One row of the timeline.

use aprs_modem::Mode;

use super::cells::Cell;
use super::subject::Subject;

#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Spectrogram,
    Waveform,
    Strength,
    Clock,
    Tones,
    Bits,
    Bytes,
    Ax25,
    Aprs,
}

impl Lane {
    /// From the top down, with each one's class, name and scale.
    pub fn all(mode: Mode) -> [(Self, &'static str, &'static str, &'static str); 9] {
        let either = |with_tones, without| if mode.tones().is_some() { with_tones } else { without };
        [
            (Self::Spectrogram, "spectrum", "Spectrogram", either("0 to 3.6 kHz", "0 to 14.4 kHz")),
            (Self::Waveform, "waveform", "Waveform", "amplitude"),
            (Self::Strength, "strength", "Strength", either("of mark and space", "of high and low")),
            (Self::Clock, "clock", "Bit clock", ""),
            (Self::Tones, "tones", either("Tones", "Levels"), either("", "scrambled")),
            (Self::Bits, "bits", "Bits", ""),
            (Self::Bytes, "byte-boxes", "Bytes", ""),
            (Self::Ax25, "ax25", "AX.25", ""),
            (Self::Aprs, "aprs", "APRS", ""),
        ]
    }

    /// Its own cells. Pointing at a lane that has none picks a bit.
    pub fn cells(self, subject: &Subject) -> Option<&[Cell]> {
        match self {
            Self::Bytes => Some(&subject.cells.bytes),
            Self::Ax25 => Some(&subject.cells.ax25),
            Self::Aprs => Some(&subject.cells.aprs),
            _ => None,
        }
    }

    pub fn cell_at(self, subject: &Subject, time: f64) -> Option<Cell> {
        match self.cells(subject) {
            Some(cells) => cells.iter().find(|cell| cell.span.contains(&time)).cloned(),
            None => subject
                .analysis
                .bits
                .iter()
                .find(|bit| bit.span.contains(&time))
                .map(|bit| Cell::of_bit(bit, subject.clip.mode())),
        }
    }
}
