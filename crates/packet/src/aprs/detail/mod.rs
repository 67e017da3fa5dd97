//! What a comment holds beside text, where `Position` has no field for it.

mod area;
mod bearing;
mod storm;

use alloc::string::String;
use core::fmt;

pub use area::{Area, Shape};
pub use bearing::Bearing;
pub use storm::Storm;

use crate::text;

/// Something in a comment that is more than text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// Which way a direction finder hears a signal.
    Bearing(Bearing),
    /// A shape to draw on the map.
    Area(Area),
    /// Up to three characters to show on a signpost.
    Signpost(String),
    /// A tropical storm.
    Storm(Storm),
    /// The Maidenhead square that a Mic-E radio names.
    Locator(String),
    /// The DCS code that opens a repeater, as its three octal digits are written.
    Dcs(u16),
    /// The repeater opens to a burst of 1750 Hz.
    ToneBurst,
    /// How far a voice channel reaches.
    Range {
        /// The radius, which is sent in whole miles or kilometres.
        km: f64,
    },
}

impl Detail {
    /// What the inspector calls it.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Bearing(_) => "Bearing",
            Self::Area(_) => "Area",
            Self::Signpost(_) => "Sign",
            Self::Storm(_) => "Storm",
            Self::Locator(_) => "Locator",
            Self::Dcs(_) | Self::ToneBurst => "Access",
            Self::Range { .. } => "Range",
        }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bearing(bearing) => bearing.fmt(f),
            Self::Area(area) => area.fmt(f),
            Self::Signpost(sign) => write!(f, "showing {}", text::escape(sign.as_bytes())),
            Self::Storm(storm) => storm.fmt(f),
            Self::Locator(square) => write!(f, "in square {square}"),
            Self::Dcs(code) => write!(f, "DCS code {code:03}"),
            Self::ToneBurst => f.write_str("1750 Hz tone burst"),
            Self::Range { km } => write!(f, "range {km:.0} km"),
        }
    }
}
