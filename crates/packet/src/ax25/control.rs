//! The control field, in its usual one-byte (modulo 8) form.

use core::fmt;

const POLL: u8 = 0x10;

/// A frame's control byte. It displays as a monitor shows it: `SABM P`, `I S3 R5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control(pub u8);

impl Control {
    /// Unnumbered information: a datagram.
    pub(crate) const UI: Self = Self(0x03);

    /// Whether this is a datagram, with or without the poll bit.
    pub(crate) fn is_ui(self) -> bool {
        self.0 & !POLL == Self::UI.0
    }

    /// Whether a protocol identifier follows.
    pub(crate) fn carries_pid(self) -> bool {
        self.is_numbered_information() || self.is_ui()
    }

    /// What the frame is for, in plain words.
    pub fn purpose(self) -> &'static str {
        self.names().1
    }

    fn is_numbered_information(self) -> bool {
        self.0 & 1 == 0
    }

    fn is_unnumbered(self) -> bool {
        self.0 & 3 == 3
    }

    fn names(self) -> (&'static str, &'static str) {
        if self.is_numbered_information() {
            return ("I", "data within a connection");
        }
        match if self.is_unnumbered() { self.0 & !POLL } else { self.0 & 0x0F } {
            0x01 => ("RR", "acknowledgement, ready for more"),
            0x05 => ("RNR", "acknowledgement, not ready for more"),
            0x09 => ("REJ", "request to send frames again"),
            0x0D => ("SREJ", "request to send one frame again"),
            0x03 => ("UI", "data outside any connection"),
            0x0F => ("DM", "refusal to connect"),
            0x2F => ("SABM", "request to connect"),
            0x43 => ("DISC", "request to disconnect"),
            0x63 => ("UA", "agreement to connect or disconnect"),
            0x6F => ("SABME", "request to connect, with long sequence numbers"),
            0x87 => ("FRMR", "report of a protocol error"),
            0xAF => ("XID", "exchange of link settings"),
            0xE3 => ("TEST", "link test"),
            _ => ("U", "a kind that AX.25 does not define"),
        }
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.names().0)?;
        if self.is_numbered_information() {
            write!(f, " S{}", self.0 >> 1 & 7)?;
        }
        if !self.is_unnumbered() {
            write!(f, " R{}", self.0 >> 5)?;
        }
        f.write_str(if self.0 & POLL == 0 { "" } else { " P" })
    }
}
