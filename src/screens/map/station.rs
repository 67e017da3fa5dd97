//! Everything known about one station.

use aprs_log::{
    Assumptions, Entry, HeardMessage, HeardStation, Landing, Network, NoLanding, Stars, Towns, Unit, Units,
    summary_near,
};
use aprs_packet::text::escape;
use yew::prelude::*;

use super::assumptions::AssumptionFields;
use super::chase::Chase;

use crate::components::plots::Chart;
use crate::components::{SymbolIcon, TextField, icon};
use crate::platform::browser;
use crate::services::navigation::{Handover, hand_over};
use crate::services::stars;

/// A station, with all that its panel needs.
pub struct Details<'a> {
    pub station: &'a HeardStation,
    pub network: &'a Network,
    pub log: &'a [Entry],
    pub units: Units,
    pub towns: &'a Towns,
    pub stars: &'a Stars,
    pub assumptions: Assumptions,
    /// The time that a replay has reached.
    pub replayed_ms: Option<i64>,
}

impl Details<'_> {
    pub fn heading(&self, on_back: Callback<MouseEvent>) -> Html {
        let name = self.station.name.clone();
        let is_starred = self.stars.contains_key(&name);
        // An object cannot answer, so a message goes to the station that put it on the map.
        let peer = aprs_packet::aprs::canonical(self.log[self.station.last_entry].sender());
        let message_label = format!("Message {}", escape(peer.as_bytes()));
        html! {
            <div class="toolbar heading">
                <button class="plain" aria-label="All stations" title="All stations" onclick={on_back}>
                    <SymbolIcon icon={icon!("arrow-left")} />
                </button>
                <h1>
                    { escape(name.as_bytes()) }
                    if let Some(own_name) = stars::own_name(self.stars, &name) {
                        <small class="quiet">{ format!(" {own_name}") }</small>
                    }
                </h1>
                <button
                    class="plain starring"
                    aria-label="Star"
                    title="Star"
                    aria-pressed={is_starred.to_string()}
                    onclick={move |_| toggle_star(&name)}
                >
                    <SymbolIcon icon={icon!("star")} />
                </button>
                <button
                    aria-label={message_label.clone()}
                    title={message_label}
                    onclick={move |_| hand_over(Handover::Messages(peer.clone()))}
                >
                    { "Message" }
                </button>
            </div>
        }
    }

    pub fn body(&self) -> Html {
        let &Self { station, units, towns, .. } = self;
        let forecast = Landing::forecast(station, self.assumptions);
        let may_rise = matches!(forecast, Ok(Landing { assumed: Some(_), .. }) | Err(NoLanding::NotLaunched));
        let latest = &self.log[station.latest_report];
        let facts = [
            ("Last heard", station.last_heard_ms.map(browser::when)),
            ("Placed by", station.is_object().then(|| escape(latest.sender().as_bytes()))),
            ("Position", station.place().map(|place| format!("{place:.4} ({})", place.locator()))),
            ("Latest", Some(summary_near(latest, units, towns))),
            ("Landing", forecast.as_ref().ok().map(|it| landing(it, towns, units))),
        ];
        let name = station.name.clone();
        html! {
            <>
                if let Some(place) = station.place() {
                    <Chase
                        {place}
                        altitude_m={station.altitude_m()}
                        climb_m_s={station.climb_m_s()}
                        placed_ms={station.last_placed_ms()}
                        replayed_ms={self.replayed_ms}
                        {forecast}
                    />
                }
                if may_rise {
                    <AssumptionFields />
                }
                if let Some(own_name) = self.stars.get(&station.name) {
                    <TextField
                        label="My name for it"
                        value={own_name.clone()}
                        example="Sweep car"
                        on_change={move |text| stars::set(&name, Some(text))}
                    />
                }
                <dl>
                    for (name, fact) in facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))) {
                        <dt>{ name }</dt>
                        <dd>{ fact }</dd>
                    }
                </dl>
                for (other, messages) in self.network.threads(&station.name) {
                    <div class="thread">
                        <h2>{ format!("Messages with {}", escape(other.as_bytes())) }</h2>
                        { for messages.into_iter().map(|message| bubble(message, message.to == other)) }
                    </div>
                }
                for series in station.series() { <Chart {series} {units} /> }
            </>
        }
    }
}

/// The user's own name for a station goes with its star, so that is asked about first.
fn toggle_star(station: &str) {
    let own_name = stars::current().get(station).cloned();
    match own_name {
        None => stars::set(station, Some(String::new())),
        Some(name)
            if name.trim().is_empty()
                || browser::confirm(&format!("Remove the star, and the name “{name}”?")) =>
        {
            stars::set(station, None);
        }
        Some(_) => {}
    }
}

fn landing(landing: &Landing, towns: &Towns, units: Units) -> String {
    let near = towns.describe(landing.place, units).map(|near| format!(", {near}")).unwrap_or_default();
    format!(
        "Within about {} of {:.3}{near}; {:.0} min after its last fix",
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
