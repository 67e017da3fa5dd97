//! A balloon's flight, and where it will end, from nothing but its own track.

mod altitudes;
mod atmosphere;
mod landing;
mod legs;
mod phase;

pub(crate) use altitudes::believed_fixes;

pub use landing::{Assumptions, Landing};
pub use phase::NoLanding;
