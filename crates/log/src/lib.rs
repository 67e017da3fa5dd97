//! Many packets at once: logs in and out, plain-word summaries, and what stations have said.
//!
//! The page and the command line share it, and it knows nothing of either.

mod entry;
pub mod export;
pub mod import;
mod json;
mod network;
mod summary;
mod tocalls;
mod units;

pub use entry::{Entry, Origin, Signal};
pub use json::{json_line, to_json};
pub use network::{Fix, Letter, Network, Series, Station};
pub use summary::summary;
pub use tocalls::{NotTocalls, read_tocalls};
pub use units::Units;
