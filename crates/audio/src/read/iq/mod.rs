//! IQ files: telling one from sound, finding the packets in its band, and reading one channel as audio.

mod archive;
mod excerpts;
mod identify;
mod scan;
mod tuned;
mod watch;

pub use excerpts::spectrum;
pub use identify::{identify, identify_stream};
pub use scan::{Channel, find_channel};
pub(super) use tuned::{Tuned, samples, samples_at};
pub use watch::Retuning;
