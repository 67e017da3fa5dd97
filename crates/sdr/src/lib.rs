//! An FM receiver in software: IQ samples in, the audio of one channel out.
//!
//! ```text
//! IQ -> no DC -> tune and decimate -> delay -> shift -> narrow filter -> discriminator -> audio
//!                        |                       ^
//!                        +--> carrier finder ----+
//! ```
//!
//! Samples are interleaved, I then Q, and 1 is full scale.

mod carrier;
mod describe;
mod filter;
mod receiver;
mod spectrum;

pub use describe::{Description, Format};
pub use receiver::{FmReceiver, Tuning, TuningError};
pub use spectrum::Spectrum;

use num_complex::Complex32 as Complex;

/// Where APRS is, in hertz.
pub const CHANNELS: [(&str, u32); 5] = [
    ("North America", 144_390_000),
    ("Europe, Africa, Russia", 144_800_000),
    ("Australia", 145_175_000),
    ("Japan", 144_640_000),
    ("The space station", 145_825_000),
];
