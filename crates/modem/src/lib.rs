//! Samples to bytes and back: HDLC, a Bell 202 modulator and a sequence-detecting receiver.
//!
//! ```
//! use aprs_modem::{Modulator, Receiver, Repair, SampleRate};
//! use aprs_packet::ax25::Frame;
//!
//! let frame: Frame = "N0CALL>APZ001:>Hello".parse()?;
//! let rate = SampleRate::new(48_000)?;
//! let audio: Vec<f32> = Modulator::new(rate).transmit(&frame.emit()).collect();
//!
//! let heard = Receiver::new(rate, Repair::On).decode(&audio);
//! assert_eq!(heard[0].bytes, frame.emit());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]

extern crate alloc;

mod dsp;
pub mod hdlc;
mod modulator;
mod receiver;
mod signal;

pub use dsp::resample;
pub use modulator::Modulator;
pub use receiver::{Heard, Receiver, Repair, StereoReceiver, Symbol, Trace, Tuning};
pub use signal::{BAUD, SampleRate, Tone, UnsupportedRate};
