//! A packet radio modem: AX.25's HDLC framing and FX.25, over AFSK at 300 and 1200 baud and G3RUH at 9600 baud.
//!
//! [`Modulator`] turns a frame into samples, and [`Receiver`] turns samples into frames. The receiver's two stages,
//! [`FirstPass`] and [`Equaliser`], can also be run on separate threads.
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

mod compat;
mod dsp;
mod fx25;
pub mod hdlc;
mod mode;
mod modulator;
mod receiver;
mod scrambler;
mod signal;
mod training;

#[allow(deprecated, reason = "released items stay exported")]
pub use compat::{Outcome, StereoReceiver};
pub use dsp::{Resampler, resample};
pub use fx25::{BadCheckBytes, CheckBytes};
pub use mode::{Mode, ModeError};
pub use modulator::Modulator;
pub use receiver::{
    Burst, Equalised, Equaliser, Event, FirstPass, Fx25, Heard, Receiver, Repair, Room, Symbol, Trace, Tuning,
};
pub use signal::{BAUD, SampleRate, Tone, UnsupportedRate};
