//! The Send screen: conversations, the packet form, beacons and the radio's set-up, under one station.

mod beacons;
mod messages;
mod packet;
mod radio;
mod sound;
mod station_bar;
mod wording;

use yew::prelude::*;

use crate::services::navigation::Route;

const VIEWS: [(Route, &str); 4] = [
    (Route::Messages, "Messages"),
    (Route::Compose, "Packet"),
    (Route::Beacons, "Beacons"),
    (Route::Radio, "Radio"),
];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub route: Route,
}

#[component]
pub fn SendScreen(Props { route }: &Props) -> Html {
    let link = |(target, name): (Route, &str)| {
        let current = (target == *route).then_some("page");
        html!(<a href={target.href()} aria-current={current}>{ name }</a>)
    };
    let view = match route {
        Route::Compose => html!(<packet::PacketView />),
        Route::Beacons => html!(<beacons::Beacons />),
        Route::Radio => html!(<div class="halves"><radio::Radio /><sound::Sound /></div>),
        _ => html!(<messages::Messages />),
    };
    html! {
        <main class="send-screen">
            <h1 class="unseen">{ "Send" }</h1>
            <nav class="views" aria-label="Send">{ for VIEWS.map(link) }</nav>
            <station_bar::StationBar route={route.clone()} />
            { view }
        </main>
    }
}
