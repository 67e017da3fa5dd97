//! The list of signals that gave no packet.

use aprs_probe::Finding;
use web_sys::Element;
use yew::prelude::*;

use super::fold::Fold;
use crate::platform::browser;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// There may be more than are listed.
    pub count: usize,
    /// When each was heard and why it failed, newest first.
    pub rows: Vec<(String, Finding)>,
    /// This and the callbacks count places in `rows`.
    #[prop_or_default]
    pub selected: Option<usize>,
    pub on_select: Callback<usize>,
    pub on_inspect: Callback<usize>,
}

#[component]
pub fn FailureList(Props { count, rows, selected, on_select, on_inspect }: &Props) -> Html {
    let list = use_node_ref();
    use_effect_with((*selected, list.clone()), |(_, list)| {
        let Some(list) = list.cast::<Element>() else { return };
        if let Ok(Some(row)) = list.query_selector("[aria-current]") {
            browser::scroll_within(&list, &row);
        }
    });
    let Some((_, latest)) = rows.first() else { return Html::default() };
    let signals = if *count == 1 { "signal" } else { "signals" };
    html! {
        <Fold name="failures" class="failures notice warning">
            <summary>
                <strong>{ format!("{count} {signals} did not decode.") }</strong>
                { format!(" {latest}") }
            </summary>
            <ul aria-label="Not decoded" ref={list}>
                for (index, (when, cause)) in rows.iter().enumerate() {
                    <li aria-current={(*selected == Some(index)).then_some("true")}>
                        <p onclick={on_select.reform(move |_| index)}>
                            <strong>{ format!("{cause}.") }</strong>
                            { " " }
                            { cause.advice() }
                        </p>
                        <span class="quiet">{ when }</span>
                        <button onclick={on_inspect.reform(move |_| index)}>{ "Inspect" }</button>
                    </li>
                }
            </ul>
            if rows.len() < *count { <p class="hint">{ format!("{} of them are listed.", rows.len()) }</p> }
        </Fold>
    }
}
