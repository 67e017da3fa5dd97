//! The small pictures of the contents.

use std::fmt::Write;

use yew::prelude::*;

const WIDTH: u32 = 240;
const HEIGHT: f64 = 72.0;

/// A curve over part of the width. Across is from 0 to 1, and `height` gives -1 to 1.
pub fn curve(class: &'static str, across: std::ops::Range<f64>, height: impl Fn(f64) -> f64) -> Html {
    let mut points = String::new();
    for x in (0..=2 * WIDTH).map(|step| f64::from(step) / f64::from(2 * WIDTH)) {
        if (across.start..=across.end).contains(&x) {
            write!(points, "{:.1},{:.1} ", x * f64::from(WIDTH), HEIGHT / 2.0 * (1.0 - 0.8 * height(x))).ok();
        }
    }
    html!(<polyline {class} {points} />)
}

/// A sine, after some cycles.
pub fn sine(cycles: f64) -> f64 {
    (std::f64::consts::TAU * cycles).sin()
}

/// Looks random, and is the same every time.
pub fn hiss(x: f64) -> f64 {
    (sine(97.3 * x) + sine(151.7 * x + 0.3) + sine(61.1 * x * x)) / 3.0
}

pub fn drawing(curves: impl IntoIterator<Item = Html>) -> Html {
    html!(<svg viewBox={format!("0 0 {WIDTH} {HEIGHT}")} preserveAspectRatio="none">{ for curves }</svg>)
}

/// Pieces of text, each with its class.
pub fn lettering(pieces: &[(&'static str, &'static str)]) -> Html {
    html!(<code>{ for pieces.iter().map(|&(class, text)| html!(<b {class}>{ text }</b>)) }</code>)
}
