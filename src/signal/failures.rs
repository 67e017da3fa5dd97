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
    let row = |Failure { when, cause, clip, room, .. }: Failure| {
        html! {
            <li>
                <p><strong>{ format!("{cause}.") }</strong>{ " " }{ cause.advice() }</p>
                <span class="quiet">{ when }</span>
                <button onclick={move |_| super::show_failure(clip.clone(), room.clone())}>{ "Inspect" }</button>
            </li>
        }
    };
    html! {
        <details class="failures notice warning">
            <summary><strong>{ format!("{count} did not decode.") }</strong>{ format!(" {}", latest.cause) }</summary>
            <ul aria-label="Not decoded">{ for recent.failures.iter().cloned().map(row) }</ul>
        </details>
    }
}
