//! What the worker tells the page. The page sends it one job: `[blob, repair, baud]` to decode a file,
//! or the bytes of a [`Sweep`](aprs_lab::Sweep) in postcard's encoding.

use aprs_lab::Point;
use aprs_modem::{Heard, SampleRate};
use aprs_probe::Capture;
use serde::{Deserialize, Serialize};

/// How much of a recording's end is sent back for the spectrogram.
pub const ENDING_SECONDS: f64 = 8.0;

/// A message from the worker, in postcard's encoding.
#[derive(Serialize, Deserialize)]
pub enum Report {
    /// The worker has loaded, and waits for a job.
    Ready,
    /// More of the file has been read.
    Progress {
        /// The share read so far, from 0 to 1.
        done: f32,
        /// The recording's rate.
        rate: SampleRate,
        /// What was heard since the last report.
        frames: Vec<Heard>,
        /// The transmissions cut out since the last report.
        captures: Vec<Capture>,
    },
    /// The whole file has been read.
    Finished {
        /// The recording's rate.
        rate: SampleRate,
        /// Its length in samples.
        len: u64,
        /// Its last samples, left and right.
        ending: [Vec<f32>; 2],
    },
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
