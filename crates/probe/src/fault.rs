//! What is wrong with a signal, and what to do about it.

use std::{fmt, ops::Range};

use aprs_modem::{BAUD, Mode, Tone};
use serde::{Deserialize, Serialize};

use crate::Analysis;

/// Limits past which common receivers start to fail. Ours bears more.
const BAUD_ERROR: f32 = 0.02;
const TWIST_DB: f32 = 9.0;
const CLIPPED_SHARE: f32 = 0.2;
const QUIET_DBFS: f32 = -55.0;
const SHORT_PREAMBLE_MS: Range<f32> = 1.0..25.0;
/// Worth a mention from the start of this range, and enough to lose a frame from its end.
const TONE_ERROR_HZ: Range<f32> = 80.0..250.0;
/// Steps of signal to noise.
const BURIED_DB: f32 = 5.0;
const NOISY_DB: f32 = 11.0;
pub(crate) const FAIR_DB: f32 = 14.0;
const CLEAN_DB: f32 = 22.0;
/// See [`Analysis::narrowest_lead`].
const DOUBTFUL_LEAD: f32 = 0.25;

/// Something that keeps a signal from decoding, or could at another receiver.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "`Display` and `advice` say it all")]
pub enum Fault {
    Baud(f32),
    Tones([f32; 2]),
    Clipping(f32),
    Quiet(f32),
    Twist(f32),
    Noise(f32),
    ShortPreamble(f32),
    CutShort,
    SwappedFcs,
    BadFcs { received: u16, computed: u16 },
    NotAx25,
}

impl Analysis {
    /// Its faults, the likeliest cause first. One that did not decode has at least one.
    pub fn faults(&self) -> Vec<Fault> {
        let m = &self.measured;
        let lead = self.narrowest_lead();
        // Noise that comes in clicks can break a frame whose average is fair.
        let crackles = m.snr_db < FAIR_DB || m.snr_db < CLEAN_DB && lead < DOUBTFUL_LEAD;
        let noisy = m.snr_db < NOISY_DB || crackles && !self.decoded;
        let twisted = m.twist_db.abs() > TWIST_DB;
        // The pitch of a tone that is buried in noise, or under the other tone, cannot be told.
        let is_bell_202 = self.trace.mode() == Mode::Afsk1200;
        let tone_error =
            if !is_bell_202 || twisted || m.snr_db < BURIED_DB { 0.0 } else { self.tone_error_hz() };
        // A clip that starts with the frame was cut from the end of the frame before it.
        let follows_another = self.decoded && self.span().start * f64::from(BAUD) < 12.0;
        let found = [
            (self.trace.mode().tones().is_some() && m.clipped > CLIPPED_SHARE, Fault::Clipping(m.clipped)),
            (is_bell_202 && self.baud_error() > BAUD_ERROR, Fault::Baud(m.baud)),
            (twisted, Fault::Twist(m.twist_db)),
            (tone_error > TONE_ERROR_HZ.end, Fault::Tones(m.tones)),
            (m.level_dbfs < QUIET_DBFS, Fault::Quiet(m.level_dbfs)),
            (noisy, Fault::Noise(m.snr_db)),
            (TONE_ERROR_HZ.contains(&tone_error), Fault::Tones(m.tones)),
            (
                is_bell_202 && !noisy && !follows_another && SHORT_PREAMBLE_MS.contains(&m.preamble_ms),
                Fault::ShortPreamble(m.preamble_ms),
            ),
        ];
        let mut faults: Vec<_> =
            found.into_iter().filter_map(|(is_so, fault)| is_so.then_some(fault)).collect();
        // If every bit is beyond doubt, the frame was wrong before it met any of those.
        let is_legible = !noisy && lead >= DOUBTFUL_LEAD;
        match self.framing_fault().filter(|_| !self.decoded) {
            Some(fault) if is_legible || faults.is_empty() => faults.insert(0, fault),
            None if faults.is_empty() && !self.decoded => faults.push(Fault::NotAx25),
            _ => {}
        }
        faults
    }

    /// Whether it is too clean to have come through an echo, or so clipped that it would pass for one.
    pub(crate) fn acquits_echo(&self) -> bool {
        self.measured.snr_db >= FAIR_DB || self.measured.clipped > CLIPPED_SHARE
    }

