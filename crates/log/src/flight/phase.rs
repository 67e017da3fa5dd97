//! Whether a track is a balloon's, and whether that is rising or falling.

use super::altitudes::Altitudes;
use super::legs::{self, Height, Leg};
use crate::Fix;

/// Less of a climb is a drive over a hill, unless the station's symbol is a balloon.
const LEAST_CLIMB_M: f64 = 2000.0;
const LEAST_CLIMB_AS_BALLOON_M: f64 = 300.0;
const LEAST_CLIMB_M_S: f64 = 1.0;
/// Less of a drop is a balloon that floats.
const LEAST_DROP_M: f64 = 500.0;
pub(super) const LEAST_FALL_M_S: f64 = 2.0;
/// No flight starts higher, so a first fix above it was made on the way up.
const HIGHEST_GROUND_M: f64 = 3000.0;
/// Nobody launches in such a wind near the ground, and the wind at one height changes by less in a flight.
const UNDER_POWER_M_S: f64 = 35.0;
/// A balloon that has climbed from the ground after so long a silence is on a new flight.
const BETWEEN_FLIGHTS_S: f64 = 3.0 * 3600.0;
/// The last legs, from which a rate of climb or of fall is taken.
const LEGS_TIMED: usize = 5;

/// Why no landing is predicted. Each message is a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes it")]
pub enum NoLanding {
    #[error("Neither its symbol nor its track is a balloon's.")]
    NotABalloon,
    #[error("Its symbol is an aircraft's, which does not drift with the wind.")]
    Aircraft,
    #[error("It moves under its own power, not with the wind.")]
    UnderPower,
    #[error("It has sent fewer than two altitudes.")]
    TooFewAltitudes,
    #[error("Its packets have no times, so its speed is not known.")]
    NoTimes,
    #[error("It has not climbed far enough to show the wind.")]
    NotLaunched,
    #[error("Too little of its ascent was heard to show the wind.")]
    AscentUnheard,
    #[error("Its latest altitude does not fit the others. Wait for the next packet.")]
    DoubtfulAltitude,
    #[error("One low altitude may be a burst or a GPS error. The next packet will tell.")]
    UnconfirmedFall,
    #[error("It is floating, and neither climbs nor falls.")]
    Floating,
    #[error("It has stopped falling, and seems to have landed.")]
    Landed,
}

pub(super) enum Phase {
    Rising { climb_m_s: f64 },
    Falling { sea_level_m_s: f64 },
}

/// The latest flight of a track.
pub(super) struct Flight<'a> {
    pub phase: Phase,
    pub last: Height<'a>,
    pub ground_m: f64,
    /// The legs that show the wind at each height. There is at least one.
    pub ascent: Vec<Leg>,
}

