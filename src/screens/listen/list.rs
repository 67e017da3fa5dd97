//! The packet list. Only the rows near the visible ones exist, so its length does not matter.

use std::cell::Cell;
use std::rc::Rc;

use aprs_log::{Provenance, summary_near};
use gloo::utils::window;
use web_sys::Element;
use yew::prelude::*;

use super::later::{Part, import_menu, later};
use super::report::{self, ReportNotice};
use crate::components::{FailureList, FilterBar, FilterStatus, Menu, Notice, PacketRow, Severity, icon};
use crate::services::kept::scroll::{Edge, use_kept_scroll};
use crate::services::selection::{self, Selected};
use crate::services::store::singleton;
use crate::services::{failures, filter, log, receiver, settings, stars, towns};

/// As in `styles/screens/listen.css`.
const ROW_PX: usize = 48;
/// Rows drawn beyond each edge of the view, so that scrolling finds them ready.
const SPARE_ROWS: usize = 8;

/// Firefox stops at 17.9 million pixels, and Chromium at 33.5 million of the device's own.
const TALLEST_PX: usize = 8_000_000;

#[derive(Clone, Copy, Default, PartialEq)]
struct View {
    top_px: f64,
    height_px: f64,
}

/// How many pixels of rows pass for each that is scrolled. It is more than one in a list that is too tall.
fn stretch(rows: usize, view_px: f64) -> f64 {
    let rows_px = rows * ROW_PX;
    if rows_px > TALLEST_PX { (rows_px as f64 - view_px) / (TALLEST_PX as f64 - view_px) } else { 1.0 }
}

#[component]
pub fn PacketList() -> Html {
    let log = log::use_current();
    let settings = settings::use_current();
    let stars = stars::use_current();
    let shown = filter::use_shown();
    let report_count = report::use_count();
    let view = use_state_eq(View::default);
    let listed = &shown.transmissions;

    let is_loaded = log::use_is_loaded();
    let scroller = use_kept_scroll(is_loaded.then(|| "packets".into()), Edge::Bottom);
    let source_number = receiver::use_current().opened_count();

    let is_selected = |index: usize| log.selected().is_some_and(|it| log.chronology().are_copies(index, it));
    let selected_row = log.selected().and_then(|_| listed.iter().rev().position(|&index| is_selected(index)));
    use_reveal(&scroller, selected_row, listed.len());

    let window_px = window().inner_height().ok().and_then(|px| px.as_f64()).unwrap_or_default();
    let drawn = window_px as usize / ROW_PX + 2 * SPARE_ROWS;
    let passed_px = view.top_px * stretch(listed.len(), view.height_px);
    let first =
        (passed_px as usize / ROW_PX).saturating_sub(SPARE_ROWS).min(listed.len().saturating_sub(drawn));
    use_steady_scroller(&scroller, listed, first, (shown.filter.clone(), log.generation(), source_number));
    let lead_px = view.top_px + (first * ROW_PX) as f64 - passed_px;
    let rows = listed.iter().rev().skip(first).take(drawn);
    let towns = towns::use_current(
        rows.clone().any(|&index| log.entries()[index].reading().payload.position().is_some()),
    );
    let style = format!("height: {}px; --lead: {lead_px:.0}px", TALLEST_PX.min(listed.len() * ROW_PX));
    let onscroll = move |event: Event| {
        let list = event.target_unchecked_into::<Element>();
        view.set(View { top_px: list.scroll_top().max(0).into(), height_px: list.client_height().into() })
    };
    let row = |index: usize| {
        let entry = &log.entries()[index];
        let range =
            entry.reading().payload.position().and_then(|position| settings.range_to(position.coordinates));
        html! {
            <PacketRow
                key={index}
                id={(index, log.generation())}
                entry={entry.clone()}
                summary={summary_near(entry, settings.units(), &towns)}
                {range}
                hearings={hearings(&log, index)}
                own_name={stars.get(&entry.station_name()).cloned()}
                is_selected={is_selected(index)}
                on_select={|index| selection::select(Selected::Packet(index))}
            />
        }
    };
    let is_demo_last = log.entries().last().is_some_and(|entry| entry.provenance() == Provenance::Demo);
    let count = match (shown.packets.len(), log.entries().len()) {
        (shown, all) if shown == all => all.to_string(),
        (shown, all) => format!("{shown} of {all}"),
    };
    html! {
        <section class="panel packets">
            <div class="toolbar">
                <h2>{ "Packets " }<span class="quiet">{ count }</span></h2>
                <FilterBar
                    search={shown.search.clone()}
                    category={shown.filter.category}
                    on_search={filter::set_search}
                    on_category={filter::set_category}
                >
                    { later(Part::Limits) }
                </FilterBar>
                <div class="menus">
                    <div class="unboxed">{ import_menu(report_count) }</div>
                    if !log.entries().is_empty() {
                        <Menu
                            label="Export"
                            icon={icon!("download")}
                            class={classes!(log.may_be_evicted().then_some("flagged"))}
                        >
                            { later(Part::Export) }
                        </Menu>
                        <Menu label="Tidy the log" icon={icon!("ellipsis")} class="compact">
                            { later(Part::Tidy) }
                        </Menu>
                    }
                </div>
            </div>
            <FilterStatus
                limits={shown.filter.limits.clone()}
                searched_pct={shown.searched_pct}
                on_clear={|()| filter::clear()}
            />
            <ReportNotice />
            if let Some(trouble) = log.storage_trouble() {
                <Notice severity={Severity::Warning} title={trouble.to_string()}>
                    { "Listening goes on, and what is not saved will be once there is room. \
                       Export the log before you close this page." }
                </Notice>
            }
            if is_demo_last && log.selected().is_none() {
                <p class="hint">{ "Each burst is one packet. Choose one to see what it says." }</p>
            }
            <Failures />
            <div class="scroller" ref={scroller} {onscroll}>
                <ul aria-label="Packets" ~style={style}>{ for rows.copied().map(row) }</ul>
                if log.entries().is_empty() {
                    <NothingYet />
                } else if listed.is_empty() && shown.searched_pct.is_none() {
                    <p class="empty">{ "No packet matches. Clear the search or the filter." }</p>
                }
            </div>
        </section>
    }
}

