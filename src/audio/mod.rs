//! Sound in and out: microphone, demo, recordings and playback.

mod demo;
mod devices;
mod input;
mod microphone;
mod output;
mod player;
mod receiver;
mod recent;
mod recording;
mod scope;
mod trouble;

pub use devices::use_devices;
pub use input::{
    Input, Source, open_recording, reconfigure, resume, start_demo, start_microphone, start_microphone_in,
    stop,
};
pub use output::Output;
pub use player::Playback;
pub use recent::{Failure, Recent};
pub use scope::{COLUMNS, Level, ROWS, SECONDS, Scope, TOP_HZ, Verdict};
pub use trouble::Trouble;
