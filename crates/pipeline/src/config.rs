//! What a pipeline listens for.

use aprs_modem::{Mode, Repair, SampleRate};

/// Whether each transmission is cut out of the audio, and diagnosed if it gave no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Diagnosis {
    /// No [`Event::Transmission`](crate::Event::Transmission) is emitted, and no audio is kept.
    Off,
    /// All audio is searched, and a failure is reported about a second after its end.
    Live,
    /// Only audio that the first pass found hard is searched. That takes far less time, but a failure is reported
    /// three seconds later.
    Recording,
}

/// The settings that all stages share.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Config {
    /// The input's sample rate.
    pub rate: SampleRate,
    /// The modulation and baud rate.
    pub mode: Mode,
    /// Whether to try likely corrections on a frame whose FCS fails.
    pub repair: Repair,
    /// Whether and how to report transmissions that gave no frame.
    pub diagnosis: Diagnosis,
    /// Whether to emit [`Event::Checked`](crate::Event::Checked). That needs a diagnosis other than `Off`.
    pub checks_frames: bool,
}

impl Config {
    /// 1200 baud, with repair and without diagnosis.
    pub fn new(rate: SampleRate) -> Self {
        Self {
            rate,
            mode: Mode::Afsk1200,
            repair: Repair::On,
            diagnosis: Diagnosis::Off,
            checks_frames: false,
        }
    }

    /// Sets [`mode`](Self::mode).
    pub fn with_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Sets [`repair`](Self::repair).
    pub fn with_repair(self, repair: Repair) -> Self {
        Self { repair, ..self }
    }

    /// Sets [`checks_frames`](Self::checks_frames).
    pub fn checking_frames(self) -> Self {
        Self { checks_frames: true, ..self }
    }

    /// Sets [`diagnosis`](Self::diagnosis).
    pub fn with_diagnosis(self, diagnosis: Diagnosis) -> Self {
        Self { diagnosis, ..self }
    }
}
