//! Runs the station. `aprs_station` decides what is sent and when; this only carries that out.
//! None of it is stored, so nothing outlasts a reload.

mod actions;
mod error;
mod operate;
mod request;
mod rig;
mod state;

pub(super) use actions::start;
pub use actions::{
    cancel, dismiss_fault, halt, radio_is_off, send, send_message, send_test_tone, set_acknowledging,
    start_beacon, stop_beacons, withdraw,
};
pub use operate::{listen_by_bluetooth, switch_off, switch_on, traffic};
pub use request::Progress;
pub use state::{Phase, Transmitter, use_current};
