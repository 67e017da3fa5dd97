//! The list of signals that gave no packet.

use aprs_probe::Finding;
use yew::prelude::*;

use super::fold::Fold;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// When each was heard and why it failed, newest first.
    pub failures: Vec<(String, Finding)>,
    /// Told a place in `failures`.
    pub on_inspect: Callback<usize>,
}

#[component]
pub fn FailureList(Props { failures, on_inspect }: &Props) -> Html {
    let Some((_, latest)) = failures.first() else { return Html::default() };
    let signals = if failures.len() == 1 { "signal" } else { "signals" };
    html! {
        <Fold name="failures" class="failures notice warning">
            <summary>
                <strong>{ format!("{} {signals} did not decode.", failures.len()) }</strong>
                { format!(" {latest}") }
            </summary>
            <ul aria-label="Not decoded">
                for (index, (when, cause)) in failures.iter().enumerate() {
                    <li>
                        <p><strong>{ format!("{cause}.") }</strong>{ " " }{ cause.advice() }</p>
                        <span class="quiet">{ when }</span>
                        <button onclick={on_inspect.reform(move |_| index)}>{ "Inspect" }</button>
                    </li>
                }
            </ul>
        </Fold>
    }
}
