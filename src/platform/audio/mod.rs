//! Sound in and out.

mod context;
mod devices;
mod microphone;
mod output;
mod playback;
mod session;
mod stream;
mod transcode;
mod trouble;
mod worklet;

pub use context::Context;
pub use devices::{list_devices, on_device_change};
pub use microphone::Microphone;
pub use output::Output;
pub use playback::{Playback, buffer_source, set_volume};
pub use stream::Stream;
pub use transcode::{MAX_TRANSCODED_MB, transcode};
pub use trouble::{Status, Trouble};
pub use worklet::{Listener, LiveReceiver};