/// How each copy of a transmission was heard.
fn hearings(log: &log::Log, index: usize) -> Vec<String> {
    let chronology = log.chronology();
    chronology.copies(index).map(|copy| chronology.hearing(log.entries(), copy).to_string()).collect()
}

#[component]
fn Failures() -> Html {
    let failures = Rc::new(failures::use_current());
    let on_select = {
        let failures = failures.clone();
        move |index| failures.select(index)
    };
    html! {
        <FailureList
            count={failures.count}
            rows={failures.rows()}
            selected={failures.selected}
            {on_select}
            on_inspect={move |index| failures.inspect(index)}
        />
    }
}

#[component]
fn NothingYet() -> Html {
    let has_failures = failures::use_current().count > 0;
    let advice = match receiver::use_current().activity() {
        _ if has_failures => "Signals were heard, but none has decoded. The notice above says why.",
        None => "Start the microphone, or play the demo if you have no radio.",
        Some(_) => "Packets appear here as they are heard. On a quiet channel that can take minutes.",
    };
    html!(<p class="empty">{ "No packets yet. " }{ advice }</p>)
}

/// Scrolls to a row that has been selected elsewhere, as on the strip or in Signal.
#[hook]
fn use_reveal(scroller: &NodeRef, row: Option<usize>, rows: usize) {
    singleton!(fn revealed_turn() -> Cell<u32>);
    let scroller = scroller.clone();
    let turn = selection::use_turn();
    use_effect_with(turn, move |&turn| {
        let is_new = revealed_turn().replace(turn) != turn && selection::is_in_passing();
        let Some((list, row)) = scroller.cast::<Element>().zip(row).filter(|_| is_new) else { return };
        let view_px = f64::from(list.client_height());
        let stretch = stretch(rows, view_px);
        let row_px = (row * ROW_PX) as f64;
        let below_top_px = row_px - f64::from(list.scroll_top()) * stretch;
        if below_top_px < 0.0 || below_top_px + ROW_PX as f64 > view_px {
            list.set_scroll_top(((row_px - (view_px - ROW_PX as f64) / 2.0) / stretch) as i32);
        }
    });
}

/// A row that was drawn, by which the list's place is held.
#[derive(Clone, Copy, Default)]
struct Anchor {
    /// Its packet's index in the log.
    index: Option<usize>,
    /// From the top.
    row: usize,
    row_count: usize,
}

/// Holds a list's place while rows arrive above it, unless the reader is at the top. Another filter, or another
/// source, starts there. `listed` is oldest first.
#[hook]
fn use_steady_scroller<F: PartialEq + 'static>(
    scroller: &NodeRef,
    listed: &[usize],
    first_row: usize,
    filter: F,
) {
    let list = scroller.cast::<Element>();
    let anchor = use_memo(filter, |_| {
        list.as_ref().inspect(|list| list.set_scroll_top(0));
        Cell::new(Anchor::default())
    });
    let row_count = listed.len();
    let before = anchor.get();
    let next = Anchor { index: listed.iter().nth_back(first_row).copied(), row: first_row, row_count };
    let row_now = before.index.and_then(|anchored| listed.iter().rev().position(|&index| index == anchored));
    let added = row_now.map_or(0, |row| row.saturating_sub(before.row));
    use_effect(move || {
        anchor.set(next);
        if let Some(list) = list.filter(|list| added > 0 && list.scroll_top() > 0) {
            let [before, now] =
                [before.row_count, row_count].map(|rows| stretch(rows, list.client_height().into()));
            list.set_scroll_top(
                ((f64::from(list.scroll_top()) * before + (added * ROW_PX) as f64) / now).round() as i32,
            );
        }
    });
}
