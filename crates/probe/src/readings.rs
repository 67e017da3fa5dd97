//! A checkup's measurements as the rows of a table.

use std::cmp::Ordering;

use aprs_modem::Mode;
use serde::{Deserialize, Serialize};

use crate::checkup::Checkup;
use crate::finding::Finding;
use crate::measure::MAX_SNR_DB;
use crate::quantity::Quantity;

/// What stands in the way of a measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Obstacle {
    /// A loudspeaker and a room change it.
    NeedsCable,
    /// Audio does not show it.
    NeedsIq,
    /// Another fault of the signal hides it.
    Hidden,
}

/// One row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// What it is of.
    pub quantity: Quantity,
    /// In the quantity's unit.
    pub value: Option<f32>,
    /// Why there is no value, or why the value is not the transmitter's own.
    pub obstacle: Option<Obstacle>,
    /// Whether the checkup has a finding about it.
    pub is_out_of_range: bool,
    mode: Mode,
}

/// How a reading compares with the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trend {
    /// It is nearer to its good range, or has come into that.
    Better,
    /// It is further from its good range, or has left that.
    Worse,
}

impl Reading {
    /// How far it has moved since an earlier reading, in words, and whether that has helped. `None` if it is the same
    /// to within the accuracy of the measurement.
    pub fn change_since(&self, earlier: &Self) -> Option<(String, Option<Trend>)> {
        let change = self.value? - earlier.value?;
        let trend = match self.excess()?.total_cmp(&earlier.excess()?) {
            Ordering::Less => Some(Trend::Better),
            Ordering::Greater => Some(Trend::Worse),
            Ordering::Equal => None,
        };
        let text = self.quantity.format(change, true).replace("dBFS", "dB");
        (change.abs() >= self.quantity.accuracy()).then_some((text, trend))
    }

    /// Its value with the unit, or why there is none.
    pub fn text(&self) -> String {
        match (self.value, self.obstacle) {
            (Some(MAX_SNR_DB), _) if self.quantity == Quantity::SignalToNoise => {
                format!("over {MAX_SNR_DB} dB")
            }
            (Some(value), _) => self.quantity.format(value, false),
            (None, Some(Obstacle::NeedsCable)) => "needs a cable".into(),
            (None, Some(Obstacle::NeedsIq)) => "unknown from audio".into(),
            (None, _) => "cannot tell".into(),
        }
    }

    /// Its good range in words.
    pub fn should_be(&self) -> String {
        self.quantity.should_be(self.mode)
    }

    /// How far it is outside its good range, or zero.
    pub fn excess(&self) -> Option<f32> {
        let [low, high] = self.quantity.range(self.mode);
        self.value.map(|value| (low - value).max(value - high).max(0.0))
    }
}

impl Checkup {
    /// A row for each quantity that its mode has.
    pub fn readings(&self) -> Vec<Reading> {
        let has_tones = self.mode.tones().is_some();
        let is_of_iq = self.carrier_offset_hz.is_some();
        let applies = |quantity: &Quantity| match quantity {
            Quantity::Twist
            | Quantity::Mark
            | Quantity::Space
            | Quantity::Distortion
            | Quantity::Deviation => has_tones,
            // The level of an FM demodulator's audio is only the deviation again.
            Quantity::Level => !is_of_iq,
            Quantity::CarrierOffset => is_of_iq,
            _ => true,
        };
        Quantity::ALL.iter().copied().filter(applies).map(|quantity| self.reading(quantity)).collect()
    }

    fn reading(&self, quantity: Quantity) -> Reading {
        let measured = self.measured;
        let value = match quantity {
            Quantity::Level => measured.map(|it| it.level_dbfs),
            Quantity::Twist => measured.map(|it| it.twist_db),
            Quantity::Mark => measured.map(|it| it.tones[0]),
            Quantity::Space => measured.map(|it| it.tones[1]),
            Quantity::Baud => measured.map(|it| it.baud),
            Quantity::Preamble => measured.map(|it| it.preamble_ms),
            Quantity::SignalToNoise => measured.map(|it| it.snr_db),
            Quantity::Distortion => self.distortion_percent,
            Quantity::Deviation => self.deviation_hz,
            Quantity::CarrierOffset => self.carrier_offset_hz,
        };
        let mut reading =
            Reading { quantity, value, obstacle: None, is_out_of_range: false, mode: self.mode };
        let has_finding = self.findings.iter().any(|finding| finding.quantities().contains(&quantity));
        let is_outside = reading.excess().is_some_and(|excess| excess > 0.0);
        reading.is_out_of_range = has_finding && is_outside;
        reading.obstacle = match quantity {
            Quantity::Deviation if value.is_none() => Some(Obstacle::NeedsIq),
            Quantity::Twist | Quantity::Distortion if self.is_through_room => Some(Obstacle::NeedsCable),
            Quantity::Preamble if self.is_through_room && is_outside && !has_finding => {
                Some(Obstacle::NeedsCable)
            }
            // It reads as out of range, but the diagnosis does not believe that.
            _ if value.is_none() || is_outside && !has_finding => Some(Obstacle::Hidden),
            _ => None,
        };
        // Signal to noise is shown whatever lowers it, unless that is the FM receiver's own filter.
        let is_overdriven =
            self.findings.iter().any(|finding| matches!(finding, Finding::HighDeviation { .. }));
        if quantity == Quantity::SignalToNoise && value.is_some() && !is_overdriven {
            reading.obstacle = None;
            reading.is_out_of_range = is_outside;
        }
        reading.value = value.filter(|_| reading.obstacle.is_none());
        reading
    }
}
