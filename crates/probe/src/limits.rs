//! The good range of each measurement. Outside one there is a [`Finding`](crate::Finding).
//!
//! They are set by common receivers. Ours tolerates more.

use std::ops::RangeInclusive;

/// How far each tone may be from its nominal frequency.
pub const TONE_ERROR_HZ: f32 = 80.0;
/// How far the baud rate may be from the nominal one, as a share of it.
pub const BAUD_ERROR: f32 = 0.02;
/// How much stronger either tone may be. Pre-emphasis or de-emphasis alone gives 5.3 dB.
pub const TWIST_DB: f32 = 6.5;
/// Under it, a sound card's own noise counts. Over it, the least fading clips.
pub const LEVEL_DBFS: RangeInclusive<f32> = -40.0..=-1.0;
/// Simple receivers need about this.
pub const MIN_SNR_DB: f32 = 14.0;
/// A radio's squelch takes the least to open. More than the most only wastes the channel.
pub const PREAMBLE_MS: RangeInclusive<f32> = 75.0..=800.0;
/// Total harmonic distortion.
pub const MAX_DISTORTION_PERCENT: f32 = 15.0;
/// The peak deviation of the stronger tone. 3 kHz is the usual aim.
pub const DEVIATION_HZ: RangeInclusive<f32> = 2000.0..=4500.0;
/// A narrow receiver's filter cuts into a signal that is further off its channel.
pub const CARRIER_OFFSET_HZ: f32 = 3000.0;
