//! The transmissions side by side, each measurement against its good range and the one before.

use std::ops::Range;

use aprs_probe::{Quantity, Reading, Trend};
use yew::prelude::*;

use super::others;
use super::trials::{self, Trial};
use crate::screens::signal::readings::value;

const COLUMN_COUNT: usize = 6;

/// The places of the trials that fit beside the chosen one.
pub fn columns(trial_count: usize, chosen: usize) -> Range<usize> {
    // A narrow screen shows the chosen one and the one before, so both have to be here.
    let start = trial_count.saturating_sub(COLUMN_COUNT).min(chosen.saturating_sub(1));
    start..trial_count.min(start + COLUMN_COUNT)
}

/// A row for each quantity that any of the trials has, with its good range.
pub fn rows(trials: &[&Trial]) -> Vec<(Quantity, String)> {
    let should_be =
        |quantity| trials.iter().rev().find_map(|trial| reading(trial, quantity)).map(Reading::should_be);
    Quantity::ALL.iter().filter_map(|&quantity| Some((quantity, should_be(quantity)?))).collect()
}

pub fn reading(trial: &Trial, quantity: Quantity) -> Option<&Reading> {
    trial.readings.iter().find(|reading| reading.quantity == quantity)
}

pub fn sender(trial: &Trial) -> &str {
    trial.source.as_deref().unwrap_or("Unknown sender")
}

pub fn title(trial: &Trial) -> String {
    let file = trial.moment.file_name.as_ref().map(|name| format!(" in {name}")).unwrap_or_default();
    format!("{} at {}{file}", sender(trial), trial.moment.time)
}

pub fn outcome(trial: &Trial) -> String {
    let fault = trial.verdict.finding().map(|finding| finding.code().replace('_', " "));
    match (&trial.packet, fault) {
        (Some(_), None) => "decoded".into(),
        (Some(_), Some(fault)) => format!("decoded; {fault}"),
        (None, fault) => format!("lost: {}", fault.unwrap_or_default()),
    }
}

pub fn view(trials: &[&Trial], chosen: usize) -> Html {
    let columns = columns(trials.len(), chosen);
    let class = |index: usize| {
        classes!(
            (index == chosen).then_some("chosen"),
            (index != chosen && index + 1 != chosen).then_some("aside")
        )
    };
    let row = |name: &str, should_be: &str, cell: &dyn Fn(usize) -> Html| {
        html! {
            <tr>
                <th scope="row">{ name }<small class="quiet">{ should_be }</small></th>
                for index in columns.clone() { <td class={class(index)}>{ cell(index) }</td> }
            </tr>
        }
    };
    let step = |label: &'static str, to: Option<usize>| {
        let trial = to.and_then(|index| trials.get(index));
        html!(
            <button class="plain" disabled={trial.is_none()} onclick={trial.map(|it| chooser(it))}>
                { label }
            </button>
        )
    };
    html! {
        <>
            <div class="toolbar">
                <h2>{ "Transmissions" }</h2>
                <span class="quiet spacer">{ format!("{} of {}", chosen + 1, trials.len()) }</span>
                { step("Earlier", chosen.checked_sub(1)) }
                { step("Later", Some(chosen + 1)) }
            </div>
            <table class="figures trials">
                <tr>
                    <td class="quiet">{ "Should be" }</td>
                    for index in columns.clone() {
                        <th scope="col" class={class(index)}>{ heading(trials[index], index == chosen) }</th>
                    }
                </tr>
                { row("Result", "", &|index| outcome(trials[index]).into()) }
                for (quantity, should_be) in rows(&trials[columns.clone()]) {
                    { row(quantity.name(), &should_be, &|index| cell(&trials[..=index], quantity)) }
                }
                { row("Others hear it", "3 of 3", &|index| others::summary(trials[index].others).into()) }
            </table>
        </>
    }
}

fn chooser(trial: &Trial) -> Callback<MouseEvent> {
    let id = trial.moment.id.clone();
    Callback::from(move |_| trials::choose(id.clone()))
}

fn heading(trial: &Trial, is_chosen: bool) -> Html {
    html! {
        <button aria-pressed={is_chosen.to_string()} title={title(trial)} onclick={chooser(trial)}>
            <strong>{ sender(trial) }</strong>
            <small>
                { &trial.moment.time }
                { trial.moment.file_name.as_ref().map(|name| format!(" {name}")) }
            </small>
        </button>
    }
}

/// For the last of `trials`.
fn cell(trials: &[&Trial], quantity: Quantity) -> Html {
    let Some((trial, earlier)) = trials.split_last() else { return Html::default() };
    let Some(own) = reading(trial, quantity) else { return Html::default() };
    let before = trial.predecessor(earlier);
    let change = before.and_then(|before| own.change_since(reading(before, quantity)?));
    let change = change.map(|(amount, trend)| match trend {
        Some(Trend::Better) => html!(<small class="better">{ format!("{amount}, better") }</small>),
        Some(Trend::Worse) => html!(<small class="worse">{ format!("{amount}, worse") }</small>),
        _ => html!(<small class="quiet">{ amount }</small>),
    });
    html!(<>{ value(own) }{ change }</>)
}
