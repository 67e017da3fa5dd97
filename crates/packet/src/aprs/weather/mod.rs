//! Weather: `220/004g005t077r000h50b09900`, with or without a position, and raw Ultimeter data.

mod fields;
mod ultimeter;

use alloc::{collections::BTreeMap, format, string::String};
use core::ops::RangeInclusive;

pub(super) use ultimeter::parse_ultimeter;

use super::reader::{Kind, Reader};
use super::writer::{Refusal, Writer, quantise};
use super::{Format, INCH_MM, KNOT_KMH, MILE_KM, Payload, Position, Timestamp, extension};

/// Something that a weather station measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "`name` and `unit` describe each")]
pub enum Quantity {
    WindDirection,
    WindSpeed,
    Gust,
    Temperature,
    RainLastHour,
    RainLastDay,
    RainSinceMidnight,
    Humidity,
    Pressure,
    Luminosity,
    Snow,
}
use Quantity::*;

/// How a quantity is sent: a letter, then a whole number of steps.
struct Wire {
    letter: u8,
    name: &'static str,
    step: (f64, &'static str),
    steps: RangeInclusive<i32>,
    width: usize,
}

/// Fahrenheit's zero, in Celsius.
const ZERO_F: f64 = -160.0 / 9.0;

impl Quantity {
    /// All of them, in the order sent.
    pub const ALL: [Self; 11] = [
        WindDirection,
        WindSpeed,
        Gust,
        Temperature,
        RainLastHour,
        RainLastDay,
        RainSinceMidnight,
        Humidity,
        Pressure,
        Luminosity,
        Snow,
    ];

    /// What it is called.
    pub fn name(self) -> &'static str {
        self.wire().name
    }

    /// The metric unit of its values.
    pub fn unit(self) -> &'static str {
        self.wire().step.1
    }

    fn wire(self) -> Wire {
        const MPH: (f64, &str) = (MILE_KM, "km/h");
        const RAIN: (f64, &str) = (INCH_MM / 100.0, "mm");
        let (letter, name, step, steps, width) = match self {
            WindDirection => (b'c', "Wind direction", (1.0, "°"), 0..=360, 3),
            WindSpeed => (b's', "Wind speed", MPH, 0..=999, 3),
            Gust => (b'g', "Gust", MPH, 0..=999, 3),
            Temperature => (b't', "Temperature", (5.0 / 9.0, "°C"), -131..=967, 3),
            RainLastHour => (b'r', "Rain in the last hour", RAIN, 0..=999, 3),
            RainLastDay => (b'p', "Rain in 24 hours", RAIN, 0..=999, 3),
            RainSinceMidnight => (b'P', "Rain since midnight", RAIN, 0..=999, 3),
            Humidity => (b'h', "Humidity", (1.0, "%"), 1..=100, 2),
            Pressure => (b'b', "Pressure", (0.1, "hPa"), 0..=99_999, 5),
            Luminosity => (b'L', "Sunlight", (1.0, "W/m²"), 0..=1999, 3),
            Snow => (b's', "Snow in 24 hours", (INCH_MM, "mm"), 0..=999, 3),
        };
        Wire { letter, name, step, steps, width }
    }

    fn value_of(self, sent: f64) -> f64 {
        match self {
            Temperature => sent * self.wire().step.0 + ZERO_F,
            // Two digits cannot hold 100.
            Humidity if sent == 0.0 => 100.0,
            _ => sent * self.wire().step.0,
        }
    }
}

/// Some measurements, each in its quantity's metric unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weather(BTreeMap<Quantity, f64>);

impl FromIterator<(Quantity, f64)> for Weather {
    fn from_iter<T: IntoIterator<Item = (Quantity, f64)>>(values: T) -> Self {
        Self(values.into_iter().collect())
    }
}

impl Weather {
    /// One measurement, if it was made.
    pub fn get(&self, quantity: Quantity) -> Option<f64> {
        self.0.get(&quantity).copied()
    }

    /// The measurements that were made.
    pub fn iter(&self) -> impl Iterator<Item = (Quantity, f64)> {
        self.0.iter().map(|(&quantity, &value)| (quantity, value))
    }

