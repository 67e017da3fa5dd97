//! What the file worker tells the page. The page sends it one message: `[blob, repair]`.

use aprs_modem::{Heard, SampleRate};
use serde::{Deserialize, Serialize};

/// How much of a recording's end is sent back for the spectrogram.
pub const ENDING_SECONDS: f64 = 8.0;

/// A message from the worker, in postcard's encoding.
#[derive(Serialize, Deserialize)]
pub enum Report {
    /// The worker has loaded, and waits for a file.
    Ready,
    /// More of the file has been read.
    Progress {
        /// The share read so far, from 0 to 1.
        done: f32,
        /// The recording's rate.
        rate: SampleRate,
        /// What was heard since the last report.
        frames: Vec<Heard>,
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
    /// The file cannot be read any further.
    Failed {
        /// Why, as a clause: "it is empty".
        cause: String,
        /// Whether the browser's own decoders are worth a try.
        unknown_format: bool,
    },
}
