//! APRS sends feet, knots and miles. Every value in this crate is metric.

/// Metres in a foot.
pub const FOOT_M: f64 = 0.3048;
/// Millimetres in an inch.
pub const INCH_MM: f64 = 25.4;
/// Kilometres an hour in a knot.
pub const KNOT_KMH: f64 = 1.852;
/// Kilometres in a mile.
pub const MILE_KM: f64 = 1.609_344;
