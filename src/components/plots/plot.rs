//! A plot in SVG, so that it takes the theme's colours, grows with the type, and prints.

use std::fmt::Write;
use std::ops::Range;

use yew::prelude::*;

/// The drawing's own width and height. The page stretches it to fit.
const SIZE: f64 = 10_000.0;

/// A name with its unit, and the values shown.
#[derive(Clone, PartialEq)]
pub struct Axis(pub &'static str, pub Range<f64>);

impl Axis {
    fn share(&self, value: f64) -> f64 {
        (value - self.1.start) / (self.1.end - self.1.start)
    }
}

#[derive(Clone, PartialEq)]
pub struct Line {
    /// Classes from `styles/plot.css`. With `dots`, the points are not joined.
    class: &'static str,
    name: Option<&'static str>,
    strokes: Vec<Vec<(f64, f64)>>,
}

impl Line {
    pub fn new(class: &'static str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::broken(class, [points])
    }

    /// A line in several strokes.
    pub fn broken<S: IntoIterator<Item = (f64, f64)>>(
        class: &'static str,
        strokes: impl IntoIterator<Item = S>,
    ) -> Self {
        Self { class, name: None, strokes: strokes.into_iter().map(Vec::from_iter).collect() }
    }

    /// Puts it in the legend.
    pub fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    fn path(&self, x: &Axis, y: &Axis) -> String {
        let dots = self.class.contains("dots");
        let mut path = String::new();
        for (i, point) in self.strokes.iter().flat_map(|stroke| stroke.iter().enumerate()) {
            let [across, down] =
                [x.share(point.0), 1.0 - y.share(point.1)].map(|at| (at.clamp(-9.0, 9.0) * SIZE) as i32);
            let pen = if i == 0 || dots { 'M' } else { 'L' };
            let dot = if dots { "h0" } else { "" };
            write!(path, "{pen}{across} {down}{dot}").ok();
        }
        path
    }
}

/// At most about `most` round values within a range, with their labels.
pub fn ticks(range: &Range<f64>, most: u8) -> impl Iterator<Item = (f64, String)> + use<> {
    let least_step = ((range.end - range.start) / f64::from(most)).max(1e-9);
    let decade = 10f64.powf(least_step.log10().floor());
    let step = [1.0, 2.0, 5.0].map(|m| m * decade).into_iter().find(|&step| step >= least_step);
    let step = step.unwrap_or(10.0 * decade);
    let decimals = (-step.log10() - 1e-6).ceil().max(0.0) as usize;
    let numbers = (range.start / step - 1e-6).ceil() as i64..=(range.end / step + 1e-6).floor() as i64;
    numbers.map(move |n| (n as f64 * step, format!("{:.decimals$}", n as f64 * step).replace('-', "−")))
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub title: AttrValue,
    /// What it shows, in words. Everyone sees it, and it stands in for the picture.
    pub finding: AttrValue,
    pub x: Axis,
    pub y: Axis,
    pub lines: Vec<Line>,
    /// The values to mark up the side, where round ones would mislead.
    #[prop_or_default]
    pub rows: Option<Vec<f64>>,
    /// Gives both axes one scale, as lengths and angles need.
    #[prop_or_default]
    pub is_to_scale: bool,
    #[prop_or_default]
    pub class: Classes,
}

#[component]
pub fn Plot(Props { title, finding, x, y, lines, rows, is_to_scale, class }: &Props) -> Html {
    let [across, up] = [(x, 7), (y, 5)].map(|(axis, most)| ticks(&axis.1, most).collect::<Vec<_>>());
    let up = rows.as_ref().map_or(up, |rows| rows.iter().map(|&row| (row, row.to_string())).collect());
    let verticals = across.iter().map(|&(at, _)| [(at, y.1.start), (at, y.1.end)]);
    let grid =
        Line::broken("grid", verticals.chain(up.iter().map(|&(at, _)| [(x.1.start, at), (x.1.end, at)])));
    let labels = |axis: &Axis, side: &str, ticks: &[(f64, String)]| -> Html {
        let label = |(at, text): &(f64, String)| {
            html! { <span ~style={format!("{side}: {:.2}%", 100.0 * axis.share(*at))}>{ text }</span> }
        };
        ticks.iter().map(label).collect()
    };
    let shape =
        is_to_scale.then(|| format!("--aspect: {:.4}", (x.1.end - x.1.start) / (y.1.end - y.1.start)));
    html! {
        <figure
            class={classes!("plot", class.clone(), is_to_scale.then_some("to-scale"))}
            ~style={shape.unwrap_or_default()}
        >
            <figcaption>
                <strong>{ title }</strong>
                for line in lines.iter().filter(|line| line.name.is_some()) {
                    <span class="key">
                        <svg aria-hidden="true">
                            <line class={line.class} x1="10%" x2="90%" y1="50%" y2="50%" />
                        </svg>
                        { line.name }
                    </span>
                }
            </figcaption>
            <span class="y-name" aria-hidden="true">{ y.0 }</span>
            <div class="y" aria-hidden="true">{ labels(y, "bottom", &up) }</div>
            <svg
                role="img"
                aria-label={title}
                viewBox={format!("0 0 {SIZE} {SIZE}")}
                preserveAspectRatio="none"
            >
                for line in [&grid].into_iter().chain(lines) { <path class={line.class} d={line.path(x, y)} /> }
            </svg>
            <div class="x" aria-hidden="true">{ labels(x, "left", &across) }</div>
            <span class="x-name" aria-hidden="true">{ x.0 }</span>
            <p>{ finding }</p>
        </figure>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_have_the_decimals_they_need() {
        let labels = |range, most| ticks(&range, most).map(|(_, label)| label).collect::<Vec<_>>().join(" ");
        assert_eq!(labels(-1.0..1.0, 5), "−1.0 −0.5 0.0 0.5 1.0");
        assert_eq!(labels(130.0..770.0, 7), "200 300 400 500 600 700");
        assert_eq!(labels(301.13..301.52, 4), "301.2 301.3 301.4 301.5");
    }
}
