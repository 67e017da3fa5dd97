//! The whole check as plain text, to take to a forum.

use gloo::utils::window;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::conclusion::Conclusion;
use super::internet::{self, Outlook};
use super::trials::Trial;
use super::{others, table};
use crate::platform::browser;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub text: String,
}

#[component]
pub fn Report(Props { text }: &Props) -> Html {
    // The text last asked for, and whether the clipboard took it.
    let offered = use_state(|| None::<(String, bool)>);
    let is_copied = offered.as_ref().filter(|(old, _)| old == text).map(|&(_, is_copied)| is_copied);
    let copy = {
        let text = text.clone();
        move |_| {
            let text = text.clone();
            let offered = offered.setter();
            spawn_local(async move { offered.set(Some((text.clone(), browser::copy(&text).await))) });
        }
    };
    html! {
        <div class="report">
            <div class="toolbar">
                <button onclick={copy}>{ "Copy the report" }</button>
                <button onclick={|_| drop(window().print())}>{ "Print" }</button>
                <span class="quiet" role="status">
                    { is_copied.map(|is_copied| if is_copied { "Copied." } else { "Copy this:" }) }
                </span>
            </div>
            if is_copied == Some(false) {
                <textarea readonly=true rows="12" aria-label="Report" value={text.clone()} />
            }
        </div>
    }
}

pub fn text(trials: &[&Trial], chosen: usize, outlook: Option<&Outlook>) -> String {
    let trial = trials[chosen];
    let conclusion = Conclusion::new(trial, outlook);
    let mut lines = vec![format!("Transmitter check by APRS Studio: {}", table::title(trial))];
    lines.extend(trial.packet.clone());
    lines.extend(trial.intended.iter().map(|intended| format!("Meant, not sent: {intended}")));
    lines.extend([String::new(), conclusion.headline.into()]);
    lines.extend(trial.findings.iter().map(|finding| format!("{finding}.")));
    lines.extend([format!("Change next: {}", conclusion.advice), String::new()]);
    lines.extend(aligned(&measurements(&trials[table::columns(trials.len(), chosen)])));
    lines.extend(["* is out of range.".into(), String::new()]);
    lines.push(format!("{} {}", others::QUESTION, others::answer(trial.others)));
    let margin =
        |[name, own, perfect]: [String; 3]| format!("{name}: margin {own}; {perfect} for a perfect signal");
    lines.extend(others::rows(trial.others).into_iter().map(margin));
    if let Some(outlook) = outlook {
        lines.extend([String::new(), format!("{} {}", internet::QUESTION, outlook.answer)]);
        lines.extend(outlook.reasons.iter().cloned());
    }
    lines.join("\n") + "\n"
}

fn measurements(trials: &[&Trial]) -> Vec<Vec<String>> {
    let row = |name: &str, should_be: &str, cell: &dyn Fn(&Trial) -> String| {
        [name.into(), should_be.into()].into_iter().chain(trials.iter().map(|trial| cell(trial))).collect()
    };
    let mut rows = vec![
        row("", "", &|trial| table::sender(trial).into()),
        row("", "Should be", &|trial| trial.moment.time.clone()),
        row("Result", "", &table::outcome),
    ];
    for (quantity, should_be) in table::rows(trials) {
        rows.push(row(quantity.name(), &should_be, &|trial| {
            let reading = table::reading(trial, quantity);
            reading.map(|it| it.text() + if it.is_out_of_range { " *" } else { "" }).unwrap_or_default()
        }));
    }
    rows
}

/// Pads each column to its widest cell.
fn aligned(rows: &[Vec<String>]) -> impl Iterator<Item = String> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or_default();
    rows.iter().map(move |row| {
        let cells: Vec<_> = row
            .iter()
            .enumerate()
            .map(|(column, cell)| format!("{cell:width$}", width = width(column)))
            .collect();
        cells.join("  ").trim_end().into()
    })
}
