//! What the worker tells the page. The page sends it one job at a time: `[blob, repair, baud]` to decode a
//! file, `[blob, seconds]` for an excerpt of one, a `Uint8Array` with a [`Sweep`](aprs_lab::Sweep), or an
//! `ArrayBuffer` with a [`Burst`](aprs_modem::Burst) to equalise. All bytes are in postcard's encoding.

use aprs_lab::Point;
use aprs_modem::{Heard, Outcome, SampleRate};
use aprs_probe::{Capture, Drowned};
use serde::{Deserialize, Serialize};

/// Samples that the page keeps of frames, and as many of failures: 16 MB, or about 90 transmissions at 48 kHz.
pub const KEPT_SAMPLES: usize = 4_000_000;

/// What a stretch of sound held.
#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    /// Its frames.
    pub frames: Vec<Heard>,
    /// The sound of its transmissions.
    pub captures: Vec<Capture>,
    /// The same for those that were lost to echo.
    pub drowned: Vec<Drowned>,
    /// Its [`Envelope`](aprs_probe::Envelope).
    pub levels: Vec<u8>,
}

/// A message from the worker, in postcard's encoding.
#[derive(Serialize, Deserialize)]
pub enum Report {
    /// The worker waits for a job.
    Ready,
    /// More of the file has been read.
    Progress {
        /// The share read so far, from 0 to 1.
        done: f32,
        /// The recording's rate.
        rate: SampleRate,
        /// What is new since the last report.
        found: Findings,
    },
    /// The whole file has been read.
    Finished {
        /// The recording's rate.
        rate: SampleRate,
        /// Its length in samples.
        len: u64,
    },
    /// As much of a file as the spectrogram shows, left and right.
    Excerpt([Vec<f32>; 2]),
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
