//! All that a tracker does, with no hardware in it.
//!
//! A [`Tracker`] is given the bytes from its serial line and the time, and answers with [`Action`]s.
//! The firmware carries those out on pins, and [`rehearse`] carries them out on paper.
//! [`Settings`] are stored as VA7RCV's ESP32 firmware stores them, with more of our own.

#![no_std]

extern crate alloc;

mod beacon;
mod composer;
mod flight;
mod gps;
pub mod journey;
mod key;
mod radio;
mod rehearsal;
mod report;
mod role;
mod schedule;
mod settings;
mod telemetry;
mod tracker;
mod transmission;
mod wiring;

pub use beacon::OnAir;
pub use key::{BadValue, Invalid, Key, Setting, Value};
pub use rehearsal::{Rehearsal, rehearse};
pub use role::Role;
pub use schedule::{FLOOR_MS, Reason, Schedule};
pub use settings::Settings;
pub use telemetry::Readings;
pub use tracker::{Action, Nap, Peer, Senses, Tracker};
pub use transmission::Transmission;
pub use wiring::{Pins, Wiring};
