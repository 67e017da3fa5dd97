//! The report's tables.

use aprs_log::{Reach, Reception, StationKind, Tally, Unit, Units};
use aprs_packet::text::escape;
use yew::prelude::*;

use super::periods::Column;
use crate::services::navigation::{Handover, hand_over};

const MAX_FARTHEST: usize = 8;
const MAX_DIGIPEATERS: usize = 12;
const NO_FIGURE: &str = "–";

fn heading(columns: &[Column]) -> Html {
    html! {
        if columns.len() > 1 {
            <tr>
                <td />
                for column in columns {
                    <th scope="col"><span class={classes!("swatch", column.class)}>{ column.name }</span></th>
                }
            </tr>
        }
    }
}

fn row(name: &str, columns: &[Column], figure: &dyn Fn(&Reception) -> Option<String>) -> Html {
    html! {
        <tr>
            <th scope="row">{ name }</th>
            for column in columns { <td>{ figure(&column.report).unwrap_or(NO_FIGURE.into()) }</td> }
        </tr>
    }
}

fn with_share(count: usize, whole: usize) -> Option<String> {
    (whole > 0).then(|| format!("{count} ({:.0} %)", 100.0 * count as f64 / whole as f64))
}

pub fn totals(columns: &[Column], units: Units) -> Html {
    let received = |name, count: fn(&Tally) -> usize| {
        row(name, columns, &|report| with_share(count(&report.tally), report.tally.received()))
    };
    let hourly = |name, count: fn(&Tally) -> usize| {
        row(name, columns, &|report| report.hourly(count).map(|rate| format!("{rate:.1}")))
    };
    let apart =
        |name, count: fn(&Tally) -> usize| row(name, columns, &|it| Some(count(&it.tally).to_string()));

    html! {
        <>
            <table class="figures" aria-label="Received">
                { heading(columns) }
                { received("Direct", |tally| tally.direct) }
                { received("Perhaps direct", |tally| tally.perhaps_direct) }
                { received("Through a digipeater", |tally| tally.digipeated) }
                { row("Hours of listening", columns, &|report| Some(format!("{:.1}", report.listening_hours))) }
                { hourly("Packets an hour", Tally::received) }
                { hourly("Direct packets an hour", |tally| tally.direct) }
                { row("Stations heard directly", columns, &|report| Some(report.direct_station_count.to_string())) }
                { row("Their median distance", columns, &|it| Some(Unit::Kilometre.show(it.median_km()?, units))) }
            </table>
            <p class="hint">
                { "“Perhaps direct” is a path such as WIDE2-1, which may have been sent so, or be WIDE2-2 after a \
                   digipeater that gave no callsign." }
            </p>
            <h3>{ "Not counted as reception" }</h3>
            <table class="figures" aria-label="Not counted">
                { apart("From the internet", |tally| tally.internet) }
                { apart("Third-party", |tally| tally.third_party) }
                { apart("Sent from here", |tally| tally.sent) }
            </table>
        </>
    }
}

pub fn farthest(column: &Column, units: Units) -> Html {
    let reaches = &column.report.reaches;
    let row = |reach: &Reach| {
        let station = reach.station.clone();
        let altitude = reach.altitude_m.map(|metres| format!(", at {}", Unit::Metre.show(metres, units)));
        html! {
            <tr>
                <th scope="row">
                    <button class="plain" onclick={move |_| hand_over(Handover::Map(station.clone()))}>
                        { escape(reach.station.as_bytes()) }
                    </button>
                </th>
                <td>{ Unit::Kilometre.show(reach.km, units) }</td>
                <td>{ Unit::Degree.show(reach.bearing_deg.round() % 360.0, units) }</td>
                <td class="quiet">if reach.kind == StationKind::Airborne { { "airborne" }{ altitude } }</td>
            </tr>
        }
    };
    html! {
        <>
            if !column.name.is_empty() { <h3 class={classes!("swatch", column.class)}>{ column.name }</h3> }
            if reaches.is_empty() {
                <p class="quiet">{ "No distances are known." }</p>
            } else {
                <table class="figures">{ for reaches.iter().take(MAX_FARTHEST).map(row) }</table>
            }
        </>
    }
}

/// Each digipeater's share of the packets that came through one.
pub fn digipeaters(columns: &[Column]) -> Html {
    let mut shares: Vec<_> = columns.iter().flat_map(|column| &column.report.shares).collect();
    shares.sort_by_key(|share| std::cmp::Reverse(share.count));
    let mut names = Vec::new();
    for share in shares {
        if names.len() < MAX_DIGIPEATERS && !names.contains(&&share.digipeater) {
            names.push(&share.digipeater);
        }
    }
    let row_of = |label: &str, is_counted: &dyn Fn(&Option<String>) -> bool| {
        row(label, columns, &|report| {
            let counts =
                report.shares.iter().filter(|share| is_counted(&share.digipeater)).map(|it| it.count);
            with_share(counts.sum(), report.tally.digipeated)
        })
    };
    let is_other = |name: &Option<String>| !names.contains(&name);
    let has_others =
        columns.iter().flat_map(|column| &column.report.shares).any(|it| is_other(&it.digipeater));
    html! {
        if names.is_empty() {
            <p class="quiet">{ "No packet came through a digipeater." }</p>
        } else {
            <table class="figures" aria-label="Shares">
                { heading(columns) }
                for &name in &names {
                    { row_of(name.as_deref().unwrap_or("No callsign given"), &|it| it == name) }
                }
                if has_others { { row_of("Others", &is_other) } }
            </table>
            <p class="hint">
                { "A packet counts for the digipeater that repeated it last, which is the one you heard." }
            </p>
        }
    }
}
