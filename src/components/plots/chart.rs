//! One measurement over time.

use std::ops::Range;

use aprs_log::{Series, Units};
use aprs_packet::text::escape;
use gloo::utils::window;
use plotters::prelude::*;
use plotters_canvas::CanvasBackend;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use crate::platform::browser;

/// Both stand out on the light theme and on the dark one, so a change of theme needs no repainting.
const INK: RGBColor = RGBColor(120, 134, 148);
const LINE: RGBColor = RGBColor(24, 150, 170);
/// The widest that a digit of a label is, in CSS pixels.
const DIGIT_PX: f64 = 8.5;
/// Labels have two decimals, so a narrower axis would show only rounding.
const LEAST_MARGIN: f64 = 0.05;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub series: Series,
    pub units: Units,
}

#[component]
pub fn Chart(Props { series, units }: &Props) -> Html {
    let canvas = use_node_ref();
    let metric = series.metric_unit();
    let timed = series.points.iter().all(|(time, _)| time.is_some());
    let point = |(i, &(time, value)): (usize, &(Option<i64>, f64))| {
        (
            time.filter(|_| timed).map_or(i as f64 + 1.0, |ms| ms as f64),
            metric.map_or(value, |unit| unit.convert(value, *units)),
        )
    };
    let mut points: Vec<_> =
        series.points.iter().enumerate().map(point).filter(|(_, y)| y.abs() < 1e15).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let name = escape(series.name.as_bytes());
    let unit = metric.map_or_else(|| escape(series.unit.as_bytes()), |unit| unit.symbol(*units).into());
    let latest = points.last().map(|(_, value)| format!("{} {unit}", short(*value)));
    let values = extent(points.iter().map(|point| point.1));
    let description = format!(
        "{name}: {} values from {} to {} {unit}",
        points.len(),
        short(values.start),
        short(values.end)
    );
    let is_curve = points.len() > 1;
    use_effect_with((canvas.clone(), points), move |(canvas, points)| {
        canvas.cast().and_then(|canvas| draw(canvas, points, timed));
    });
    html! {
        <figure class="chart">
            <figcaption><strong>{ name }</strong><span>{ latest }</span></figcaption>
            if is_curve { <canvas ref={canvas} role="img" aria-label={description} /> }
        </figure>
    }
}

fn short(value: f64) -> String {
    let parts = if value.abs() < 100.0 { 100.0 } else { 10.0 };
    ((value * parts).round() / parts + 0.0).to_string()
}

fn extent(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    values.clone().fold(f64::INFINITY, f64::min)..values.fold(f64::NEG_INFINITY, f64::max)
}

fn padded(range: Range<f64>) -> Range<f64> {
    let margin = if range.is_empty() { 1.0 } else { LEAST_MARGIN.max((range.end - range.start) / 20.0) };
    range.start - margin..range.end + margin
}

fn draw(canvas: HtmlCanvasElement, points: &[(f64, f64)], timed: bool) -> Option<()> {
    super::canvas::fit(&canvas);
    // Setting the width clears the canvas.
    canvas.set_width(canvas.width());
    let px = |css: f64| (css * window().device_pixel_ratio()) as u32;
    let area = CanvasBackend::with_canvas_object(canvas)?.into_drawing_area();
    let across = padded(extent(points.iter().map(|p| p.0)));
    let up = padded(extent(points.iter().map(|p| p.1)));
    let spans_days = across.end - across.start > 86_400_000.0;
    let label = |x: &f64| match timed {
        true if spans_days => browser::date_and_time(*x as i64).get(5..16).unwrap_or_default().into(),
        true => browser::clock(*x as i64)[..5].into(),
        false => format!("#{}", short(*x)),
    };
    let mut builder = ChartBuilder::on(&area);
    // A label has at most two decimals more than the whole part of the longer end.
    let decimals_len = if up.end - up.start < 20.0 { 3 } else { 0 };
    let y_label_len =
        [up.start, up.end].map(|end| format!("{end:.0}").len()).into_iter().max()? + decimals_len;
    let half_x_label_len = if spans_days { 5.0 } else { 2.5 };
    builder.margin(px(6.0)).margin_right(px(half_x_label_len * DIGIT_PX)).x_label_area_size(px(18.0));
    builder.y_label_area_size(px(12.0 + DIGIT_PX * (y_label_len as f64).max(half_x_label_len)));
    let mut chart = builder.build_cartesian_2d(across, up).ok()?;
    let mut mesh = chart.configure_mesh();
    mesh.x_labels(if spans_days { 3 } else { 5 })
        .y_labels(5)
        .max_light_lines(0)
        .bold_line_style(INK.mix(0.2))
        .axis_style(INK);
    mesh.label_style(("sans-serif", px(13.0)).into_font().color(&INK));
    mesh.x_label_formatter(&label).y_label_formatter(&|y| short(*y)).draw().ok()?;
    chart.draw_series(LineSeries::new(points.iter().copied(), LINE.stroke_width(px(2.0)))).ok().map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_steady_value_is_not_magnified_until_its_rounding_shows() {
        let axis = padded(4.999..5.004);
        assert!(axis.end - axis.start > 0.1 && axis.contains(&5.0), "{axis:?}");
    }
}
