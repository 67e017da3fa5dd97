//! Check a transmitter: each transmission beside the earlier ones, and what to change next.

mod conclusion;
mod internet;
mod others;
mod report;
mod sources;
mod table;
mod tone;
mod trials;

use conclusion::Conclusion;
use yew::prelude::*;

use super::views;
use crate::services::navigation::{Handover, Route, use_handover};
use crate::services::{log, receiver, recordings};

#[component]
pub fn CheckScreen() -> Html {
    use_handover(Route::Check, |handover| {
        if let Handover::Check(suspect) = handover {
            trials::turn_to(suspect);
        }
    });
    // Each of these may have a new transmission.
    drop(receiver::use_recent());
    drop(recordings::use_current());
    let log = log::use_current();
    use_effect(trials::catch_up);

    let trials = trials::use_current();
    let shown = trials.shown();
    let chosen = trials.chosen().map(|index| shown[index]);
    let hidden = trials.hidden_stations();
    let outlook = internet::Outlook::new(chosen, trials.callsign(), log.entries());
    html! {
        <main class="signal-screen checking">
            { views::links(&Route::Check) }
            <h1 class="unseen">{ "Check a transmitter" }</h1>
            <p class="printed">{ "Transmitter check by APRS Studio" }</p>
            <sources::Sources has_trials={chosen.is_some()} />
            if !hidden.is_empty() {
                <p class="hint">{ format!("The callsign leaves out {}.", hidden.join(", ")) }</p>
            }
            if let Some((index, trial)) = trials.chosen().zip(chosen) {
                { Conclusion::new(trial, outlook.as_ref()).view(trial) }
                <section class="panel" aria-label="Transmissions">{ table::view(&shown, index) }</section>
            }
            <div class="readings">
                if let Some(trial) = chosen { { others::view(trial) } }
                if let Some(outlook) = &outlook { { outlook.view() } }
            </div>
            if let Some(index) = trials.chosen() {
                <report::Report text={report::text(&shown, index, outlook.as_ref())} />
            }
        </main>
    }
}