    fn record(&mut self, reader: &mut Reader, len: usize, quantity: Quantity, value: Option<f64>) {
        self.0.extend(value.map(|value| (quantity, value)));
        reader.take(len, Kind::Measurement, quantity.name(), || {
            value.map_or("not measured".into(), |value| format!("{value:.1} {}", quantity.unit()))
        });
    }

    fn emit_value(&self, writer: &mut Writer, prefix: &str, quantity: Quantity) -> Result<(), Refusal> {
        let Wire { name, step, steps, width, .. } = quantity.wire();
        let Some(value) = self.get(quantity) else {
            writer.put(format_args!("{prefix}{}", ".".repeat(width)));
            return Ok(());
        };
        let count = quantise(name, value, step, steps)?;
        let (prefix, sent) = match quantity {
            Temperature => (prefix, count + 32),
            Humidity => (prefix, count % 100),
            Luminosity if count >= 1000 => ("l", count - 1000),
            _ => (prefix, count),
        };
        writer.put(format_args!("{prefix}{sent:0width$}"));
        Ok(())
    }

    /// `220/004`, in the place of course and speed and so in knots.
    pub(super) fn emit_wind(&self, writer: &mut Writer) -> Result<(), Refusal> {
        self.emit_value(writer, "", WindDirection)?;
        extension::emit_knots(writer, WindSpeed.name(), self.get(WindSpeed))
    }

    /// Gust and temperature are always written, as dots if need be.
    pub(super) fn emit_after_wind(&self, writer: &mut Writer) -> Result<(), Refusal> {
        let wanted = Quantity::ALL[2..].iter().filter(|&&q| q <= Temperature || self.get(q).is_some());
        wanted
            .into_iter()
            .try_for_each(|&q| self.emit_value(writer, &String::from(char::from(q.wire().letter)), q))
    }
}

/// After a weather symbol, what would be course and speed is the wind, still in knots.
pub(super) fn parse_in_position(reader: &mut Reader, position: &mut Position) {
    let (mut weather, unread) = (Weather::default(), reader.rest().len());
    let mut has_wind = position.format == Format::Compressed;
    let wind = [(WindDirection, position.course_deg.take()), (WindSpeed, position.speed_kmh.take())];
    weather.0.extend(wind.into_iter().filter_map(|(quantity, value)| Some((quantity, value?))));
    // Some stations write dashes for dots.
    let dotted = reader.rest().first_chunk::<7>().map(|wind| wind.map(|c| if c == b'-' { b'.' } else { c }));
    if let Some(sent) = dotted.and_then(|wind| extension::direction_and_speed(&wind)) {
        if reader.rest()[..7].contains(&b'-') {
            reader.warn("a wind that was not measured must be written as dots: .../...");
        }
        for ((len, quantity, step), sent) in
            [(3, WindDirection, 1.0), (4, WindSpeed, KNOT_KMH)].into_iter().zip(sent)
        {
            weather.record(reader, len, quantity, sent.map(|sent| f64::from(sent) * step));
        }
        has_wind = true;
    } else if reader.rest().starts_with(b"PHG") && reader.rest().get(10) == Some(&b'/') {
        reader.warn("the wind must come straight after the weather symbol; PHG there hides the weather from most stations");
    }
    weather.parse_fields(reader, has_wind);
    position.weather = Some(weather).filter(|weather| reader.rest().len() < unread || !weather.0.is_empty());
}

pub(super) fn parse_positionless(reader: &mut Reader) -> Payload {
    reader.data_type(1, "weather without a position");
    let (timestamp, mut weather) = (Timestamp::parse(reader, 8), Weather::default());
    weather.parse_fields(reader, false);
    Payload::Weather { timestamp, weather, comment: reader.text("Comment") }
}

pub(super) fn emit_positionless(
    writer: &mut Writer,
    time: Option<Timestamp>,
    weather: &Weather,
    comment: &str,
) -> Result<(), Refusal> {
    writer.put('_');
    time.ok_or(Refusal::new("time", "is required for weather without a position"))?.emit(writer, 8)?;
    weather.emit_value(writer, "c", WindDirection)?;
    weather.emit_value(writer, "s", WindSpeed)?;
    weather.emit_after_wind(writer)?;
    writer.put(if comment.is_empty() { "" } else { " " });
    writer.comment(comment)
}
