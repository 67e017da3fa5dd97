//! All that a tracker does, with no hardware in it.
//!
//! A [`Tracker`] is given the bytes from its serial line and the time, and answers with [`Action`]s.
//! The firmware carries those out on pins, and [`rehearse`] carries them out on paper.
//! [`Settings`] are stored as VA7RCV's ESP32 firmware stores them, with more of our own.

#![no_std]

extern crate alloc;

mod beacon;
mod gps;
pub mod journey;
mod radio;
mod rehearsal;
mod report;
mod schedule;
mod settings;
mod telemetry;
mod tracker;
mod transmission;

pub use beacon::OnAir;
pub use rehearsal::{Rehearsal, rehearse};
pub use schedule::{FLOOR_MS, Reason, Schedule};
pub use settings::{Invalid, Key, Settings, Value};
pub use telemetry::Readings;
pub use tracker::{Action, Peer, Senses, Tracker};
pub use transmission::Transmission;
