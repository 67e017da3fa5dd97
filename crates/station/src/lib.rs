//! What an attended station sends, and when. It has no radio and no clock: packets and the time go
//! in, and frames come out. Times are milliseconds since 1970.

mod mailbox;
mod sender;
mod station;

pub use mailbox::{Delivery, Letter, TRIES};
pub use sender::{Sender, Unfit};
pub use station::{Beacon, SHORTEST_BEACON_MS, Station};