    /// Whether it has flags, or else the standard's pitch and pace. A vowel can have a beat, but not those.
    pub(crate) fn is_afsk(&self) -> bool {
        let is_standard = self.baud_error() < BAUD_ERROR && self.tone_error_hz() < TONE_ERROR_HZ.end;
        self.measured.preamble_ms > SHORT_PREAMBLE_MS.end || is_standard && self.measured.snr_db > 0.0
    }

    fn baud_error(&self) -> f32 {
        (self.measured.baud / BAUD as f32 - 1.0).abs()
    }

    fn tone_error_hz(&self) -> f32 {
        let [mark, space] = Tone::BOTH.map(|tone| (self.measured.tones[tone as usize] - tone.hz()).abs());
        mark.max(space)
    }

    fn framing_fault(&self) -> Option<Fault> {
        match self.checksums().filter(|_| self.has_closing_flag()) {
            _ if self.measured.preamble_ms == 0.0 => Some(Fault::ShortPreamble(0.0)),
            None => Some(Fault::CutShort),
            Some([received, computed]) if received == computed => None,
            Some([received, computed]) if received.swap_bytes() == computed => Some(Fault::SwappedFcs),
            Some([received, computed]) => Some(Fault::BadFcs { received, computed }),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Baud(baud) => write!(f, "Baud rate off: {baud:.0} instead of {BAUD}"),
            Self::Tones([mark, space]) => {
                write!(f, "Tones off: {mark:.0} and {space:.0} Hz instead of 1200 and 2200")
            }
            Self::Clipping(share) => {
                write!(f, "Clipping: the wave is flat {:.0} % of the time", 100.0 * share)
            }
            Self::Quiet(dbfs) => write!(f, "Too quiet: {dbfs:.0} dBFS"),
            Self::Twist(db) => {
                let side = if db < 0.0 { "weaker" } else { "stronger" };
                write!(f, "Strong twist: space is {:.0} dB {side} than mark", db.abs())
            }
            Self::Noise(db) => write!(f, "Too noisy: signal to noise is {:.0} dB", db.round() + 0.0),
            Self::ShortPreamble(0.0) => write!(f, "Preamble too short: no flag came before the data"),
            Self::ShortPreamble(ms) => write!(f, "Preamble too short: {ms:.0} ms"),
            Self::CutShort => write!(f, "Cut short: no flag closed the frame"),
            Self::SwappedFcs => write!(f, "Bad FCS on a clean signal: its two bytes are swapped"),
            Self::BadFcs { received, computed } => {
                write!(f, "Bad FCS on a clean signal: {received:04x} was sent and {computed:04x} is due")
            }
            Self::NotAx25 => write!(f, "Not AX.25: the FCS holds, but the addresses make no sense"),
        }
    }
}

impl Fault {
    /// What to do.
    pub fn advice(&self) -> &'static str {
        match *self {
            Self::Baud(_) => {
                "Check the sender's crystal and timer divisor. If the tones are off by the same share and \
                 this is a recording, it was saved with the wrong sample rate."
            }
            Self::Tones(_) => {
                "Check the sender's tone generator. On a single-sideband radio, tune until mark reads 1200 Hz."
            }
            Self::Clipping(_) => "Turn the radio's volume or the input gain down until the peaks are round.",
            Self::Quiet(_) => "Turn the radio's volume or the input gain up, or move the radio closer.",
            Self::Twist(db) if db < 0.0 => {
                "Something cuts the treble. Turn on pre-emphasis at the sender, or take audio from the radio's \
                 data port. A sender that is too loud does this too."
            }
            Self::Twist(_) => {
                "Something cuts the bass. Turn off pre-emphasis at the sender, or use a cable instead of a \
                 small speaker."
            }
            Self::Noise(_) => {
                "Improve the antenna or get closer to the sender. If the radio sounds clear, the noise is in \
                 the room: hold the radio nearer the microphone, or use a cable."
            }
            Self::ShortPreamble(_) => {
                "Open the radio's squelch and turn off its battery saver, or give the sender 300 ms of preamble \
                 (TXDELAY)."
            }
            Self::CutShort => {
                "Give the sender a longer tail (TXTAIL), so that it stays keyed to the last flag."
            }
            Self::SwappedFcs => "The sender's software must send the low byte of the FCS first.",
            Self::BadFcs { .. } => {
                "If it happens every time, check the sender's software: the FCS is CRC-16/X-25, inverted, sent \
                 low byte first, and bit-stuffed like the data. If only now and then, a click or a gap hit it."
            }
            Self::NotAx25 => {
                "The sender must shift each callsign byte left by one bit, and set the lowest bit of the last \
                 address byte."
            }
        }
    }
}
