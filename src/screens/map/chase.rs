//! What someone who is driving after a station needs at a glance.

use aprs_log::{Landing, NoLanding, Unit};
use aprs_packet::aprs::Coordinates;
use gloo::utils::window;
use yew::prelude::*;

use super::census::Reference;
use super::whereabouts::{self, Live};
use crate::platform::browser;
use crate::services::clock::use_now_ms;
use crate::services::settings::{self, Settings};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub place: Coordinates,
    pub altitude_m: Option<f64>,
    pub climb_m_s: Option<f64>,
    /// When the station last gave its position.
    pub placed_ms: Option<i64>,
    /// The time that a replay has reached.
    pub replayed_ms: Option<i64>,
    pub forecast: Result<Landing, NoLanding>,
}

#[component]
pub fn Chase(props: &Props) -> Html {
    let settings = settings::use_current();
    let now_ms = use_now_ms(Some(1));
    let from = match whereabouts::use_live() {
        Live::Known(_) => "",
        Live::Lost(..) => ", from where you last were",
        _ if settings.home().is_some() => ", from My position",
        _ => "",
    };
    let units = settings.units();
    let reference = props.replayed_ms.map_or(Reference::Present(now_ms), Reference::Past);
    let climb = |m_s: f64| {
        let way = match m_s {
            0.05.. => "↑ ",
            ..=-0.05 => "↓ ",
            _ => "",
        };
        format!("{way}{}", Unit::MetrePerSecond.show(m_s.abs(), units))
    };
    let readings = [
        ("Altitude", props.altitude_m.map(|metres| Unit::Metre.show(metres, units))),
        ("Climb rate", props.climb_m_s.map(climb)),
        ("Last position", props.placed_ms.map(|ms| reference.tell(ms))),
    ];
    html! {
        <div class="chase" role="group" aria-label="Chase">
            <div class="readings">
                for (name, value) in readings.into_iter().filter_map(|(name, value)| Some((name, value?))) {
                    <p><small>{ name }</small><strong>{ value }</strong></p>
                }
            </div>
            { target(&format!("To the station{from}"), "the station", props.place, &settings) }
            { match &props.forecast {
                Ok(landing) => to_landing(landing, &settings),
                Err(NoLanding::NotABalloon) => Html::default(),
                Err(reason) => html!(<p class="hint">{ format!("No landing is predicted. {reason}") }</p>),
            } }
        </div>
    }
}

fn to_landing(landing: &Landing, settings: &Settings) -> Html {
    let units = settings.units();
    let at = landing.time_ms.map(|ms| format!(", at about {}", &browser::clock(ms)[..5])).unwrap_or_default();
    let heading = format!("To its landing, ± {}{at}", Unit::Kilometre.show(landing.radius_km, units));
    html! {
        <>
            { target(&heading, "its landing place", landing.place, settings) }
            if let Some(assumed) = landing.assumed {
                <p class="hint">
                    { format!(
                        "Assumed: a burst at {}, and a fall of {}.",
                        Unit::Metre.show(assumed.burst_m, units),
                        Unit::MetrePerSecond.show(assumed.fall_m_s, units),
                    ) }
                </p>
            }
        </>
    }
}

fn target(heading: &str, name: &str, place: Coordinates, settings: &Settings) -> Html {
    html! {
        <div class="target">
            <p>
                <small>{ heading }</small>
                if let Some(origin) = whereabouts::origin() {
                    <strong>{ settings.range_between(origin, place) }</strong>
                } else {
                    <button class="plain" onclick={|_| whereabouts::set_live(true)}>
                        { "Measure from where I am" }
                    </button>
                }
            </p>
            <a
                class="button"
                href={navigation_link(place)}
                target="_blank"
                rel="noreferrer"
                aria-label={format!("Navigate to {name}")}
            >
                { "Navigate" }
            </a>
        </div>
    }
}

/// Android offers every navigation app for a `geo:` link. Apple's systems know only their own links.
fn navigation_link(place: Coordinates) -> String {
    let degrees = format!("{:.5},{:.5}", place.latitude(), place.longitude());
    let agent = window().navigator().user_agent().unwrap_or_default();
    if agent.contains("Android") {
        format!("geo:{degrees}?q={degrees}")
    } else if agent.contains("Mac OS X") {
        format!("https://maps.apple.com/?daddr={degrees}")
    } else {
        format!("https://www.openstreetmap.org/directions?to={degrees}")
    }
}
