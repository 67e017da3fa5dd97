//! The polar plot of direct range.

use aprs_log::{Reception, Unit, Units};
use yew::prelude::*;

use super::periods::Column;
use crate::components::plots::ticks;

/// Of the outer ring, in the drawing's units.
const RADIUS: f64 = 100.0;
const SECTOR_DEG: f64 = 360.0 / Reception::SECTORS as f64;
/// One balloon, or one wrong position, would shrink the rest to nothing. So the scale ends at most this many times
/// as far as the median wedge.
const MOST_OVER_MEDIAN: f64 = 4.0;

/// Across and down from the middle.
fn at(bearing_deg: f64, radius: f64) -> [String; 2] {
    let (east, north) = bearing_deg.to_radians().sin_cos();
    [radius * east, -radius * north].map(|units| format!("{units:.1}"))
}

fn wedge(sector: usize, radius: f64) -> String {
    let [start, end] = [-0.5, 0.5].map(|half| at((sector as f64 + half) * SECTOR_DEG, radius).join(" "));
    format!("M0 0L{start}A{radius:.1} {radius:.1} 0 0 1 {end}Z")
}

/// At least one column has a range.
pub fn view(columns: &[Column], units: Units) -> Html {
    let distance = |km| Unit::Kilometre.convert(km, units);
    let mut ranges: Vec<_> =
        columns.iter().flat_map(|it| it.report.range_km).flatten().map(distance).collect();
    ranges.sort_by(f64::total_cmp);
    let limit = MOST_OVER_MEDIAN * ranges[ranges.len() / 2];
    let farthest = ranges.iter().copied().rfind(|&range| range <= limit).unwrap_or(limit);
    let edge = (1.1 * farthest).max(1.0);
    let has_cut_wedge = ranges.iter().any(|&range| range > edge);
    let symbol = Unit::Kilometre.symbol(units);

    let wedges = |column: &Column| {
        let wedge = |(sector, km): (usize, Option<f64>)| {
            let km = km?;
            let about = format!(
                "{} {:.0}°: {}",
                column.name,
                sector as f64 * SECTOR_DEG,
                Unit::Kilometre.show(km, units)
            );
            let is_cut = distance(km) > edge;
            Some(html! {
                <path
                    class={classes!(column.class, is_cut.then_some("cut"))}
                    d={wedge(sector, RADIUS * (distance(km) / edge).min(1.0))}
                >
                    <title>{ about.trim() }</title>
                </path>
            })
        };
        column.report.range_km.into_iter().enumerate().filter_map(wedge).collect::<Html>()
    };
    let rings: Vec<_> =
        ticks(&(0.0..edge), 5).skip(1).map(|(range, label)| (RADIUS * range / edge, label)).collect();
    html! {
        <figure class="polar">
            <svg role="img" aria-label="Direct range by bearing" viewBox="-116 -116 232 232">
                <circle class="face" r={RADIUS.to_string()} />
                for (radius, _) in &rings { <circle r={format!("{radius:.1}")} /> }
                for (number, name) in (0..).zip(["N", "NE", "E", "SE", "S", "SW", "W", "NW"]) {
                    { spoke(45.0 * f64::from(number), name) }
                }
                { for columns.iter().rev().map(wedges) }
                for (radius, label) in &rings {
                    <text class="ring" y={format!("{radius:.1}")}>{ format!("{label} {symbol}") }</text>
                }
            </svg>
            <figcaption class="hint">
                for column in columns.iter().filter(|column| !column.name.is_empty()) {
                    <span class={classes!("swatch", column.class)}>{ column.name }</span>
                }
                { "Each wedge reaches the farthest station heard directly that way. An empty one may only mean that \
                   nobody lives there." }
                if has_cut_wedge { { " A wedge with a dashed outline goes beyond the plot." } }
            </figcaption>
        </figure>
    }
}

fn spoke(bearing_deg: f64, name: &'static str) -> Html {
    let [x2, y2] = at(bearing_deg, RADIUS);
    let [x, y] = at(bearing_deg, RADIUS + 9.0);
    html!(<><line {x2} {y2} /><text {x} {y}>{ name }</text></>)
}
