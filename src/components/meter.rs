//! The input level, with advice when it is wrong.

use std::cell::RefCell;

use aprs_probe::scope::{Level, Scope, Verdict};
use gloo::timers::callback::Interval;
use yew::prelude::*;

const FLOOR_DBFS: f32 = -70.0;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub scope: &'static RefCell<Scope>,
}

#[component]
pub fn Meter(Props { scope }: &Props) -> Html {
    let redraw = use_force_update();
    use_memo((), |()| Interval::new(80, move || redraw.force_update()));
    let Level { peak_dbfs, verdict } = scope.borrow().level();
    let peak = peak_dbfs.max(FLOOR_DBFS).round() + 0.0;
    let (class, advice) = match verdict {
        Verdict::Good => ("good", ""),
        Verdict::Clipping => ("clipping", "Clipping: turn the radio down."),
        Verdict::Silent => {
            ("silent", "Silence: check the input and the radio's volume, or wait for the squelch to open.")
        }
    };
    html! {
        <div class={classes!("meter", class)}>
            <div
                role="meter"
                aria-label="Input level"
                aria-valuemin={FLOOR_DBFS.to_string()}
                aria-valuemax="0"
                aria-valuenow={peak.to_string()}
            >
                <div ~style={format!("width: {}%", 100.0 * (1.0 - peak / FLOOR_DBFS))} />
            </div>
            <span class="reading">{ format!("{peak} dBFS") }</span>
            <span role="status">{ advice }</span>
        </div>
    }
}

/// Decibels to a tenth, with their sign.
pub fn signed(db: impl Into<f64>) -> String {
    format!("{:+.1}", (db.into() * 10.0).round() / 10.0 + 0.0).replace('-', "−")
}
