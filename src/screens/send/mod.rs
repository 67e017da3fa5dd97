//! The Send screen: conversations, the packet form, beacons and the radio's set-up, under one station.

mod beacons;
mod messages;
mod packet;
mod radio;
mod sound;
mod station_bar;
mod wording;

use yew::prelude::*;

use crate::components::Views;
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
    let views = VIEWS.map(|(target, name)| (target.href(), name)).to_vec();
    let view = match route {
        Route::Compose => html!(<packet::PacketView />),
        Route::Beacons => html!(<beacons::Beacons />),
        Route::Radio => html!(<div class="halves"><radio::Radio /><sound::Sound /></div>),
        _ => html!(<messages::Messages />),
    };
    html! {
        <main class="send-screen">
            <h1 class="unseen">{ "Send" }</h1>
            <Views label="Send" {views} current={route.href()} />
            <station_bar::StationBar route={route.clone()} />
            { view }
        </main>
    }
}
