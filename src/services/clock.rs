//! The present, for what has to be redrawn as it passes.

use gloo::timers::callback::Interval;
use yew::prelude::*;

use crate::platform::browser;

/// Milliseconds since 1970. Redraws the component every so many seconds, if any are given.
#[hook]
pub fn use_now_ms(every_s: Option<u32>) -> i64 {
    let redraw = use_force_update();
    use_effect_with(every_s, |every_s| {
        let timer = every_s.map(|seconds| Interval::new(1000 * seconds, move || redraw.force_update()));
        move || drop(timer)
    });
    browser::now_ms()
}
