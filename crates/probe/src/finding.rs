//! What can be wrong with a signal, and the words for it.

use std::fmt;

use aprs_modem::BAUD;
use serde::{Deserialize, Serialize};

/// Something that keeps a signal from decoding, or could at another receiver.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Finding {
    /// The room's reflections smear each bit over those that follow.
    Echo {
        /// The share of the received power that was reflected, from 0 to 1.
        share: f32,
    },
    /// The sender's bit clock is too fast or too slow.
    BaudRate {
        /// As measured.
        baud: f32,
    },
    /// A tone is off its Bell 202 frequency.
    Tones {
        /// As measured. It should be 1200.
        mark_hz: f32,
        /// As measured. It should be 2200.
        space_hz: f32,
    },
    /// The peaks of the wave are flat.
    Clipping {
        /// See [`Measurements::clipped`](crate::Measurements::clipped).
        share: f32,
    },
    /// The level is too low.
    Quiet {
        /// As measured.
        level_dbfs: f32,
    },
    /// One tone is much stronger than the other.
    Twist {
        /// The level of space above that of mark.
        db: f32,
    },
    /// The signal to noise ratio is too low.
    Noise {
        /// In a band as wide as the baud rate, which makes it Eb/N0.
        snr_db: f32,
    },
    /// Too few flags lead up to the frame.
    ShortPreamble {
        /// Their duration, which is zero if there was no flag.
        ms: f32,
    },
    /// No flag closes the frame.
    CutShort,
    /// The FCS was sent high byte first.
    SwappedFcs,
    /// The FCS is wrong although the bits are clear.
    BadFcs {
        /// The frame's last two bytes.
        received: u16,
        /// The FCS of the bytes before them.
        computed: u16,
    },
    /// The FCS is right, but the bytes are no AX.25 frame.
    NotAx25,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            // A room that is fitted to a signal which never decoded is good only to about a tenth.
            Self::Echo { share } => {
                let percent = (share * 10.0).round().clamp(1.0, 9.0) * 10.0;
                write!(f, "Echo: about {percent:.0} % of the sound is reflections")
            }
            Self::BaudRate { baud } => write!(f, "Baud rate off: {baud:.0} instead of {BAUD}"),
            Self::Tones { mark_hz, space_hz } => {
                write!(f, "Tones off: {mark_hz:.0} and {space_hz:.0} Hz instead of 1200 and 2200")
            }
            Self::Clipping { share } => {
                write!(f, "Clipping: the wave is flat {:.0} % of the time", 100.0 * share)
            }
            Self::Quiet { level_dbfs } => write!(f, "Too quiet: {level_dbfs:.0} dBFS"),
            Self::Twist { db } => {
                let side = if db < 0.0 { "weaker" } else { "stronger" };
                write!(f, "Strong twist: space is {:.0} dB {side} than mark", db.abs())
            }
            // Adding zero turns -0 into 0.
            Self::Noise { snr_db } => {
                write!(f, "Too noisy: signal to noise is {:.0} dB", snr_db.round() + 0.0)
            }
            Self::ShortPreamble { ms: 0.0 } => write!(f, "Preamble too short: no flag came before the data"),
            Self::ShortPreamble { ms } => write!(f, "Preamble too short: {ms:.0} ms"),
            Self::CutShort => write!(f, "Cut short: no flag closed the frame"),
            Self::SwappedFcs => write!(f, "Bad FCS on a clean signal: its two bytes are swapped"),
            Self::BadFcs { received, computed } => {
                write!(f, "Bad FCS on a clean signal: {received:04x} was sent instead of {computed:04x}")
            }
            Self::NotAx25 => write!(f, "Not AX.25: the FCS is correct, but the addresses are invalid"),
        }
    }
}

impl Finding {
    /// What the user can do about it.
    pub fn advice(&self) -> &'static str {
        match *self {
            Self::Echo { .. } => {
                "Bring the loudspeaker closer to the microphone, or join them with a cable. More volume will \
                 not help, since the echo grows with it."
            }
            Self::BaudRate { .. } => {
                "Check the sender's crystal and timer divisor. If the tones are off by the same percentage and \
                 this is a recording, it was saved with the wrong sample rate."
            }
            Self::Tones { .. } => {
                "Check the sender's tone generator. On a single-sideband radio, tune until mark reads 1200 Hz."
            }
            Self::Clipping { .. } => {
                "Turn the radio's volume or the input gain down until the peaks are round."
            }
            Self::Quiet { .. } => "Turn the radio's volume or the input gain up, or move the radio closer.",
            Self::Twist { db } if db < 0.0 => {
                "Something cuts the treble. Turn on pre-emphasis at the sender, or take audio from the radio's \
                 data port. Over-deviation at the sender does this too."
            }
            Self::Twist { .. } => {
                "Something cuts the bass. Turn off pre-emphasis at the sender, or use a cable instead of a \
                 small speaker."
            }
            Self::Noise { .. } => {
                "Improve the antenna or get closer to the sender. If the radio sounds clear, the noise is in \
                 the room: hold the radio nearer the microphone, or use a cable."
            }
            Self::ShortPreamble { .. } => {
                "Open the radio's squelch and turn off its battery saver, or give the sender 300 ms of preamble \
                 (TXDELAY)."
            }
            Self::CutShort => {
                "Give the sender a longer tail (TXTAIL), so that it stays keyed to the last flag."
            }
            Self::SwappedFcs => "The sender's software must send the low byte of the FCS first.",
            Self::BadFcs { .. } => {
                "If it happens every time, check the sender's software: the FCS is CRC-16/X-25, inverted, sent \
                 low byte first, and bit-stuffed like the data. If it happens only now and then, a click or a \
                 dropout damaged the frame."
            }
            Self::NotAx25 => {
                "The sender must shift each callsign byte left by one bit, and set the lowest bit of the last \
                 address byte."
            }
        }
    }
}
