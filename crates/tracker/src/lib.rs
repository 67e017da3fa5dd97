//! A tracker's settings, as VA7RCV's ESP32 firmware stores them, and the beacon that they give.

#![no_std]

extern crate alloc;

mod beacon;
mod settings;

pub use beacon::OnAir;
pub use settings::{Invalid, Key, Settings, Value};
