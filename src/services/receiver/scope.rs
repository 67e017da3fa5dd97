//! The spectrogram and the level meter of the open source.

use std::cell::RefCell;

use aprs_probe::scope::Scope;

use crate::services::store::singleton;

/// The spectrogram's label for a transmission that gave no packet.
pub const FAILED_LABEL: &str = "not decoded";

singleton! {
    /// It changes too often to redraw for, so its readers poll it.
    pub fn scope() -> RefCell<Scope>
}
