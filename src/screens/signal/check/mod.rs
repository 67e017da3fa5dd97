//! Check a transmitter: each transmission beside the earlier ones, and what to change next.

mod internet;
mod others;
mod report;
mod sources;
mod table;
mod tone;
mod trials;

use aprs_probe::Verdict;
use trials::Trial;
use yew::prelude::*;

use super::views;
use crate::components::{Notice, Severity};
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
    let outlook = internet::Outlook::new(chosen, trials.callsign(), log.entries());
    html! {
        <main class="signal-screen checking">
            { views::links(&Route::Check) }
            <h1 class="unseen">{ "Check a transmitter" }</h1>
            <sources::Sources has_trials={chosen.is_some()} />
            if let Some((index, trial)) = trials.chosen().zip(chosen) {
                <section class="panel" aria-label="Verdict">{ verdict(trial) }</section>
                <section class="panel" aria-label="Transmissions">{ table::view(&shown, index) }</section>
            }
            <div
                class="readings"
            >
                if let Some(trial) = chosen { { others::view(trial) } }
                if let Some(outlook) = &outlook { { outlook.view() } }
            </div>
            if let Some(index) = trials.chosen() {
                <report::Report text={report::text(&shown, index, outlook.as_ref())} />
            }
        </main>
    }
}

fn verdict(trial: &Trial) -> Html {
    let verdict = trial.verdict;
    let severity = match verdict {
        Verdict::Healthy | Verdict::HealthySoFar(_) => Severity::Info,
        Verdict::Faulty(_) => Severity::Error,
        _ => Severity::Warning,
    };
    let lesser: Vec<_> =
        trial.findings.iter().filter(|&&finding| Some(finding) != verdict.finding()).collect();
    html! {
        <>
            <div class="toolbar">
                <h2>{ verdict.headline() }</h2>
                <span class="quiet">{ table::title(trial) }</span>
            </div>
            if let Some(packet) = &trial.packet { <code class="line">{ packet }</code> }
            if let Some(intended) = &trial.intended { { views::intended(intended) } }
            <Notice
                {severity}
                title={verdict.finding().map(|finding| format!("{finding}.")).unwrap_or_default()}
            >
                <p><b>{ "Change next: " }</b>{ verdict.advice() }</p>
            </Notice>
            if !lesser.is_empty() {
                <p class="hint">{ "Also:" }for finding in lesser { { format!(" {finding}.") } }</p>
            }
        </>
    }
}
