//! The frame around every screen.

use aprs_log::Units;
use gloo::utils::window;
use yew::prelude::*;
use yew_router::prelude::*;

use crate::components::{Select, Speaker, SymbolIcon, UpdateOffer, icon};
use crate::platform::WakeLock;
use crate::screens::Screen;
use crate::services::navigation::Route;
use crate::services::transmitter::{self, Phase};
use crate::services::{flasher, player, receiver, settings};

#[component]
pub fn App() -> Html {
    let context = Speaker {
        volume: player::use_volume(),
        on_volume: use_callback((), |percent, ()| player::set_volume(percent)),
        is_on_air: settings::use_current().radio().is_vox_armed(),
        on_radio_off: use_callback((), |(), ()| transmitter::radio_is_off()),
    };
    html! {
        <HashRouter basename="/">
            <Header />
            <Upkeep />
            <ContextProvider<Speaker> {context}><Screen /></ContextProvider<Speaker>>
        </HashRouter>
    }
}

/// Holds off sleep and updates while the page is listening, on the air or flashing.
#[component]
fn Upkeep() -> Html {
    let is_listening = receiver::use_current().activity().is_some();
    let is_on_air = transmitter::use_current().phase() != Phase::Off;
    let is_flashing = flasher::use_current().work().is_some();
    let is_at_work = is_listening || is_on_air || is_flashing;
    use_memo(is_at_work, |is_at_work| is_at_work.then(WakeLock::request));
    html!(<UpdateOffer {is_at_work} />)
}

#[component]
fn Header() -> Html {
    let current = use_route::<Route>();
    use_effect_with(current.clone(), |_| window().scroll_to_with_x_and_y(0.0, 0.0));
    let activity = receiver::use_current().activity();
    let phase = transmitter::use_current().phase();
    let units = settings::use_current().units();
    let section =
        if let Some(Route::Lesson { .. }) = current { Some(&Route::Learn) } else { current.as_ref() };
    let tab = |route: Route, name: &str, icon| {
        let here = (section == Some(&route)).then_some("page");
        html!(<a href={route.href()} aria-current={here}><SymbolIcon {icon} />{ name }</a>)
    };
    html! {
        <header class="masthead">
            <span class="brand"><img src="icon.svg" alt="" /><span>{ "APRS Studio" }</span></span>
            <nav aria-label="Screens">
                { tab(Route::Listen, "Listen", icon!("headphones")) }
                { tab(Route::Signal, "Signal", icon!("audio-waveform")) }
                { tab(Route::Compose, "Compose", icon!("pencil")) }
                { tab(Route::Station, "Station", icon!("radio-tower")) }
                { tab(Route::Map, "Map", icon!("map")) }
                { tab(Route::Learn, "Learn", icon!("graduation-cap")) }
                { tab(Route::Tracker, "Tracker", icon!("cpu")) }
                { tab(Route::Lora, "LoRa", icon!("rss")) }
            </nav>
            <span class="spacer" />
            if phase != Phase::Off {
                <a
                    class={classes!("activity", (phase == Phase::Sending).then_some("keyed"))}
                    href={Route::Station.href()}
                >
                    <span>{ if phase == Phase::Sending { "Transmitting" } else { "Station on" } }</span>
                </a>
            } else if let Some(activity) = activity {
                <span class="activity"><span>{ activity }</span></span>
            }
            <a class="help" href={current.as_ref().unwrap_or(&Route::Listen).manual().href()}>
                <SymbolIcon icon={icon!("book-open")} />
                <span>{ "Manual" }</span>
            </a>
            <Select<Units>
                label="Units"
                value={units}
                on_change={settings::set_units}
                options={vec![(Units::Metric, "Metric".to_string()), (Units::Imperial, "Imperial".to_string())]}
            />
        </header>
    }
}
