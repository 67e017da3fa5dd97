//! What an attended station sends, and when. It has no radio and no clock: packets and the time go
//! in, and frames come out. Times are milliseconds since 1970.
//!
//! A [`Scheduler`] knows what is due. Nothing reaches the air except through a [`Guard`].

mod guard;
mod mailbox;
mod radio;
mod rate_cap;
mod scheduler;
mod sender;

pub use guard::{Carrier, Decision, Guard, Hold, Inhibit, LONGEST_SECONDS, example_place};
pub use mailbox::{Delivery, MailboxEntry, TRIES};
pub use radio::{Keying, Radio};
pub use scheduler::{Beacon, SHORTEST_BEACON_MS, Scheduler};
pub use sender::{SendError, Sender};

/// The earlier name of [`Scheduler`].
#[deprecated = "renamed to `Scheduler`"]
pub type Station = Scheduler;
/// The earlier name of [`MailboxEntry`].
#[deprecated = "renamed to `MailboxEntry`"]
pub type Letter = MailboxEntry;
/// The earlier name of [`SendError`].
#[deprecated = "renamed to `SendError`"]
pub type Unfit = SendError;
pub use sender::is_placeholder;
