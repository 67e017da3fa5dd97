//! The bar chart of packets in each hour.

use std::fmt::Write;

use aprs_log::Tally;
use yew::prelude::*;

use super::periods::Column;
use crate::components::plots::ticks;
use crate::platform::browser;

const HOUR_MS: i64 = 3_600_000;

pub fn view(columns: &[Column]) -> Html {
    let most = columns.iter().flat_map(|column| column.report.hours.values()).map(Tally::received).max();
    let Some(most) = most else { return html!(<p class="empty">{ "No received packet has a time." }</p>) };
    html! {
        <>
            <div class="hours">
                { for columns.iter().filter_map(|column| chart(column, most.max(4) as f64)) }
            </div>
            <p class="hint">
                { "The solid part of each bar was heard directly. The first and last hours may be partial." }
            </p>
        </>
    }
}

/// Both periods' charts are as tall as `most`, so that they can be compared.
fn chart(column: &Column, most: f64) -> Option<Html> {
    let hours = &column.report.hours;
    let first_ms = *hours.keys().next()?;
    let end_ms = hours.keys().next_back()?.saturating_add(HOUR_MS);
    let hour_count = end_ms.saturating_sub(first_ms) / HOUR_MS;
    let bars = |count: fn(&Tally) -> usize| {
        let mut path = String::new();
        for (start_ms, tally) in hours {
            let hour = start_ms.saturating_sub(first_ms) / HOUR_MS;
            write!(path, "M{hour}.08 {most}v-{0}h.84v{0}z", count(tally)).ok();
        }
        path
    };
    let counts = hours.values().map(Tally::received);
    let description = format!("From {} to {} packets an hour", counts.clone().min()?, counts.max()?);
    let time = |ms| browser::date_and_time(ms).rsplit_once(':').map(|(minute, _)| minute.to_string());
    Some(html! {
        <figure class={column.class}>
            <figcaption><strong>{ column.name }</strong></figcaption>
            <div class="counts" aria-hidden="true">
                for (count, label) in ticks(&(0.0..most), 4) {
                    <span ~style={format!("bottom: {:.1}%", 100.0 * count / most)}>{ label }</span>
                }
            </div>
            <svg
                role="img"
                aria-label={description}
                viewBox={format!("0 0 {hour_count} {most}")}
                preserveAspectRatio="none"
            >
                <path class="all" d={bars(Tally::received)} />
                <path d={bars(|tally| tally.direct)} />
            </svg>
            <div class="ends"><span>{ time(first_ms) }</span><span>{ time(end_ms) }</span></div>
        </figure>
    })
}
