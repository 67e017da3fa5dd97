//! What an attended station sends, and when. It has no radio and no clock: packets and the time go
//! in, and frames come out. Times are milliseconds since 1970.
//!
//! A [`Scheduler`] knows what is due. Nothing reaches the air except through a [`Guard`].

mod beacons;
mod compat;
mod guard;
mod inhibit;
mod interface;
mod mailbox;
mod radio;
mod rate_cap;
mod scheduler;
mod sender;

pub use beacons::{Beacon, SHORTEST_BEACON_MS};
#[expect(deprecated)]
pub use compat::{Keying, Letter, Radio, Station, Unfit};
pub use guard::{Carrier, Decision, Guard, Hold, example_place};
pub use inhibit::{Inhibit, LONGEST_SECONDS};
pub use interface::Interface;
pub use mailbox::{Delivery, MailboxEntry, TRIES};
pub use radio::RadioSettings;
pub use scheduler::Scheduler;
pub use sender::{SendError, Sender, is_placeholder};
