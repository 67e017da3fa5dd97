//! The reception report: how far the antenna hears in each direction, through whom, and how much.

mod hours;
mod periods;
mod polar;
mod tables;

use aprs_log::{Directness, Provenance, Reception};
use periods::{Column, Comparing};
use yew::prelude::*;

use super::filtering::{Filtering, links};
use super::whereabouts::Home;
use crate::components::Checkbox;
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::Route;
use crate::services::{filter, log, settings};

kept!(fn counts_unclear() -> bool, "map.report.unclear", Tab);

#[component]
pub fn ReceptionScreen() -> Html {
    let is_loaded = log::use_is_loaded();
    let log = log::use_current();
    let shown = filter::use_shown();
    let settings = settings::use_current();
    let comparison = periods::use_comparison();
    let counts_unclear = *use_kept(counts_unclear());
    let direct = if counts_unclear { Directness::PerhapsDirect } else { Directness::Direct };
    let units = settings.units();
    let report =
        |packets: &[usize]| Reception::of(log.entries(), log.chronology(), packets, settings.home(), direct);
    let is_in_window = |&index: &usize| shown.period.contains(log.chronology().moment(index));
    let unfiltered: Vec<_> = log.chronology().order().iter().copied().filter(is_in_window).collect();
    let columns = periods::columns(comparison, log.entries(), &shown.packets, &unfiltered, report);
    let has_demo = shown.packets.iter().any(|&index| log.entries()[index].provenance() == Provenance::Demo);
    html! {
        <main class="map-screen report">
            { links(&Route::Reception) }
            <section class="panel choices">
                <div class="toolbar"><h1>{ "Reception report" }</h1><Filtering /></div>
                <div class="toolbar options">
                    <div class="home"><Home /></div>
                    <Checkbox
                        label="Take “perhaps direct” as direct"
                        checked={counts_unclear}
                        on_change={|is_on| self::counts_unclear().set(is_on)}
                    />
                    <Comparing />
                </div>
                if has_demo {
                    <p class="notice warning">
                        { "This includes the demo's packets, which no antenna received." }
                    </p>
                }
            </section>
            if !shown.packets.is_empty() {
                <section class="panel" aria-label="Direct range">
                    <h2>{ "Direct range by bearing" }</h2>
                    if let Some(reason) = why_no_range(&columns, settings.home().is_some()) {
                        <p class="empty">{ reason }</p>
                    } else {
                        { polar::view(&columns, units) }
                    }
                </section>
                <section class="panel" aria-label="Totals">
                    <h2>{ "How packets came" }</h2>
                    { tables::totals(&columns, units) }
                </section>
                <section class="panel" aria-label="Farthest">
                    <h2>{ "Farthest stations heard directly" }</h2>
                    { for columns.iter().map(|column| tables::farthest(column, units)) }
                </section>
                <section class="panel" aria-label="Digipeaters">
                    <h2>{ "Digipeaters" }</h2>
                    { tables::digipeaters(&columns) }
                </section>
                <section class="panel choices" aria-label="Packets an hour">
                    <h2>{ "Packets an hour" }</h2>
                    { hours::view(&columns) }
                </section>
            } else if is_loaded && log.entries().is_empty() {
                <p class="empty choices">
                    { "No packets yet. " }
                    <a href="#/">{ "Listen, or import a log." }</a>
                </p>
            } else if is_loaded {
                <p class="empty choices">{ "No packet passes the filter." }</p>
            }
        </main>
    }
}

fn why_no_range(columns: &[Column], has_home: bool) -> Option<&'static str> {
    if !has_home {
        return Some("Enter the antenna's place in My position, to measure from there.");
    }
    let is_empty = columns.iter().all(|column| column.report.reaches.is_empty());
    is_empty.then_some("No station's own position was heard directly.")
}
