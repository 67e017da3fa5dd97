//! The one source that is being listened to, and what the receive pipeline makes of it.
//!
//! `microphone` and `dongle` each open a source and feed the pipeline, whose last stage is in `live`. All of the
//! pipeline's events go to `events`, which hands them out. `file` only makes way for the service `recordings`.

mod demo;
pub mod dongle;
mod events;
mod file;
mod input;
mod live;
mod microphone;
mod recent;
mod scope;
mod source;
mod switch;

pub use demo::example_log;
pub use events::heard;
pub use file::{run_file_task, show_progress};
pub use input::{current, refuse, use_current};
pub use live::steady_tone;
pub use microphone::{resume, start_demo, start_microphone, start_microphone_in};
pub use recent::{Failed, OwnSound, recent, use_recent};
pub use scope::{FAILED_LABEL, scope};
pub use switch::{going_live, stop};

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
