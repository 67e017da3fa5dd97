//! What the page asks of the worker, and what it is told. All bytes are in postcard's encoding.
//!
//! The page sends one job at a time: an array of a [`Request`] and the file or the samples that it is about, a
//! `Uint8Array` with a [`Sweep`](aprs_lab::Sweep), or an `ArrayBuffer` with a [`Burst`](aprs_modem::Burst) to equalise.
//!
//! A recording takes two workers. One decodes it, and the other follows behind to explain what did not decode.

use std::ops::Range;

use aprs_lab::Point;
use aprs_modem::{Heard, Mode, Outcome, Repair, SampleRate};
use aprs_probe::{Capture, Drowned};
use aprs_sdr::{Format, Spectrum, Tuning};
use serde::{Deserialize, Serialize};

/// Samples that the page keeps of frames, and as many of failures: 16 MB, or about 60 transmissions at 48 kHz.
pub const KEPT_SAMPLES: usize = 4_000_000;

/// How to listen to a file.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Listening {
    pub mode: Mode,
    pub repair: Repair,
    /// `None` for sound.
    pub iq: Option<(Format, Tuning)>,
}

/// A job.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Finds a file's frames.
    Decode(Listening),
    /// Opens a file, to follow its decoding.
    Watch(Listening),
    /// Reads that file as far as it has been decoded.
    Follow(Progress),
    /// Reads what is left of it.
    FinishWatching,
    /// Fetches a screenful from some second on.
    Excerpt(Listening, f64),
    /// Takes the spectrum of an IQ file at some rate.
    Survey(Format, u32),
    /// Gets ready for a dongle's samples.
    Tune(Tuning, Mode, Repair),
    /// Takes the next of them.
    Receive,
}

/// Something that the receiver has found.
#[derive(Clone, Serialize, Deserialize)]
pub enum Note {
    /// From the first pass.
    Frame(Heard),
    /// From the equaliser.
    Outcome(Outcome),
    /// Samples that may hold a signal which was not easy.
    Suspect(Range<u64>),
}

/// What a stretch of sound held.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Progress {
    /// Each with the samples that had been taken when it was made.
    pub notes: Vec<(u64, Note)>,
    /// The samples taken so far.
    pub len: u64,
}

impl Progress {
    /// Its frames, equalised or not.
    pub fn frames(&self) -> impl Iterator<Item = &Heard> {
        self.notes.iter().filter_map(|(_, note)| match note {
            Note::Frame(heard) | Note::Outcome(Outcome::Frame(heard)) => Some(heard),
            _ => None,
        })
    }
}

/// What the same stretch sounded like.
#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    /// The sound of its transmissions.
    pub captures: Vec<Capture>,
    /// The same for those that were lost to echo.
    pub drowned: Vec<Drowned>,
    /// Frames from the equaliser. Each may be one of the failures so far, recovered.
    pub equalised: Vec<Heard>,
    /// Its [`Envelope`](aprs_probe::Envelope).
    pub levels: Vec<u8>,
}

/// What has come of some of a dongle's samples.
#[derive(Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Reception {
    pub audio: Vec<f32>,
    pub progress: Progress,
    pub spectrum: Spectrum,
    pub carrier_hz: f64,
}

/// A message from the worker.
#[derive(Serialize, Deserialize)]
pub enum Report {
    /// The worker waits for a job.
    Ready,
    /// More of the file has been decoded.
    Decoded {
        /// The share read so far, from 0 to 1.
        done: f32,
        /// The rate of its audio.
        rate: SampleRate,
        /// What is new since the last report.
        progress: Progress,
    },
    /// More of the file has been watched.
    Watched(Findings),
    /// The whole file has been decoded, or watched.
    Finished {
        /// Whether it was taken for stereo sound, and looks like IQ.
        may_be_iq: bool,
    },
    /// As much of a file as the spectrogram shows, left and right.
    Excerpt([Vec<f32>; 2]),
    /// An IQ file's.
    Spectrum(Spectrum),
    /// See [`Request::Receive`].
    Received(Reception),
    /// Something that came of a burst.
    Equalised(Outcome),
    /// A sweep's counts so far.
    Swept(Vec<Point>),
    /// The file cannot be read any further.
    Failed {
        /// Why, as a clause: "it is empty".
        cause: String,
        /// Whether the browser's own decoders are worth a try.
        unknown_format: bool,
    },
}
