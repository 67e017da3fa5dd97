//! Sound in and out: microphone, demo, recordings and playback.

mod demo;
mod input;
mod microphone;
mod player;
mod receiver;
mod recent;
mod recording;
mod scope;
mod trouble;

pub use input::{Input, Source, open_recording, resume, start_demo, start_microphone, stop};
pub use microphone::{Device, devices};
pub use player::Playback;
pub use recent::{Failure, Recent};
pub use scope::{COLUMNS, Level, ROWS, SECONDS, Scope, TOP_HZ, Verdict};
pub use trouble::Trouble;
