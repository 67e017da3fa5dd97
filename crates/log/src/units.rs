//! Metric values, shown as the user likes them.

use aprs_packet::aprs::{FOOT_M, INCH_MM, MILE_KM};
use serde::{Deserialize, Serialize};

/// A system of units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Units {
    /// Metres, kilometres and Celsius.
    #[default]
    Metric,
    /// Feet, miles and Fahrenheit.
    Imperial,
}

impl Units {
    /// The name of the unit that stands in for a metric one.
    pub fn name(self, metric: &str) -> &str {
        self.scale(metric).0
    }

    /// A metric value in this system.
    pub fn convert(self, value: f64, metric: &str) -> f64 {
        let (_, size, zero) = self.scale(metric);
        value / size + zero
    }

    /// A value of this system in metric.
    pub fn to_metric(self, value: f64, metric: &str) -> f64 {
        let (_, size, zero) = self.scale(metric);
        (value - zero) * size
    }

    /// A metric value as text in this system, with its unit.
    pub fn show(self, value: f64, metric: &str) -> String {
        let (value, unit) = (self.convert(value, metric), self.name(metric));
        let places = match unit {
            "in" | "inHg" => 2,
            "°C" | "mm" | "km" | "mi" | "m/s" => 1,
            _ => 0,
        };
        format!("{value:.places$}{}{unit}", if unit == "°" { "" } else { " " })
    }

    fn scale(self, metric: &str) -> (&str, f64, f64) {
        match (self, metric) {
            (Self::Imperial, "m") => ("ft", FOOT_M, 0.0),
            (Self::Imperial, "m/s") => ("ft/min", FOOT_M / 60.0, 0.0),
            (Self::Imperial, "km") => ("mi", MILE_KM, 0.0),
            (Self::Imperial, "km/h") => ("mph", MILE_KM, 0.0),
            (Self::Imperial, "mm") => ("in", INCH_MM, 0.0),
            (Self::Imperial, "hPa") => ("inHg", 33.863_886, 0.0),
            (Self::Imperial, "°C") => ("°F", 5.0 / 9.0, 32.0),
            _ => (metric, 1.0, 0.0),
        }
    }
}
