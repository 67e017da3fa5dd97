//! The list of signals that gave no packet.

use yew::prelude::*;

use crate::audio::Failure;
use crate::studio::{studio, use_watched};

#[component]
pub fn Failures() -> Html {
    let recent = use_watched(&studio().recent);
    let Some(latest) = recent.failures.front() else { return Html::default() };
    let count = if recent.failures.len() == 1 {
        "1 signal".into()
    } else {
        format!("{} signals", recent.failures.len())
    };
    let row = |Failure { when, fault, clip }: Failure| {
        html! {
            <li>
                <p><strong>{ format!("{fault}.") }</strong>{ " " }{ fault.advice() }</p>
                <span class="quiet">{ when }</span>
                <button onclick={move |_| super::show_clip(clip.clone(), "As it was heard.")}>{ "Inspect" }</button>
            </li>
        }
    };
    html! {
        <details class="failures notice warning">
            <summary><strong>{ format!("{count} did not decode.") }</strong>{ format!(" {}", latest.fault) }</summary>
            <ul aria-label="Not decoded">{ for recent.failures.iter().cloned().map(row) }</ul>
        </details>
    }
}
