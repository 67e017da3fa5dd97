//! Where a balloon will land. It comes down through the winds that carried it on the way up.

use std::ops::RangeInclusive;

use aprs_packet::aprs::Coordinates;

use super::atmosphere::{root_density, wind_share};
use super::legs::{self, Leg};
use super::phase::{Flight, LEAST_FALL_M_S, NoLanding, Phase};
use crate::kind::BALLOON;
use crate::{Fix, HeardStation, StationKind};

const STEP_M: f64 = 100.0;
/// How wrong a guess at the wind above the balloon may be.
const GUESSED_WIND_ERROR_M_S: f64 = 12.0;

/// What a rising balloon's track cannot tell.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assumptions {
    /// The altitude at which it will burst.
    pub burst_m: f64,
    /// How fast it will fall at sea level.
    pub fall_m_s: f64,
}

impl Default for Assumptions {
    /// A typical latex balloon and parachute.
    fn default() -> Self {
        Self { burst_m: 30_000.0, fall_m_s: 5.0 }
    }
}

impl Assumptions {
    /// A prediction keeps the burst within these.
    pub const BURST_M: RangeInclusive<f64> = 1000.0..=50_000.0;
    /// A prediction keeps the rate of fall within these.
    pub const FALL_M_S: RangeInclusive<f64> = LEAST_FALL_M_S..=30.0;

    /// A balloon that is above its burst altitude is taken to burst at once.
    fn for_balloon_at(self, metres: f64) -> Self {
        let within = |value: f64, range: RangeInclusive<f64>| value.max(*range.start()).min(*range.end());
        Self {
            burst_m: within(self.burst_m, Self::BURST_M).max(metres),
            fall_m_s: within(self.fall_m_s, Self::FALL_M_S),
        }
    }
}

/// A prediction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Landing {
    /// From the last fix to the ground.
    pub path: Vec<Coordinates>,
    /// The end of that path.
    pub place: Coordinates,
    /// From the last fix.
    pub seconds: f64,
    /// In milliseconds since 1970, if the last fix has a time.
    pub time_ms: Option<i64>,
    /// How far out it may be. A rule of thumb: winds change, and a parachute does not fall evenly.
    pub radius_km: f64,
    /// What was assumed, for a balloon that is still rising.
    pub assumed: Option<Assumptions>,
}

impl Landing {
    /// `None` unless the track rose like a balloon and is now falling. See also [`forecast`](Self::forecast).
    pub fn predict(track: &[Fix]) -> Option<Self> {
        let landing = Self::of(&Flight::of(track, false).ok()?, Assumptions::default());
        landing.assumed.is_none().then_some(landing)
    }

    /// Where a rising or falling balloon will land, or why that cannot be said.
    pub fn forecast(station: &HeardStation, assumptions: Assumptions) -> Result<Self, NoLanding> {
        let has_balloon_symbol = station.symbol == Some(BALLOON);
        // Trackers that are meant for balloons are also set to the rocket, which has the balloon's code.
        if station.kind() == StationKind::Airborne && station.symbol.is_some_and(|it| it.code != BALLOON.code)
        {
            return Err(NoLanding::Aircraft);
        }
        Ok(Self::of(&Flight::of(&station.track, has_balloon_symbol)?, assumptions))
    }

    fn of(flight: &Flight, assumptions: Assumptions) -> Self {
        let mut drift = Drift::starting_at(flight);
        let mut assumed = None;
        let sea_level_m_s = match flight.phase {
            Phase::Falling { sea_level_m_s } => sea_level_m_s,
            Phase::Rising { climb_m_s } => {
                let assumed = assumed.insert(assumptions.for_balloon_at(flight.last.metres));
                drift.travel_to(assumed.burst_m, |_| climb_m_s);
                assumed.fall_m_s
            }
        };
        drift.travel_to(flight.ground_m, |metres| sea_level_m_s / root_density(metres));
        let Drift { path, place, seconds, km, guessed_seconds, .. } = drift;
        let radius_km =
            0.5 + 0.15 * km + 0.0005 * seconds + GUESSED_WIND_ERROR_M_S * guessed_seconds / 1000.0;
        let time_ms = flight.last.fix.sent_ms().map(|ms| ms.saturating_add((1000.0 * seconds) as i64));
        Self { path, place, seconds, time_ms, radius_km, assumed }
    }
}

/// A balloon that is carried forward in small steps of height.
struct Drift<'a> {
    ascent: &'a [Leg],
    metres: f64,
    place: Coordinates,
    path: Vec<Coordinates>,
    seconds: f64,
    km: f64,
    /// Spent above the heights at which the wind is known.
    guessed_seconds: f64,
}

impl<'a> Drift<'a> {
    fn starting_at(flight: &'a Flight) -> Self {
        let place = flight.last.fix.coordinates;
        Self {
            ascent: &flight.ascent,
            metres: flight.last.metres,
            place,
            path: vec![place],
            seconds: 0.0,
            km: 0.0,
            guessed_seconds: 0.0,
        }
    }

    /// `vertical_m_s` gives the speed, up or down, at a height.
    fn travel_to(&mut self, target_m: f64, vertical_m_s: impl Fn(f64) -> f64) {
        let step_count = ((target_m - self.metres).abs() / STEP_M).ceil();
        let step_m = (target_m - self.metres) / step_count;
        let known_up_to_m = self.ascent.iter().map(|leg| leg.end_m).fold(f64::MIN, f64::max);
        for _ in 0..step_count as u32 {
            let middle_m = self.metres + step_m / 2.0;
            let seconds = step_m.abs() / vertical_m_s(middle_m);
            let Some(wind) = legs::nearest(self.ascent, middle_m) else { return };
            let mut km = wind.speed_m_s * seconds / 1000.0;
            if middle_m > known_up_to_m {
                km *= wind_share(middle_m) / wind_share(known_up_to_m);
                self.guessed_seconds += seconds;
            }
            self.metres += step_m;
            self.place = self.place.moved(km, wind.bearing_deg);
            self.path.push(self.place);
            self.seconds += seconds;
            self.km += km;
        }
    }
}
