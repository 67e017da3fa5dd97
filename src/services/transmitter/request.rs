//! A frame that the user has asked to transmit once, and what has really become of it.

use aprs_packet::ax25::Frame;

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Waiting,
    Sending,
    /// All of its audio was played by this time.
    Sent {
        time_ms: i64,
    },
    /// KISS does not report whether the TNC then transmits it.
    PassedToTnc {
        time_ms: i64,
    },
    /// It left the queue before it began.
    Withdrawn,
    /// It was stopped, or something failed, after it had left the queue.
    Incomplete,
}

pub(super) struct Request {
    pub frame: Frame,
    pub asked_ms: i64,
    pub progress: Progress,
}
