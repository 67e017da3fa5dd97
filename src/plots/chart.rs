//! One measurement over time.

use std::ops::Range;

use aprs_log::{Series, Units};
use aprs_packet::text::escape;
use yew::prelude::*;

use super::{Axis, Line, Plot};
use crate::browser;

const MINUTE_MS: f64 = 60_000.0;
const DAY_MS: f64 = 1440.0 * MINUTE_MS;
/// Round steps for a time axis.
const STEP_MINUTES: [f64; 10] = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 180.0, 360.0];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub series: Series,
    pub units: Units,
}

#[component]
pub fn Chart(Props { series, units }: &Props) -> Html {
    let units = if series.own_unit { Units::Metric } else { *units };
    let timed = series.points.iter().all(|(time, _)| time.is_some());
    let point = |(i, &(time, value)): (usize, &(Option<i64>, f64))| {
        (time.filter(|_| timed).map_or(i as f64 + 1.0, |ms| ms as f64), units.convert(value, &series.unit))
    };
    let mut points: Vec<_> =
        series.points.iter().enumerate().map(point).filter(|(_, y)| y.abs() < 1e15).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (name, unit) = (escape(series.name.as_bytes()), escape(units.name(&series.unit).as_bytes()));
    let Some((_, latest)) = points.last() else { return Html::default() };
    let title = format!("{name}: {} {unit}", short(*latest));
    if points.len() == 1 {
        return html!(<p><strong>{ title }</strong></p>);
    }
    let (across, values) = (padded(extent(points.iter().map(|p| p.0))), extent(points.iter().map(|p| p.1)));
    let finding =
        format!("{} values, from {} to {} {unit}.", points.len(), short(values.start), short(values.end));
    html! {
        <Plot class="chart" {title} {finding} x_ticks={timed.then(|| times(&across))} y={Axis("", padded(values))}
            x={Axis(if timed { "" } else { "Packet" }, across)} lines={vec![Line::new("accent", points)]} />
    }
}

/// A few round times, or dates if they are far apart.
fn times(span_ms: &Range<f64>) -> Vec<(f64, String)> {
    let least = (span_ms.end - span_ms.start) / 5.0;
    let step = STEP_MINUTES.map(|minutes| minutes * MINUTE_MS).into_iter().find(|&step| step >= least);
    let label = |ms: f64| match step {
        Some(_) => browser::clock(ms as i64)[..5].into(),
        None => browser::date(ms as i64),
    };
    let step = step.unwrap_or((2.0 * least / DAY_MS).ceil() * DAY_MS);
    let numbers = (span_ms.start / step).ceil() as i64..=(span_ms.end / step).floor() as i64;
    numbers.map(|n| (n as f64 * step, label(n as f64 * step))).collect()
}

fn short(value: f64) -> String {
    let parts = if value.abs() < 100.0 { 100.0 } else { 10.0 };
    ((value * parts).round() / parts + 0.0).to_string()
}

fn extent(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    values.clone().fold(f64::INFINITY, f64::min)..values.fold(f64::NEG_INFINITY, f64::max)
}

fn padded(range: Range<f64>) -> Range<f64> {
    let margin = if range.is_empty() { 1.0 } else { (range.end - range.start) / 20.0 };
    range.start - margin..range.end + margin
}
