//! What Signal's two views share.

use aprs_probe::Finding;
use yew::prelude::*;

use crate::components::Views;
use crate::services::navigation::Route;

pub fn links(current: &Route) -> Html {
    let views = vec![(Route::Signal.href(), "One signal"), (Route::Check.href(), "Check a transmitter")];
    html!(<Views label="Signal" {views} current={current.href()} />)
}

/// The packet that a sender meant, marked so that nobody takes it for one that was received.
pub fn intended(line: &str, findings: &[Finding]) -> Html {
    let (mark, proof) = match findings {
        [Finding::OtherMode { .. }, ..] => ("another mode", "It decodes in that mode."),
        _ => ("meant, not sent", "Allowing for that mistake gives a good FCS."),
    };
    html! {
        <p class="intended">
            <span class="badge warning">{ mark }</span>
            { " " }
            <code>{ line }</code>
            <span class="quiet">{ format!(" {proof} This packet is not logged.") }</span>
        </p>
    }
}
