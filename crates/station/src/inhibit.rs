//! The reasons for refusing to transmit.

use crate::sender::SendError;

/// No transmission is longer.
pub const LONGEST_SECONDS: f64 = 20.0;

/// Why the transmitter stays off.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Inhibit {
    /// The station has not been started.
    #[error("the station is off")]
    Off,
    /// The callsign is empty.
    #[error("there is no callsign")]
    NoCallsign,
    /// The user has not confirmed holding a licence for this callsign.
    #[error("the note on licensing has not been accepted for this callsign")]
    Unlicensed,
    /// The frame reports the placeholder position that a new packet starts with.
    #[error("its position is only the form's example")]
    ExamplePosition,
    /// The transmission would last this many seconds, which is over [`LONGEST_SECONDS`].
    #[error("the packet would take {0:.0} s, and the limit is {LONGEST_SECONDS} s")]
    TooLong(f64),
    /// Waiting for a clear channel timed out.
    #[error("for two minutes the channel was busy, or could not be heard")]
    NoChannel,
    /// The Bluetooth link to the TNC is down.
    #[error("the TNC is out of range")]
    OutOfRange,
    /// The callsign, the path or the message is at fault, or the queue is full.
    #[error(transparent)]
    Send(#[from] SendError),
}
