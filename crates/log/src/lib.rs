//! Many packets at once: logs in and out, plain-word summaries, and what stations have said.
//!
//! The page and the command line share it, and it knows nothing of either.

mod columns;
mod compat;
mod conversations;
mod csv;
mod emergencies;
mod entry;
pub mod export;
pub mod import;
mod json;
mod landing;
mod network;
mod prospects;
mod provenance;
mod repeats;
mod summary;
mod tocalls;
mod towns;
mod track;
mod units;

#[expect(deprecated, reason = "released items keep their paths")]
pub use compat::Origin;
pub use conversations::{Answer, ChatMessage, Conversation, Conversations, Direction};
pub use emergencies::{Emergencies, Emergency};
pub use entry::{Entry, Signal};
pub use json::{json_line, to_json};
pub use landing::Landing;
pub use network::{HeardMessage, HeardStation, Network, Series};
pub use prospects::{Prospect, is_station, prospects, transmitter};
pub use provenance::Provenance;
pub use repeats::not_in;
pub use summary::{summary, summary_near};
pub use tocalls::{MAX_TOCALLS_LEN, NotTocalls, read_tocalls};
pub use towns::Towns;
pub use track::Fix;
pub use units::{Unit, Units};

/// The earlier name of [`HeardStation`].
#[deprecated = "renamed to `HeardStation`"]
pub type Station = HeardStation;
/// The earlier name of [`HeardMessage`].
#[deprecated = "renamed to `HeardMessage`"]
pub type Letter = HeardMessage;
