//! Reads recordings. The format of sound is recognised by its contents, never by its name.

mod compressed;
mod error;
mod header;
mod iq;
mod iq_detector;
mod joined;
mod pcm;
mod rate_keeper;
mod recording;
mod stereo;

/// Bytes that may be seekable: a file, or a `Cursor` over memory.
pub use symphonia::core::io::MediaSource as Source;

pub use error::Error;
pub use iq::{Channel, Retuning, find_channel, identify, identify_stream, spectrum as iq_spectrum};
pub use recording::Recording;
pub use stereo::{Stereo, mono};
