//! Many packets at once: logs in and out, plain-word summaries, and what stations have said.
//!
//! The page and the command line share it, and it knows nothing of either.

mod age;
mod chronology;
mod columns;
mod compat;
mod conversations;
mod course;
mod csv;
mod emergencies;
mod entry;
pub mod export;
mod filter;
mod flight;
pub mod import;
mod json;
mod kind;
mod moment;
mod network;
mod path;
mod prospects;
mod provenance;
mod reception;
mod repeats;
mod summary;
mod tocalls;
mod towns;
mod track;
mod track_colours;
mod units;

pub use age::Age;
pub use chronology::Chronology;
#[expect(deprecated, reason = "released items keep their paths")]
pub use compat::Origin;
pub use conversations::{Answer, ChatMessage, Conversation, Conversations, Direction};
pub use course::{Course, NotACourse, Waypoint};
pub use emergencies::{Emergencies, Emergency};
pub use entry::{Entry, Signal};
pub use filter::{Category, Directness, Filter, Limits, Search, Stars, Window, Wording};
pub use flight::{Assumptions, Landing, NoLanding};
pub use json::{json_line, to_json};
pub use kind::StationKind;
pub use moment::{Moment, Period, in_time_order};
pub use network::{HeardMessage, HeardStation, Network, Series};
pub use path::Hearing;
pub use prospects::{Prospect, is_station, prospects, transmitter};
pub use provenance::Provenance;
pub use reception::{Reach, Reception, Share, Tally};
pub use repeats::not_in;
pub use summary::{summary, summary_near};
pub use tocalls::{MAX_TOCALLS_LEN, NotTocalls, read_tocalls};
pub use towns::Towns;
pub use track::Fix;
pub use track_colours::TrackColours;
pub use units::{Unit, Units};

/// The earlier name of [`HeardStation`].
#[deprecated = "renamed to `HeardStation`"]
pub type Station = HeardStation;
/// The earlier name of [`HeardMessage`].
#[deprecated = "renamed to `HeardMessage`"]
pub type Letter = HeardMessage;
