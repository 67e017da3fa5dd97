//! What a write would change on the board.

use aprs_flash::Difference;
use aprs_tracker::Parameter;
use yew::prelude::*;

use super::form::choice_name;
use crate::services::flasher::{self, Flasher, Form};

pub const HEADINGS: [&str; 3] = ["Will change", "From", "To"];

/// The table, folded away unless `is_open`.
pub fn view(differences: &[Difference], is_open: bool) -> Html {
    html! {
        if !differences.is_empty() {
            <details open={is_open}>
                <summary>{ format!("What will change on the board ({})", differences.len()) }</summary>
                { table(differences, HEADINGS) }
            </details>
        }
    }
}

pub fn table(differences: &[Difference], headings: [&'static str; 3]) -> Html {
    html! {
        if !differences.is_empty() {
            <table class="figures changes" aria-label="Changes">
                <tr class="quiet">for heading in headings { <th>{ heading }</th> }</tr>
                for difference in differences {
                    <tr>
                        <th scope="row">{ &difference.subject }</th>
                        <td>{ value_name(&difference.subject, &difference.old) }</td>
                        <td><strong>{ value_name(&difference.subject, &difference.new) }</strong></td>
                    </tr>
                }
            </table>
        }
    }
}

/// A setting's value as the form names it, if it is one of that setting's choices.
fn value_name(label: &str, value: &str) -> String {
    let is_choice = Parameter::ALL
        .iter()
        .any(|parameter| parameter.label() == label && parameter.choices().contains(&value));
    if is_choice { choice_name(value) } else { value.into() }
}

/// Discards what has been typed.
pub fn discard_button(bench: &Flasher) -> Html {
    let label =
        if bench.drafts().mac().is_some() { "Back to the board's settings" } else { "Clear the form" };
    html! {
        <button disabled={!bench.draft().is_edited()} onclick={|_| flasher::discard_edits(Form::Tracker)}>
            { label }
        </button>
    }
}
