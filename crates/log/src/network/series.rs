//! What a station has measured: altitude, weather and telemetry.

use aprs_packet::aprs::{Definition, Quantity, Telemetry, Weather};

use super::report::{Order, Report};
use crate::{Fix, Unit, Units};

const ANALOG_CHANNELS: usize = 5;
/// Five analog channels, and then eight bits.
const ALL_CHANNELS: usize = 13;

/// One measurement over time.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// What is measured.
    pub name: String,
    /// Its unit: metric, unless the station chose it.
    pub unit: String,
    /// Whether the station chose the unit, in which case it is not to be converted.
    pub own_unit: bool,
    /// When each value arrived, if known, and the value.
    pub points: Vec<(Option<i64>, f64)>,
}

impl Series {
    /// Its unit, unless the station chose that.
    pub fn metric_unit(&self) -> Option<Unit> {
        Unit::with_symbol(&self.unit).filter(|_| !self.own_unit)
    }

    fn metric(name: &str, unit: Unit, points: impl Iterator<Item = (Option<i64>, f64)>) -> Self {
        let unit = unit.symbol(Units::Metric).into();
        Self { name: name.into(), unit, own_unit: false, points: points.collect() }
    }
}

/// The value that was sent last.
#[derive(Clone, Debug, Default)]
struct Latest<T> {
    value: T,
    order: Option<Order>,
}

impl<T> Latest<T> {
    fn offer(&mut self, value: T, order: Order) {
        if Some(order) >= self.order {
            *self = Self { value, order: Some(order) };
        }
    }
}

/// What a station's telemetry means.
#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    names: Latest<Vec<String>>,
    units: Latest<Vec<String>>,
    equations: Latest<Vec<[f64; 3]>>,
    bit_sense: Latest<Option<u8>>,
}

impl Definitions {
    pub fn add(&mut self, definition: &Definition, order: Order) {
        match definition {
            Definition::Names(names) => self.names.offer(names.clone(), order),
            Definition::Units(units) => self.units.offer(units.clone(), order),
            Definition::Equations(equations) => self.equations.offer(equations.clone(), order),
            Definition::Bits(sense, _) => self.bit_sense.offer(Some(*sense), order),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Measurements {
    weather: Vec<(Option<i64>, Weather)>,
    telemetry: Vec<(Option<i64>, Telemetry)>,
    definitions: Definitions,
}

impl Measurements {
    pub fn new(definitions: Definitions) -> Self {
        Self { definitions, ..Self::default() }
    }

    pub fn add(&mut self, report: &Report) {
        if let Some(weather) = report.weather.as_deref() {
            self.weather.push((report.time_ms, weather.clone()));
        }
        if let Some(telemetry) = report.telemetry.as_deref()
            && self.telemetry.last().is_none_or(|(_, last)| last != telemetry)
        {
            self.telemetry.push((report.time_ms, telemetry.clone()));
        }
    }

    pub fn has_weather(&self) -> bool {
        !self.weather.is_empty()
    }

    pub fn series(&self, fixes: Vec<&Fix>) -> Vec<Series> {
        let with_altitude: Vec<_> = fixes.into_iter().filter(|fix| fix.altitude_m.is_some()).collect();
        let altitudes = with_altitude.iter().filter_map(|fix| Some((fix.sent_ms(), fix.altitude_m?)));
        let climbs = with_altitude
            .windows(2)
            .filter_map(|pair| Some((pair[1].sent_ms(), pair[1].climb_m_s_since(pair[0])?)));
        let mut all = vec![
            Series::metric("Altitude", Unit::Metre, altitudes),
            Series::metric("Climb rate", Unit::MetrePerSecond, climbs),
        ];
        all.extend(Quantity::ALL.map(|quantity| {
            let points =
                self.weather.iter().filter_map(|(time, weather)| Some((*time, weather.get(quantity)?)));
            Series::metric(quantity.name(), Unit::of(quantity), points)
        }));
        let channel_count = self.definitions.names.value.len().clamp(ANALOG_CHANNELS, ALL_CHANNELS);
        all.extend((0..channel_count).map(|channel| self.channel(channel)));
        all.retain(|series| !series.points.is_empty());
        all
    }

    fn channel(&self, channel: usize) -> Series {
        let Definitions { names, units, equations, bit_sense } = &self.definitions;
        let [a, b, c] = equations.value.get(channel).copied().unwrap_or([0.0, 1.0, 0.0]);
        let value = |report: &Telemetry| match report.values.get(channel) {
            Some(raw) => raw.map(|x| (a * x + b) * x + c),
            None => {
                let active_bits = !(report.bits? ^ bit_sense.value.unwrap_or(0xFF));
                Some(f64::from(active_bits >> (ALL_CHANNELS - 1 - channel) & 1))
            }
        };
        let name = names.value.get(channel).filter(|name| !name.is_empty()).cloned();
        Series {
            name: name.unwrap_or_else(|| format!("Channel {}", channel + 1)),
            unit: units.value.get(channel).cloned().unwrap_or_default(),
            own_unit: true,
            points: self
                .telemetry
                .iter()
                .filter_map(|(time, report)| Some((*time, value(report)?)))
                .collect(),
        }
    }
}
