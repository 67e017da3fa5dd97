//! The frame around every screen.

use aprs_log::Units;
use gloo::events::EventListener;
use gloo::utils::window;
use yew::prelude::*;
use yew_router::prelude::*;

use crate::awake::use_wake_lock;
use crate::offline::UpdateOffer;
use crate::station::Phase;
use crate::studio::{studio, use_at_work, use_watched};
use crate::widgets::{Select, SymbolIcon};
use crate::{packets, screens::Screen, settings};

#[derive(Clone, PartialEq, Routable)]
pub enum Route {
    #[at("/")]
    #[not_found]
    Listen,
    #[at("/compose")]
    Compose,
    #[at("/station")]
    Station,
    #[at("/map")]
    Map,
    #[at("/signal")]
    Signal,
    #[at("/tracker")]
    Tracker,
    #[at("/lora")]
    Lora,
    #[at("/learn")]
    Learn,
    #[at("/learn/:slug")]
    Lesson { slug: String },
}

impl Route {
    pub fn go(self) {
        window().location().set_hash(&self.to_path()).ok();
    }

    pub fn href(&self) -> String {
        format!("#{}", self.to_path())
    }
}

#[component]
pub fn App() -> Html {
    use_memo((), |()| {
        settings::load();
        packets::open();
        packets::load_stored_devices();
        EventListener::new(&window(), "storage", |_| settings::load())
    });
    html! {
        <HashRouter basename="/">
            <Header />
            <UpdateOffer />
            <Screen />
        </HashRouter>
    }
}

#[component]
fn Header() -> Html {
    let current = use_route::<Route>();
    use_effect_with(current.clone(), |_| window().scroll_to_with_x_and_y(0.0, 0.0));
    let activity = use_watched(&studio().input).activity();
    let phase = use_watched(&studio().operator).phase;
    let is_at_work = use_at_work();
    use_wake_lock(is_at_work);
    let units = use_watched(&studio().settings).units;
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
                { tab(Route::Listen, "Listen", "headphones") }
                { tab(Route::Signal, "Signal", "audio-waveform") }
                { tab(Route::Compose, "Compose", "pencil") }
                { tab(Route::Station, "Station", "radio-tower") }
                { tab(Route::Map, "Map", "map") }
                { tab(Route::Learn, "Learn", "graduation-cap") }
                { tab(Route::Tracker, "Tracker", "cpu") }
                { tab(Route::Lora, "LoRa", "rss") }
            </nav>
            <span class="spacer" />
            if phase != Phase::Off {
                <a class={classes!("activity", (phase == Phase::Sending).then_some("keyed"))} href={Route::Station.href()}>
                    <span>{ if phase == Phase::Sending { "Transmitting" } else { "Station on" } }</span>
                </a>
            } else if let Some(activity) = activity {
                <span class="activity"><span>{ activity }</span></span>
            }
            <Select<Units> label="Units" value={units} on_change={|units| settings::change(|s| s.units = units)}
                options={vec![(Units::Metric, "Metric".to_string()), (Units::Imperial, "Imperial".to_string())]} />
        </header>
    }
}
