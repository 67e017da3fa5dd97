//! What is known of the air before a balloon has been through it.

const TROPOPAUSE_M: f64 = 11_000.0;
/// At middle latitudes the wind is strongest near the tropopause, and has mostly died away by this height.
const CALM_M: f64 = 20_000.0;
const CALM_SHARE: f64 = 0.25;

/// The square root of the air's density, as a share of that at sea level, in the standard atmosphere.
///
/// A parachute's speed goes as the inverse of this.
pub(super) fn root_density(metres: f64) -> f64 {
    let below = (1.0 - metres.min(TROPOPAUSE_M) / 44_331.0).powf(4.256);
    (below * (-(metres - TROPOPAUSE_M).max(0.0) / 6342.0).exp()).sqrt()
}

/// A guess at the wind's speed at a height, as a share of that below the tropopause.
pub(super) fn wind_share(metres: f64) -> f64 {
    let way_to_calm = ((metres - TROPOPAUSE_M) / (CALM_M - TROPOPAUSE_M)).clamp(0.0, 1.0);
    1.0 - way_to_calm * (1.0 - CALM_SHARE)
}
