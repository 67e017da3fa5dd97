//! `/HC/150^200/0980>090&030%040`: a tropical storm's winds, pressure and size.

use core::fmt;

use crate::aprs::KNOT_KMH;
use crate::aprs::reader::digits;

/// A tropical storm. Senders leave out what they do not know.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Storm {
    /// `hurricane`, `tropical storm` or `tropical depression`.
    pub kind: &'static str,
    pub wind_kmh: Option<f64>,
    pub gust_kmh: Option<f64>,
    pub pressure_hpa: Option<f64>,
    pub hurricane_radius_km: Option<f64>,
    pub storm_radius_km: Option<f64>,
    pub gale_radius_km: Option<f64>,
}

impl Storm {
    pub(super) fn parse(comment: &[u8]) -> Option<(usize, Self)> {
        let kind = match comment.first_chunk()? {
            b"/HC/" => "hurricane",
            b"/TS/" => "tropical storm",
            b"/TD/" => "tropical depression",
            _ => return None,
        };
        let mut len = 3;
        // A knot is a nautical mile an hour, so one factor serves both.
        let mut field = |mark: u8, width: usize, unit: f64| {
            let sent = comment[len..].strip_prefix(&[mark])?.get(..width)?;
            sent.iter().all(|c| matches!(c, b'0'..=b'9' | b'.' | b' ')).then(|| len += 1 + width)?;
            digits(sent).map(|number| f64::from(number) * unit)
        };
        let storm = Self {
            kind,
            wind_kmh: field(b'/', 3, KNOT_KMH),
            gust_kmh: field(b'^', 3, KNOT_KMH),
            pressure_hpa: field(b'/', 4, 1.0),
            hurricane_radius_km: field(b'>', 3, KNOT_KMH),
            storm_radius_km: field(b'&', 3, KNOT_KMH),
            gale_radius_km: field(b'%', 3, KNOT_KMH),
        };
        (len > 3).then_some((len, storm))
    }
}

impl fmt::Display for Storm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {}", self.kind)?;
        self.wind_kmh.map_or(Ok(()), |kmh| write!(f, " with winds of {:.0} knots", kmh / KNOT_KMH))?;
        self.pressure_hpa.map_or(Ok(()), |hpa| write!(f, " at {hpa} hPa"))
    }
}
