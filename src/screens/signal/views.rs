//! What Signal's two views share.

use yew::prelude::*;

use crate::components::Views;
use crate::services::navigation::Route;

pub fn links(current: &Route) -> Html {
    let views = vec![(Route::Signal.href(), "One signal"), (Route::Check.href(), "Check a transmitter")];
    html!(<Views label="Signal" {views} current={current.href()} />)
}

/// The packet that a sender meant, marked so that nobody takes it for one that was received.
pub fn intended(line: &str) -> Html {
    html! {
        <p class="intended">
            <span class="badge warning">{ "meant, not sent" }</span>
            { " " }
            <code>{ line }</code>
            <span class="quiet">
                { " Allowing for that mistake gives a good FCS. This packet is not logged." }
            </span>
        </p>
    }
}