impl<'a> Flight<'a> {
    pub fn of(track: &'a [Fix], has_balloon_symbol: bool) -> Result<Self, NoLanding> {
        let Altitudes { believed: heights, is_latest_doubted } = Altitudes::of(track);
        // A car or a house is owed no finer reason.
        let if_balloon = |reason| if has_balloon_symbol { reason } else { NoLanding::NotABalloon };
        let [_, .., last] = heights[..] else { return Err(if_balloon(NoLanding::TooFewAltitudes)) };
        let (launch, top) = launch_and_top(&heights);
        let since_launch = Leg::all(&heights[launch.min(heights.len() - 2)..]);
        let descent = Leg::all(&heights[top..]);
        let mut ascent = Leg::all(&heights[launch..=top]);
        ascent.retain(|leg| leg.climb_m_s() > 0.0);
        let launch_m = heights[launch].metres;
        let climbed_m = heights[top].metres - launch_m;
        let dropped_m = heights[top].metres - last.metres;

        let Some(last_leg) = since_launch.last() else { return Err(if_balloon(NoLanding::NoTimes)) };
        let ascent_m_s = legs::mean(&ascent, Leg::climb_m_s).unwrap_or_default();
        if !has_balloon_symbol && (climbed_m < LEAST_CLIMB_M || ascent_m_s < LEAST_CLIMB_M_S) {
            return Err(NoLanding::NotABalloon);
        }
        if is_under_power(&ascent, &descent) {
            return Err(NoLanding::UnderPower);
        }
        let is_aloft = last.metres > HIGHEST_GROUND_M;
        let climb_m_s = median_climb_m_s(legs::latest(&since_launch, LEGS_TIMED));
        let is_dropping = last_leg.climb_m_s() < -LEAST_FALL_M_S;
        let was_dropping = matches!(descent[..], [.., before, _] if before.climb_m_s() < -LEAST_CLIMB_M_S);
        let phase = if is_dropping && was_dropping && dropped_m > LEAST_DROP_M {
            if climbed_m < LEAST_CLIMB_M {
                return Err(NoLanding::AscentUnheard);
            }
            // The first leg began before the burst.
            let fall_m_s = legs::mean(legs::latest(&descent[1..], LEGS_TIMED), Leg::sea_level_fall_m_s);
            Phase::Falling { sea_level_m_s: fall_m_s.unwrap_or_default().max(LEAST_FALL_M_S) }
        } else if is_latest_doubted {
            return Err(NoLanding::DoubtfulAltitude);
        } else if is_dropping && (is_aloft || climbed_m > LEAST_CLIMB_AS_BALLOON_M) {
            return Err(NoLanding::UnconfirmedFall);
        } else if climb_m_s > LEAST_CLIMB_M_S
            && climbed_m > LEAST_CLIMB_AS_BALLOON_M
            && dropped_m < LEAST_DROP_M
        {
            Phase::Rising { climb_m_s }
        } else if is_aloft {
            return Err(if climb_m_s > LEAST_CLIMB_M_S {
                NoLanding::AscentUnheard
            } else {
                NoLanding::Floating
            });
        } else {
            return Err(if dropped_m > LEAST_DROP_M { NoLanding::Landed } else { NoLanding::NotLaunched });
        };
        if ascent.is_empty() {
            return Err(NoLanding::AscentUnheard);
        }
        let ground_m = if launch_m < HIGHEST_GROUND_M.min(last.metres) { launch_m.max(0.0) } else { 0.0 };
        Ok(Self { phase, last, ground_m, ascent })
    }
}

/// The wait on the ground before a launch is one long leg, which would spoil a mean.
fn median_climb_m_s(legs: &[Leg]) -> f64 {
    let mut rates: Vec<_> = legs.iter().map(Leg::climb_m_s).collect();
    rates.sort_by(f64::total_cmp);
    rates.get(rates.len() / 2).copied().unwrap_or_default()
}

/// A track can hold several flights. Searches backwards for the latest one's top, and then for its launch.
fn launch_and_top(heights: &[Height]) -> (usize, usize) {
    let mut top = heights.len() - 1;
    let mut launch = top;
    for (index, &Height { metres, .. }) in heights.iter().enumerate().rev() {
        let flying_m = heights[launch].metres + LEAST_CLIMB_M;
        let is_on_ground = heights[launch].metres < HIGHEST_GROUND_M;
        let has_climbed = heights[top].metres > heights[launch].metres + LEAST_CLIMB_AS_BALLOON_M;
        let rest_s = heights.get(index + 1).and_then(|next| next.fix.seconds_since(heights[index].fix));
        let is_earlier_flight = (metres > flying_m && heights[top].metres > flying_m)
            || (is_on_ground && has_climbed && metres > heights[top].metres)
            || (is_on_ground && has_climbed && rest_s > Some(BETWEEN_FLIGHTS_S));
        if is_earlier_flight {
            break;
        } else if metres > heights[top].metres {
            top = index;
            launch = index;
        } else if metres < heights[launch].metres {
            launch = index;
        }
    }
    (launch, top)
}

/// Whether it was too fast near the ground for any wind, or comes down another way than it drifted on the way up.
fn is_under_power(ascent: &[Leg], descent: &[Leg]) -> bool {
    let low: Vec<_> = ascent.iter().copied().filter(|leg| leg.end_m < HIGHEST_GROUND_M).collect();
    let shear_m_s = |leg: &Leg| {
        let wind = legs::nearest(ascent, leg.middle_m()).filter(|wind| wind.gap_to(leg.middle_m()) <= 0.0);
        wind.map_or(0.0, |wind| leg.shear_m_s(wind))
    };
    // One wrong position makes two fast legs, so most legs have to agree.
    let are_mostly_fast = |legs: &[Leg], speed_m_s: &dyn Fn(&Leg) -> f64| {
        let fast_count = legs.iter().filter(|leg| speed_m_s(leg) > UNDER_POWER_M_S).count();
        fast_count > 2 && 2 * fast_count > legs.len()
    };
    are_mostly_fast(&low, &|leg| leg.speed_m_s)
        || are_mostly_fast(legs::latest(descent, 4 * LEGS_TIMED), &shear_m_s)
}
