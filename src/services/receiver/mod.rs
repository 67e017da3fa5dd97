//! The one source that is being listened to, and what the receive pipeline makes of it.
//!
//! `microphone`, `dongle` and `recording` each open a source and feed the pipeline. `live` holds the pipeline's last
//! stage for the first two. All of the pipeline's events go to `events`, which hands them out.

mod demo;
pub mod dongle;
mod events;
mod file;
mod input;
pub mod iq;
mod live;
mod microphone;
mod overview;
mod recent;
mod recording;
mod scope;
mod source;
mod switch;

pub use demo::example_log;
pub use events::heard;
pub use file::open_recording;
pub use input::{Input, current, use_current};
pub use microphone::{resume, start_demo, start_microphone, start_microphone_in};
pub use overview::{play_from, stop_playing, use_overview};
pub use recent::{inspect_failure, recent, use_recent};

pub use scope::scope;
pub use switch::stop;

use super::settings;

pub(super) fn start() {
    // An open source is restarted, so that a new setting applies at once.
    settings::listening_changed().subscribe(|()| {
        let has_microphone = current().has_microphone();
        let has_dongle = current().has_dongle();
        if has_microphone {
            start_microphone();
        } else if has_dongle {
            dongle::start();
        }
    });
}
