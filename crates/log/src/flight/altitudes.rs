//! Leaves out the altitudes that no balloon could have had, as when a GPS loses its fix.

use super::legs::{Height, Leg};
use crate::Fix;

/// Balloons rise at about 5 m/s.
const FASTEST_CLIMB_M_S: f64 = 15.0;
/// At sea level, with no parachute.
const FASTEST_FALL_M_S: f64 = 40.0;
/// A GPS's altitude wanders by this much, however close together two fixes are.
const WANDER_M: f64 = 100.0;
/// The record is 53 km.
const HIGHEST_M: f64 = 60_000.0;
const LOWEST_M: f64 = -500.0;
/// A jump to exactly zero from above this is a tracker's way to say that it has no altitude.
const ZERO_MEANS_NONE_M: f64 = 1000.0;

pub(super) struct Altitudes<'a> {
    /// Oldest first.
    pub believed: Vec<Height<'a>>,
    /// Whether the latest altitude is not among them.
    pub is_latest_doubted: bool,
}

impl<'a> Altitudes<'a> {
    pub fn of(track: &'a [Fix]) -> Self {
        let mut believed = Vec::<Height>::new();
        let mut is_latest_doubted = false;
        for height in track.iter().filter_map(|fix| Some(Height { fix, metres: fix.altitude_m? })) {
            is_latest_doubted = false;
            match believed[..] {
                _ if !(LOWEST_M..HIGHEST_M).contains(&height.metres) => is_latest_doubted = true,
                [] => believed.push(height),
                [.., last] if can_follow(last, height) => believed.push(height),
                // A low altitude passes for a fall, until the next one shows that there was none.
                [.., before, ref mut last]
                    if last.metres < before.metres.min(height.metres) && can_follow(before, height) =>
                {
                    *last = height;
                }
                // With nothing before it, the first altitude is as likely to be the wrong one.
                [ref mut only] => *only = height,
                _ => is_latest_doubted = true,
            }
        }
        Self { believed, is_latest_doubted }
    }
}

/// The fixes of a balloon's track whose altitudes can be right.
pub(crate) fn believed_fixes(track: &[Fix]) -> Vec<&Fix> {
    Altitudes::of(track).believed.iter().map(|height| height.fix).collect()
}

fn can_follow(earlier: Height, later: Height) -> bool {
    if later.metres == 0.0 && earlier.metres > ZERO_MEANS_NONE_M {
        return false;
    }
    let is_possible =
        |leg: Leg| leg.climb_m_s() < FASTEST_CLIMB_M_S && leg.sea_level_fall_m_s() < FASTEST_FALL_M_S;
    (later.metres - earlier.metres).abs() < WANDER_M || Leg::between(earlier, later).is_none_or(is_possible)
}
