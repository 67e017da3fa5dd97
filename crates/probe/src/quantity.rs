//! What is measured of a transmission, with its unit and its good range.

use aprs_modem::Mode;
use serde::{Deserialize, Serialize};

use crate::limits;
use crate::measure::MAX_SNR_DB;

/// Something that is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each one's `name` says what it is")]
pub enum Quantity {
    Level,
    Twist,
    Mark,
    Space,
    Baud,
    Preamble,
    SignalToNoise,
    Distortion,
    Deviation,
    CarrierOffset,
}

impl Quantity {
    /// In the order of the table.
    pub const ALL: &[Self] = &[
        Self::Level,
        Self::Twist,
        Self::Mark,
        Self::Space,
        Self::Baud,
        Self::Preamble,
        Self::SignalToNoise,
        Self::Distortion,
        Self::Deviation,
        Self::CarrierOffset,
    ];

    /// What the table calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Level => "Level",
            Self::Twist => "Twist",
            Self::Mark => "Mark",
            Self::Space => "Space",
            Self::Baud => "Baud rate",
            Self::Preamble => "Preamble",
            Self::SignalToNoise => "Signal to noise",
            Self::Distortion => "Distortion",
            Self::Deviation => "Deviation",
            Self::CarrierOffset => "Carrier offset",
        }
    }

    /// A value with its unit. With `is_signed`, a positive one has a plus.
    pub fn format(self, value: f32, is_signed: bool) -> String {
        let (value, decimals, unit) = match self {
            Self::Level => (value, 1, " dBFS"),
            Self::Twist | Self::SignalToNoise => (value, 1, " dB"),
            Self::Mark | Self::Space => (value, 0, " Hz"),
            Self::Baud => (value, 1, ""),
            Self::Preamble => (value, 0, " ms"),
            Self::Distortion => (value, 0, " %"),
            Self::Deviation | Self::CarrierOffset => (value / 1000.0, 1, " kHz"),
        };
        let digits = format!("{:.decimals$}", value.abs());
        let is_zero = digits.chars().all(|c| c == '0' || c == '.');
        let is_signed = is_signed || matches!(self, Self::Twist | Self::CarrierOffset);
        let sign = if is_zero {
            ""
        } else if value < 0.0 {
            "−"
        } else if is_signed {
            "+"
        } else {
            ""
        };
        format!("{sign}{digits}{unit}")
    }

    /// A smaller difference between two transmissions may be chance.
    pub(crate) fn accuracy(self) -> f32 {
        match self {
            Self::Level | Self::Twist | Self::Baud => 0.5,
            Self::SignalToNoise | Self::Distortion => 2.0,
            Self::Mark | Self::Space | Self::Preamble => 10.0,
            Self::Deviation | Self::CarrierOffset => 100.0,
        }
    }

    /// The lowest and the highest good value.
    pub fn range(self, mode: Mode) -> [f32; 2] {
        let around = |middle: f32, reach: f32| [middle - reach, middle + reach];
        let ends = |range: std::ops::RangeInclusive<f32>| [*range.start(), *range.end()];
        let [mark_hz, space_hz] = mode.tones().unwrap_or_default();
        let baud = mode.baud() as f32;
        match self {
            Self::Level => ends(limits::LEVEL_DBFS),
            Self::Twist => around(0.0, limits::TWIST_DB),
            Self::Mark => around(mark_hz, limits::TONE_ERROR_HZ),
            Self::Space => around(space_hz, limits::TONE_ERROR_HZ),
            Self::Baud => around(baud, baud * limits::BAUD_ERROR),
            Self::Preamble if mode.tones().is_none() => [0.0, *limits::PREAMBLE_MS.end()],
            Self::Preamble => ends(limits::PREAMBLE_MS),
            Self::SignalToNoise => [limits::MIN_SNR_DB, MAX_SNR_DB],
            Self::Distortion => [0.0, limits::MAX_DISTORTION_PERCENT],
            Self::Deviation => ends(limits::DEVIATION_HZ),
            Self::CarrierOffset => around(0.0, limits::CARRIER_OFFSET_HZ),
        }
    }

    /// The good range in words.
    pub fn should_be(self, mode: Mode) -> String {
        let [low, high] = self.range(mode);
        match self {
            Self::Level => format!("−{} to −{}", -low, -high),
            Self::Twist => format!("within ±{high}"),
            Self::Mark | Self::Space | Self::Baud => {
                format!("{} ± {:.0}", low.midpoint(high), (high - low) / 2.0)
            }
            Self::Preamble => format!("{low} to {high}"),
            Self::SignalToNoise => format!("{low} or more"),
            Self::Distortion => format!("under {high}"),
            Self::Deviation => format!("{} to {}", low / 1000.0, high / 1000.0),
            Self::CarrierOffset => format!("within ±{}", high / 1000.0),
        }
    }
}
