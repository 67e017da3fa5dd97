//! The packet list. Only the rows near the visible ones exist, so its length does not matter.

use web_sys::Element;
use yew::prelude::*;

use super::filter::{Category, Matches};
use super::{row, transfer::Transfer};
use crate::studio::{studio, use_watched};
use crate::widgets::{Notice, Select, Severity, TextField};

/// As in `styles/packets.css`.
const ROW_PX: usize = 72;
/// Rows are drawn in runs of this many: the run in view, and one on each side.
const RUN: usize = 40;

#[component]
pub fn PacketList() -> Html {
    let (log, settings) = (use_watched(&studio().log), use_watched(&studio().settings));
    let (search, category, run) = (use_state(String::new), use_state(Category::default), use_state_eq(|| 0));
    let matches = use_mut_ref(Matches::default);
    let mut matches = matches.borrow_mut();
    let shown = matches.update(&log, *category, &search);

    let first = usize::saturating_sub(usize::min(*run, shown.len() / RUN), 1) * RUN;
    let rows = shown.iter().rev().skip(first).take(3 * RUN);
    let style = format!("height: {}px; padding-top: {}px", shown.len() * ROW_PX, first * ROW_PX);
    let onscroll = move |event: Event| {
        run.set(event.target_unchecked_into::<Element>().scroll_top().max(0) as usize / ROW_PX / RUN)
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
                <TextField label="Search" value={(*search).clone()} example="Callsign or text"
                    on_change={{ let search = search.setter(); move |text| search.set(text) }} />
                <Select<Category> label="Show" value={*category} on_change={{ let category = category.setter(); move |c| category.set(c) }}
                    options={Category::NAMED.map(|(category, name)| (category, name.to_string())).to_vec()} />
            </div>
            if let Some(trouble) = &log.storage_trouble {
                <Notice severity={Severity::Warning} title={trouble.clone()}>
                    { "Listening goes on. Export the log before you close this page." }
                </Notice>
            }
            <div class="scroller" {onscroll}>
                <ul aria-label="Packets" {style}>
                    { for rows.map(|&index| row::view(index, &log, &settings)) }
                </ul>
                if log.entries.is_empty() {
                    <p class="empty">{ "No packets yet. Start the microphone, or play the demo if you have no radio." }</p>
                } else if shown.is_empty() {
                    <p class="empty">{ "No packet matches. Clear the search, or show everything." }</p>
                }
            </div>
            <Transfer />
        </section>
    }
}
