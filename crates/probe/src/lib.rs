//! Looks closely at one transmission: its bits, its measurements, and what is wrong with it.
//!
//! A [`Watcher`] runs beside the receiver and cuts a [`Clip`] for every transmission, decoded or not.
//! An [`Analysis`] of a clip holds all that the signal inspector draws. Times are seconds into the clip.

mod analysis;
mod cause;
mod envelope;
mod fault;
mod framing;
mod keying;
mod measure;
pub mod scope;
pub mod slow;
mod watcher;

pub use analysis::{Analysis, Clip};
pub use cause::Cause;
pub use envelope::Envelope;
pub use fault::Fault;
pub use framing::Bit;
pub use keying::{Clock, Edge};
pub use measure::Measurements;
pub use watcher::{Capture, Drowned, Watcher};
