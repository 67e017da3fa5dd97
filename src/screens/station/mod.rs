//! The Station screen: a radio or a TNC, messages and a beacon.

mod beacon;
mod messages;
mod setup;
mod sound;

use yew::prelude::*;

#[component]
pub fn StationScreen() -> Html {
    html! {
        <main class="station">
            <setup::Setup />
            <div class="duties"><messages::Messages /><beacon::Beacon /></div>
            <sound::Sound />
        </main>
    }
}
