//! The words for each finding, and what to do about it.

use std::fmt;

use aprs_modem::BAUD;

use crate::finding::Finding;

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
            Self::ShortTail => write!(f, "Tail too short: the sound ends before the closing flag does"),
            Self::Unfinished => write!(f, "Unfinished: the recording or the listening ended during it"),
            Self::SwappedFcs => write!(f, "Bad FCS on a clean signal: its two bytes are swapped"),
            Self::BadFcs { received, computed } => {
                write!(f, "Bad FCS on a clean signal: {received:04x} was sent instead of {computed:04x}")
            }
            Self::NotAx25 => write!(f, "Not AX.25: the FCS is correct, but the addresses are invalid"),
            Self::Distortion { percent } => write!(f, "Clipping: the tones have {percent:.0} % distortion"),
            Self::Loud { level_dbfs } => write!(f, "Too loud: {level_dbfs:.1} dBFS"),
            Self::LongPreamble { ms } => write!(f, "Preamble too long: {ms:.0} ms"),
            Self::PhaseJumps => write!(f, "Phase jumps: the wave does not run on from one bit to the next"),
            Self::Silence { at_ms, ms } => {
                write!(f, "A gap: the sound stops for {ms:.0} ms, {at_ms:.0} ms in")
            }
            Self::LostSamples { at_ms } => {
                write!(f, "A gap: a piece of the sound is missing, {at_ms:.0} ms in")
            }
            Self::Collision { at_ms } => {
                write!(f, "A collision: a second packet overlaps this one, {at_ms:.0} ms in")
            }
            Self::OtherMode { baud } => write!(f, "Another mode: this is a {baud} baud packet"),
            Self::NoNrzi => write!(f, "No NRZI: each bit is sent as its own tone"),
            Self::InvertedNrzi => write!(f, "NRZI inverted: the tone changes for a 1"),
            Self::NoStuffing => write!(f, "No bit stuffing: no 0 follows five 1s"),
            Self::MsbFirst => write!(f, "Wrong bit order: each byte starts with its highest bit"),
            Self::UninvertedFcs => write!(f, "Bad FCS on a clean signal: it is not inverted"),
            Self::UnshiftedAddress => write!(f, "Addresses not shifted: the callsigns are plain ASCII"),
            Self::UnendedAddress => write!(f, "Addresses not ended: the last is not marked as the last"),
            Self::LowerCaseCallsign => write!(f, "Lower case in the callsign: many receivers refuse that"),
            Self::LowDeviation { hz } => write!(f, "Too little deviation: {:.1} kHz", hz / 1000.0),
            Self::HighDeviation { hz } => write!(f, "Too much deviation: {:.1} kHz", hz / 1000.0),
            Self::OffChannel { hz } => {
                let side = if hz < 0.0 { "below" } else { "above" };
                write!(f, "Off the channel: the carrier is {:.1} kHz {side} it", hz.abs() / 1000.0)
            }
            Self::Unknown => {
                write!(f, "Cannot tell why: the signal is fair, but some of its bits are damaged")
            }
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
            Self::Clipping { .. } | Self::Distortion { .. } => {
                "Turn the receiving radio's volume or the input gain down. If that changes only the level, turn the \
                 sender's audio level down until the peaks are round. A square wave needs a low-pass filter."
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
            Self::Unfinished => "Send it again, and listen to its end.",
            Self::CutShort | Self::ShortTail => {
                "Give the sender a longer tail (TXTAIL), so that it stays keyed to the last flag."
            }
            Self::SwappedFcs => "The sender's software must send the low byte of the FCS first.",
            Self::BadFcs { .. } => {
                "If it happens every time, check the sender's software: the FCS is CRC-16/X-25, inverted, sent \
                 low byte first, and bit-stuffed like the data. If it happens only now and then, a click \
                 damaged the frame."
            }
            Self::NotAx25 => {
                "The sender must shift each callsign byte left by one bit, and set the lowest bit of the last \
                 address byte."
            }
            Self::Loud { .. } => "Turn the radio's volume or the input gain down by a few decibels.",
            Self::LongPreamble { .. } => {
                "Give the sender 300 ms of preamble (TXDELAY), which leaves more time for others."
            }
            Self::PhaseJumps => {
                "The sender's software must keep one phase accumulator, and change only its step from tone to tone."
            }
            Self::Silence { .. } => {
                "If it happens every time, the sender's audio runs dry or its PTT drops: check its supply, and what \
                 interrupts it. Otherwise look for a loose cable, or a squelch that closes."
            }
            Self::LostSamples { .. } => {
                "The recorder or the sound card dropped samples: close other programs, or use another USB port. If \
                 other packets are whole, something interrupts the sender's timing. The antenna is not to blame."
            }
            Self::Collision { .. } => {
                "Two stations sent at once, so try again. If it happens often, let the sender wait for a clear channel."
            }
            Self::OtherMode { .. } => {
                "Listen in that mode, or set the sender to 1200 baud, which APRS uses on VHF."
            }
            Self::NoNrzi | Self::InvertedNrzi => {
                "The sender's software must change the tone for a 0, and keep it for a 1."
            }
            Self::NoStuffing => {
                "The sender's software must insert a 0 after every five 1s in a row, in the FCS too but not in flags."
            }
            Self::MsbFirst => "The sender's software must send the lowest bit of each byte first.",
            Self::UninvertedFcs => {
                "The sender's software must invert every bit of the CRC before sending it."
            }
            Self::UnshiftedAddress => {
                "The sender's software must shift each byte of each callsign left by one bit."
            }
            Self::UnendedAddress => {
                "The sender's software must set the lowest bit of the last address's seventh byte."
            }
            Self::LowerCaseCallsign => "Write the callsign in capitals.",
            Self::LowDeviation { .. } => "Turn the sender's audio level up until the deviation is 3 kHz.",
            Self::HighDeviation { .. } => "Turn the sender's audio level down until the deviation is 3 kHz.",
            Self::OffChannel { .. } => {
                "Compare it with another station. If that is as far off, the receiver's crystal or its tuning is the \
                 cause. Otherwise check the sender's frequency."
            }
            Self::Unknown => {
                "Send it again. A click, a fade or interference damages one packet, and a fault all of them."
            }
        }
    }
}
