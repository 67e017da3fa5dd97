//! Setting up a tracker over a serial port: connecting, editing its settings, and reading and writing its flash.

pub mod backups;
mod connection;
mod draft;
mod drafts;
mod firmware;
mod form;
mod jobs;
pub mod lora;
mod restore;
mod state;
mod steps;
mod user_file;
mod work;

pub use connection::{connect, disconnect, open_console, send_test_beacon, send_test_tone};
pub use draft::{BoardKind, Draft};
pub use drafts::Form;
pub use firmware::{add_file, flash, install, install_lora, install_lora_file, remove_file, set_offset};
pub use form::{
    begin_on_air_check, choose_board, choose_kind, choose_role, discard_edits, discard_prepared, edit,
    end_on_air_check, load_profile, prepare_without_board, use_prepared, use_rehearsed, write_settings,
};
pub use jobs::{end_job, give_up_job, look_for_unfinished_job};
pub use restore::{
    back_up_flash, cancel_restore, confirm_restore, delete_backup, review_backup, review_file,
};
pub use state::{
    ConnectedBoard, Connection, ExpectedBeacon, Flasher, Restoration, Unfinished, Work, current, go_to,
    start, use_current,
};
pub use steps::{Need, Step, erase_for_lora, scope_name, state_after_interruption};
pub use user_file::{UserFileError, parse_user_file};
pub use work::cancel;
