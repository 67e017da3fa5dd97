//! A bench for experiments: a [`Transmitter`], a [`Channel`] and a [`Receiver`], each one of several.
//!
//! The audio between them is at 48 kHz. Whatever is random comes from a seed, so a result can be shared.
//! [`Aloha`] is a second, smaller experiment: many transmitters on one channel.

mod aloha;
mod audition;
mod channel;
mod compat;
mod eye;
mod fm;
mod hall;
mod receivers;
mod recital;
mod spectrum;
mod sweep;
mod transmitter;

pub use aloha::Aloha;
pub use audition::{Audition, Margin};
pub use channel::Channel;
pub use eye::Eye;
pub use fm::FmLink;
pub use hall::{Hall, Hearing};
pub use receivers::{BitEdges, Pll, Receiver, SLICER_RATE, Sampled, frames};
pub use recital::Recital;
pub use spectrum::Spectrum;
pub use sweep::{Point, Sweep};
pub use transmitter::{Staircase, Synthesiser, Transmitter, restarting_phase};

/// Noncoherent multiple-symbol detection, at its smallest: each bit is judged along with its neighbours.
pub mod several_bits {
    #[expect(deprecated, reason = "released under these paths")]
    pub use crate::compat::{Arrows, arrows};
    pub use crate::receivers::several_bits::{CLEAN_LENGTH, Phasors, decide, guesses, phasors, walk};
}

/// The rate of all audio on the bench.
pub const RATE: aprs_modem::SampleRate = aprs_modem::SampleRate::STUDIO;
