//! Whose name goes on a transmission.

use aprs_packet::aprs::{self, Message, MessageBody, Payload, TOCALL};
use aprs_packet::ax25::{self, Frame, MAX_DIGIPEATERS, StationError};
use aprs_packet::tnc2::Packet;

/// What manuals and programs write where a callsign belongs, and has the shape of one.
const PLACEHOLDERS: [&[u8]; 4] = [b"N0CALL", b"N0CAL", b"NOCALL", b"MYCALL"];

/// Whether a callsign, without its SSID, is one that manuals use as an example.
pub fn is_placeholder(callsign: &str) -> bool {
    PLACEHOLDERS.iter().any(|example| example.eq_ignore_ascii_case(callsign.trim().as_bytes()))
}

/// Why something may not be sent.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SendError {
    /// The callsign or an entry of the path is no AX.25 address.
    #[error(transparent)]
    Address(#[from] StationError),
    /// The path has more entries than AX.25 allows.
    #[error("a path has at most {MAX_DIGIPEATERS} digipeaters")]
    LongPath,
    /// This callsign is a placeholder, or does not have the shape of one that is issued.
    #[error("{0} is not an amateur callsign, and a radio is keyed only under your own")]
    NotACallsign(String),
    /// The frame's source is this other station.
    #[error("the packet is from {0}, and a radio is keyed only under your own callsign")]
    NotOurs(String),
    /// The message cannot be encoded, for this reason.
    #[error("{0}")]
    Message(String),
    /// The queue of frames, or of unanswered messages, is full.
    #[error("too much is already waiting to be sent")]
    Backlog,
}

/// A callsign, and the path that its messages take.
#[derive(Clone, Debug, PartialEq)]
pub struct Sender {
    station: ax25::Station,
    path: Vec<ax25::Station>,
}

impl Sender {
    /// Reads both as people type them.
    pub fn new(callsign: &str, path: &str) -> Result<Self, SendError> {
        let hops = path.split([',', ' ']).filter(|hop| !hop.is_empty()).map(str::parse);
        let station = callsign.trim().parse()?;
        let path = hops.collect::<Result<Vec<_>, _>>()?;
        if path.len() > MAX_DIGIPEATERS { Err(SendError::LongPath) } else { Ok(Self { station, path }) }
    }

    /// The callsign with its SSID.
    pub fn name(&self) -> String {
        self.station.to_string()
    }

    /// Checks that the callsign has the shape of one that is issued, and is no example.
    pub fn may_key(&self) -> Result<(), SendError> {
        let callsign = self.station.callsign;
        let is_real = callsign.has_amateur_shape() && !PLACEHOLDERS.contains(&callsign.as_bytes());
        if is_real { Ok(()) } else { Err(SendError::NotACallsign(self.name())) }
    }

    /// Checks that a frame is from this callsign, with any SSID.
    pub fn owns(&self, frame: &Frame) -> Result<(), SendError> {
        let source = frame.source.station;
        if source.callsign == self.station.callsign {
            Ok(())
        } else {
            Err(SendError::NotOurs(source.to_string()))
        }
    }

    pub(crate) fn message(&self, to: &str, body: MessageBody) -> Result<Frame, SendError> {
        let payload = Payload::Message(Message { addressee: to.into(), body });
        let emitted = payload.emit().map_err(|refusal| SendError::Message(refusal.to_string()))?;
        let frame = Frame::ui(self.station, TOCALL.parse()?, &self.path, &emitted.info);
        match aprs::skim(&Packet::from(&frame)).payload {
            Payload::Message(Message { body: MessageBody::Definition(_), .. }) => Err(SendError::Message(
                "other stations would read this as a telemetry definition; start with another word".into(),
            )),
            _ => Ok(frame),
        }
    }
}
