//! The board on the bench: reaching it, its settings, and reading and writing its flash.

pub mod backups;
mod connection;
mod draft;
mod firmware;
mod form;
pub mod lora;
mod restore;
mod state;
mod steps;
mod transfer;

pub use connection::{connect, disconnect, open_console, send_test_beacon};
pub use draft::{Draft, Kind};
pub use firmware::{add_file, flash, install, remove_file, set_offset};
pub use form::{
    begin_on_air_check, choose_kind, choose_role, edit, end_on_air_check, load_profile, write_settings,
};
pub use restore::{restore_file, restore_settings};
pub use state::{Connection, Flasher, Work, current, go_to, start, use_current};
pub use steps::{Need, Step};
pub use transfer::{back_up_flash, cancel, finish_job};
