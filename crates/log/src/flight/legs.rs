//! The steps of a flight, from one fix to the next.

use super::atmosphere::root_density;
use crate::Fix;

/// A fix that has an altitude.
#[derive(Clone, Copy)]
pub(super) struct Height<'a> {
    pub fix: &'a Fix,
    pub metres: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub start_m: f64,
    pub end_m: f64,
    pub seconds: f64,
    /// Over the ground, which for a balloon is the wind's.
    pub speed_m_s: f64,
    pub bearing_deg: f64,
}

impl Leg {
    /// `None` unless time is known to have passed.
    pub fn between(start: Height, end: Height) -> Option<Self> {
        let seconds = end.fix.seconds_since(start.fix).filter(|&seconds| seconds > 0.0)?;
        let (km, bearing_deg) = start.fix.coordinates.course_to(end.fix.coordinates);
        Some(Self {
            start_m: start.metres,
            end_m: end.metres,
            seconds,
            speed_m_s: 1000.0 * km / seconds,
            bearing_deg,
        })
    }

    pub fn all(heights: &[Height]) -> Vec<Self> {
        heights.windows(2).filter_map(|pair| Self::between(pair[0], pair[1])).collect()
    }

    pub fn middle_m(&self) -> f64 {
        self.start_m.midpoint(self.end_m)
    }

    pub fn climb_m_s(&self) -> f64 {
        (self.end_m - self.start_m) / self.seconds
    }

    /// How fast the same parachute would fall at sea level.
    pub fn sea_level_fall_m_s(&self) -> f64 {
        -self.climb_m_s() * root_density(self.middle_m())
    }

    /// How far a height is from those that a rising leg went through. It is negative among them.
    pub fn gap_to(&self, metres: f64) -> f64 {
        (self.start_m - metres).max(metres - self.end_m)
    }

    /// The size of the difference between two legs' velocities over the ground.
    pub fn shear_m_s(&self, other: &Self) -> f64 {
        let (sin, cos) = (self.bearing_deg - other.bearing_deg).to_radians().sin_cos();
        (self.speed_m_s * cos - other.speed_m_s).hypot(self.speed_m_s * sin)
    }
}

/// Some legs' mean of a quantity, with each weighted by its duration.
pub(super) fn mean(legs: &[Leg], quantity: impl Fn(&Leg) -> f64) -> Option<f64> {
    let seconds: f64 = legs.iter().map(|leg| leg.seconds).sum();
    (seconds > 0.0).then(|| legs.iter().map(|leg| quantity(leg) * leg.seconds).sum::<f64>() / seconds)
}

/// The last `count` legs, or all if there are fewer.
pub(super) fn latest(legs: &[Leg], count: usize) -> &[Leg] {
    &legs[legs.len().saturating_sub(count)..]
}

/// The leg of an ascent that is nearest to a height.
pub(super) fn nearest(ascent: &[Leg], metres: f64) -> Option<&Leg> {
    ascent.iter().min_by(|a, b| a.gap_to(metres).total_cmp(&b.gap_to(metres)))
}
