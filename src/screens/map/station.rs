//! Everything known about one station.

use aprs_log::{Entry, HeardMessage, HeardStation, Landing, Network, Towns, Unit, Units, summary_near};
use aprs_packet::text::escape;
use yew::prelude::*;

use crate::components::plots::Chart;
use crate::platform::browser;
use crate::services::settings::Settings;

pub fn view(
    station: &HeardStation,
    network: &Network,
    log: &[Entry],
    settings: &Settings,
    towns: &Towns,
    on_back: Callback<MouseEvent>,
) -> Html {
    let place = station.track.last().map(|fix| fix.coordinates);
    let facts = [
        ("Last heard", station.last_heard_ms.map(browser::when)),
        ("Position", place.map(|place| format!("{place:.4} ({})", place.locator()))),
        ("Distance", place.and_then(|place| settings.range_to(place))),
        ("Latest", Some(summary_near(&log[station.latest_report], settings.units(), towns))),
        ("Landing", Landing::predict(&station.track).map(|it| landing(&it, towns, settings.units()))),
    ];
    html! {
        <>
            <div class="toolbar">
                <h1 class="spacer">{ escape(station.name.as_bytes()) }</h1>
                <button class="plain" onclick={on_back}>{ "All stations" }</button>
            </div>
            <dl>
                for (name, fact) in facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))) {
                    <dt>{ name }</dt>
                    <dd>{ fact }</dd>
                }
            </dl>
            for (other, messages) in network.threads(&station.name) {
                <div class="thread">
                    <h2>{ format!("Messages with {}", escape(other.as_bytes())) }</h2>
                    { for messages.into_iter().map(|message| bubble(message, message.to == other)) }
                </div>
            }
            for series in station.series() { <Chart {series} units={settings.units()} /> }
        </>
    }
}

fn landing(landing: &Landing, towns: &Towns, units: Units) -> String {
    let near = towns.describe(landing.place, units).map(|near| format!(", {near}")).unwrap_or_default();
    let at = landing.time_ms.map(|ms| format!(", at about {}", &browser::clock(ms)[..5])).unwrap_or_default();
    format!(
        "Within about {} of {:.3}{near}; {:.0} min after its last fix{at}",
        Unit::Kilometre.show(landing.radius_km, units),
        landing.place,
        landing.seconds / 60.0
    )
}

fn bubble(message: &HeardMessage, outgoing: bool) -> Html {
    let state = match message.accepted {
        Some(true) => Some("acknowledged"),
        Some(false) => Some("rejected"),
        None => message.id.as_ref().map(|_| "no answer heard"),
    };
    let about =
        [Some(escape(message.from.as_bytes())), message.time_ms.map(browser::when), state.map(String::from)];
    html! {
        <p class={classes!(outgoing.then_some("outgoing"))}>
            { escape(message.text.as_bytes()) }
            <small class="quiet">{ about.into_iter().flatten().collect::<Vec<_>>().join(" · ") }</small>
        </p>
    }
}
