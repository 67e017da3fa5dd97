//! The packet list. Only the rows near the visible ones exist, so its length does not matter.

use gloo::utils::window;
use web_sys::Element;
use yew::prelude::*;

use super::filter::{Category, Matches};
use super::{row::Row, transfer::Transfer};
use crate::signal::Failures;
use crate::studio::{studio, use_watched};
use crate::widgets::{Notice, Select, Severity, TextField};

/// As in `styles/packets.css`.
const ROW_PX: usize = 72;
/// Rows drawn beyond each edge of the view, so that scrolling finds them ready.
const SPARE_ROWS: usize = 6;

#[component]
pub fn PacketList() -> Html {
    let log = use_watched(&studio().log);
    let (search, category, top) = (use_state(String::new), use_state(Category::default), use_state_eq(|| 0));
    let matches = use_mut_ref(Matches::default);
    let mut matches = matches.borrow_mut();
    let shown = matches.update(&log, *category, &search);

    let scroller = use_steady_scroller(shown.len(), ((*search).clone(), *category, log.era));

    let window_px = window().inner_height().ok().and_then(|px| px.as_f64()).unwrap_or_default();
    let drawn = window_px as usize / ROW_PX + 2 * SPARE_ROWS;
    let first = usize::saturating_sub(*top, SPARE_ROWS).min(shown.len().saturating_sub(drawn));
    let rows = shown.iter().rev().skip(first).take(drawn);
    let style = format!("height: {}px; padding-top: {}px", shown.len() * ROW_PX, first * ROW_PX);
    let onscroll = move |event: Event| {
        top.set(event.target_unchecked_into::<Element>().scroll_top().max(0) as usize / ROW_PX)
    };
    let count = match (shown.len(), log.entries.len()) {
        (shown, all) if shown == all => all.to_string(),
        (shown, all) => format!("{shown} of {all}"),
    };
    html! {
        <section class="panel packets">
            <div class="toolbar">
                <h2>{ "Packets " }<span class="quiet">{ count }</span></h2>
                <span class="spacer" />
                <TextField label="Search" value={(*search).clone()} example="Any text"
                    on_change={{ let search = search.setter(); move |text| search.set(text) }} />
                <Select<Category> label="Show" value={*category} on_change={{ let category = category.setter(); move |c| category.set(c) }}
                    options={Category::NAMED.map(|(category, name)| (category, name.to_string())).to_vec()} />
            </div>
            if let Some(trouble) = &log.storage_trouble {
                <Notice severity={Severity::Warning} title={trouble.clone()}>
                    { "Listening goes on. Export the log before you close this page." }
                </Notice>
            }
            <Failures />
            <div class="scroller" ref={scroller} {onscroll}>
                <ul aria-label="Packets" ~style={style}>
                    for &index in rows {
                        <Row key={index} {index} era={log.era} selected={log.selected == Some(index)} />
                    }
                </ul>
                if log.entries.is_empty() {
                    <NothingYet />
                } else if shown.is_empty() {
                    <p class="empty">{ "No packet matches. Clear the search, or show all." }</p>
                }
            </div>
            <Transfer />
        </section>
    }
}

#[component]
fn NothingYet() -> Html {
    let has_failures = !use_watched(&studio().recent).failures.is_empty();
    let advice = match use_watched(&studio().input).activity() {
        _ if has_failures => "Signals were heard, but none has decoded. The notice above says why.",
        None => "Start the microphone, or play the demo if you have no radio.",
        Some(_) => "Each will appear here as it is heard. On a quiet channel that can take minutes.",
    };
    html!(<p class="empty">{ "No packets yet. " }{ advice }</p>)
}

/// A list that holds its place while rows arrive at the top, unless the reader is at the top.
#[hook]
fn use_steady_scroller<F: PartialEq + 'static>(rows: usize, filter: F) -> NodeRef {
    let scroller = use_node_ref();
    let counted = use_memo(filter, |_| std::cell::Cell::new(rows));
    let list = scroller.cast::<Element>();
    use_effect(move || {
        let added = rows.saturating_sub(counted.replace(rows));
        if let Some(list) = list.filter(|list| added > 0 && list.scroll_top() > 0) {
            list.set_scroll_top(list.scroll_top() + (added * ROW_PX) as i32);
        }
    });
    scroller
}
