//! A narrowband FM receiver in software: IQ samples in, the audio of one channel out.
//!
//! ```text
//! IQ -> DC removal -> mixer -> wide filter -> delay -> AFC mixer -> channel filter -> discriminator -> audio
//!                                   |                      ^
//!                                   +--> carrier finder ---+
//! ```
//!
//! Both filters decimate. Samples are interleaved, I then Q, and 1 is full scale.

mod activity;
mod carrier;
mod channels;
mod compat;
mod describe;
mod deviation;
mod discriminator;
mod filter;
mod format;
mod hertz;
mod oscillator;
mod periodogram;
mod receiver;
mod spectrum;

pub use activity::{Activity, Emission};
pub use channels::{CHANNELS, channels_in_band};
pub use describe::{Description, SigmfError};
pub use deviation::{ShortSpectrum, SpectrumHistory, Swing};
pub use format::{Format, Storage, cu8_to_f32};
pub use hertz::{parse_hz, parse_rate};
pub use receiver::{FmReceiver, Tuning, TuningError};
pub use spectrum::Spectrum;
