//! Everything known about one station.

use aprs_log::{Entry, Letter, Network, Station, summary};
use aprs_packet::text::escape;
use yew::prelude::*;

use crate::plots::Chart;
use crate::{browser, settings::Settings, studio::studio};

pub fn view(station: &Station, network: &Network, latest: &Entry, settings: &Settings) -> Html {
    let place = station.track.last().map(|fix| fix.coordinates);
    let facts = [
        ("Last heard", station.last_heard_ms.map(browser::when)),
        ("Position", place.map(|place| format!("{place:.4} ({})", place.locator()))),
        ("Distance", place.and_then(|place| settings.range_to(place))),
        ("Latest", Some(summary(latest, settings.units))),
    ];
    html! {
        <>
            <div class="toolbar">
                <h1 class="spacer">{ escape(station.name.as_bytes()) }</h1>
                <button onclick={|_| studio().station.set(None)}>{ "All stations" }</button>
            </div>
            <dl>
                for (name, fact) in facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))) {
                    <dt>{ name }</dt>
                    <dd>{ fact }</dd>
                }
            </dl>
            for (other, letters) in network.threads(&station.name) {
                <div class="thread">
                    <h2>{ format!("Messages with {}", escape(other.as_bytes())) }</h2>
                    { for letters.into_iter().map(|message| letter(message, message.to == other)) }
                </div>
            }
            for series in station.series() {
                <Chart {series} units={settings.units} />
            }
        </>
    }
}

fn letter(letter: &Letter, outgoing: bool) -> Html {
    let state = match letter.accepted {
        Some(true) => Some("acknowledged"),
        Some(false) => Some("refused"),
        None => letter.id.as_ref().map(|_| "no answer heard"),
    };
    let about =
        [Some(escape(letter.from.as_bytes())), letter.time_ms.map(browser::when), state.map(String::from)];
    html! {
        <p class={classes!(outgoing.then_some("outgoing"))}>
            { escape(letter.text.as_bytes()) }
            <small class="quiet">{ about.into_iter().flatten().collect::<Vec<_>>().join(" · ") }</small>
        </p>
    }
}
