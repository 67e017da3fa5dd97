//! What can be wrong with a signal.

use serde::{Deserialize, Serialize};

use crate::quantity::Quantity;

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
    /// The wave is not a sine, though its peaks are not flat enough to show that by themselves.
    Distortion {
        /// Total harmonic distortion.
        percent: f32,
    },
    /// The level is so near full scale that it is about to clip.
    Loud {
        /// As measured.
        level_dbfs: f32,
    },
    /// More flags lead up to the frame than any receiver needs.
    LongPreamble {
        /// Their duration.
        ms: f32,
    },
    /// The frame is whole, but the sound ends before its closing flag does.
    ShortTail,
    /// The input ends during it.
    Unfinished,
    /// The wave jumps between bits.
    PhaseJumps,
    /// The sound stops for a moment.
    Silence {
        /// From the start of the transmission.
        at_ms: f32,
        /// Its duration.
        ms: f32,
    },
    /// The bit clock jumps, because a piece of the sound is missing.
    LostSamples {
        /// From the start of the transmission.
        at_ms: f32,
    },
    /// A second packet overlaps it.
    Collision {
        /// From the start of the transmission.
        at_ms: f32,
    },
    /// It decodes in another mode than the one that was listened for.
    OtherMode {
        /// Of that mode.
        baud: u32,
    },
    /// Each bit is sent as its own tone.
    NoNrzi,
    /// The tone changes for a one, and not for a zero.
    InvertedNrzi,
    /// No zero follows five ones.
    NoStuffing,
    /// Each byte is sent from its highest bit.
    MsbFirst,
    /// The FCS lacks its final inversion.
    UninvertedFcs,
    /// The callsigns are plain ASCII.
    UnshiftedAddress,
    /// The last address is not marked as the last.
    UnendedAddress,
    /// The source's callsign has letters in lower case, which AX.25 does not allow.
    LowerCaseCallsign,
    /// The carrier swings too little.
    LowDeviation {
        /// Its peak deviation.
        hz: f32,
    },
    /// The carrier swings too far.
    HighDeviation {
        /// Its peak deviation.
        hz: f32,
    },
    /// The carrier is off the channel.
    OffChannel {
        /// Its frequency less that of the channel.
        hz: f32,
    },
    /// It did not decode, and nothing shows why.
    Unknown,
}

impl Finding {
    /// A name for programs, which does not change. Findings of one kind share it.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Echo { .. } => "echo",
            Self::BaudRate { .. } => "baud",
            Self::Tones { .. } => "tones",
            Self::Clipping { .. } | Self::Distortion { .. } => "clipping",
            Self::Quiet { .. } => "quiet",
            Self::Loud { .. } => "loud",
            Self::Twist { .. } => "twist",
            Self::Noise { .. } => "noise",
            Self::ShortPreamble { .. } => "short_preamble",
            Self::LongPreamble { .. } => "long_preamble",
            Self::CutShort => "cut_short",
            Self::ShortTail => "short_tail",
            Self::Unfinished => "unfinished",
            Self::SwappedFcs => "fcs_swapped",
            Self::UninvertedFcs => "fcs_not_inverted",
            Self::BadFcs { .. } => "bad_fcs",
            Self::NotAx25 => "not_ax25",
            Self::PhaseJumps => "phase_jumps",
            Self::Silence { .. } | Self::LostSamples { .. } => "gap",
            Self::Collision { .. } => "collision",
            Self::OtherMode { .. } => "other_mode",
            Self::NoNrzi => "no_nrzi",
            Self::InvertedNrzi => "nrzi_inverted",
            Self::NoStuffing => "no_stuffing",
            Self::MsbFirst => "msb_first",
            Self::UnshiftedAddress => "address_not_shifted",
            Self::UnendedAddress => "address_not_ended",
            Self::LowerCaseCallsign => "lower_case",
            Self::LowDeviation { .. } => "deviation_low",
            Self::HighDeviation { .. } => "deviation_high",
            Self::OffChannel { .. } => "off_channel",
            Self::Unknown => "unknown",
        }
    }

    /// Whether it may have arisen on the way to this receiver, and so says nothing against the transmitter.
    pub fn is_of_the_path(&self) -> bool {
        matches!(
            self,
            Self::Echo { .. }
                | Self::Noise { .. }
                | Self::Quiet { .. }
                | Self::Loud { .. }
                | Self::Collision { .. }
                | Self::Silence { .. }
                | Self::LostSamples { .. }
                | Self::Unfinished
                | Self::Unknown
        )
    }

    /// Whether a good FCS proves it.
    pub fn is_proved(&self) -> bool {
        matches!(
            self,
            Self::NoNrzi
                | Self::InvertedNrzi
                | Self::NoStuffing
                | Self::MsbFirst
                | Self::SwappedFcs
                | Self::UninvertedFcs
                | Self::UnshiftedAddress
                | Self::UnendedAddress
                | Self::OtherMode { .. }
        )
    }

    /// The measurements that it is about.
    pub(crate) fn quantities(&self) -> &'static [Quantity] {
        match self {
            Self::BaudRate { .. } => &[Quantity::Baud],
            Self::Tones { .. } => &[Quantity::Mark, Quantity::Space],
            Self::Clipping { .. } | Self::Distortion { .. } => &[Quantity::Distortion],
            Self::Quiet { .. } | Self::Loud { .. } => &[Quantity::Level],
            Self::Twist { .. } => &[Quantity::Twist],
            Self::Noise { .. } => &[Quantity::SignalToNoise],
            Self::ShortPreamble { .. } | Self::LongPreamble { .. } => &[Quantity::Preamble],
            Self::LowDeviation { .. } | Self::HighDeviation { .. } => &[Quantity::Deviation],
            Self::OffChannel { .. } => &[Quantity::CarrierOffset],
            _ => &[],
        }
    }
}
