//! Looks closely at one transmission: its bits, its measurements, and what is wrong with it.
//!
//! A [`Monitor`] runs beside the receiver and cuts a [`Clip`] out of the audio for every [`Transmission`], decoded or
//! not. An [`Analysis`] of a clip holds all that the signal inspector draws, and a [`Checkup`] its [`Finding`]s.
//! Times in an analysis are seconds from the start of the clip.

mod analysis;
mod checkup;
mod clip;
mod compat;
mod continuity;
mod damage;
mod diagnosis;
mod distortion;
mod envelope;
mod finding;
mod framing;
mod keying;
pub mod limits;
mod measure;
mod mistakes;
mod monitor;
mod phasors;
mod quantity;
mod readings;
pub mod scope;
pub mod slow;
mod tone;
mod transmission;
mod verdict;
mod wording;

pub use analysis::Analysis;
pub use checkup::{Carrier, Checkup};
pub use clip::Clip;
#[expect(deprecated, reason = "released items keep their paths")]
pub use compat::{Capture, Cause, Drowned, Fault, Watcher};
pub use envelope::Envelope;
pub use finding::Finding;
pub use framing::Bit;
pub use keying::{Clock, Edge};
pub use measure::Measurements;
pub use mistakes::Intended;
pub use monitor::{Monitor, Search};
pub use quantity::Quantity;
pub use readings::{Obstacle, Reading, Trend};
pub use tone::SteadyTone;
pub use transmission::{Failure, Transmission};
pub use verdict::Verdict;
