//! The one source that is being listened to, and the frames that come of it.

mod demo;
pub mod dongle;
mod input;
pub mod iq;
mod live;
mod overview;
mod recent;
mod recording;
mod report;

pub use demo::example_log;
pub use input::{current, resume, stop, use_current};
pub use live::{start_demo, start_microphone, start_microphone_in};
pub use overview::{hush, play_from, use_overview};
pub use recent::{inspect_failure, recent, use_recent};
pub use recording::open_recording;
pub use report::{heard, scope};

use super::settings;

pub(super) fn start() {
    // So that a new setting applies at once.
    settings::listening_changed().subscribe(|()| {
        let is_listening = current().has_microphone();
        let has_dongle = current().has_dongle();
        if is_listening {
            start_microphone();
        } else if has_dongle {
            dongle::start();
        }
    });
}
