//! Setting up CA2RXU's LoRa tracker or a relative, whose settings are a JSON file on the board.

mod form;
mod picker;
mod text;
mod write;

use std::rc::Rc;

use aprs_flash::{Config, Survey};
pub use picker::Picker;
use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::flasher::{self, Flasher, Need, Step};

pub fn view(bench: &Flasher) -> Html {
    match bench.survey() {
        Some(survey) if bench.need() == Some(Need::LoraFirmware) => needs_firmware(survey),
        Some(survey) => html!(<Editor {survey} />),
        None => html! {
            <>
                <h2>{ "Connect the LoRa board" }</h2>
                <p>
                    { "On a new board, you install the firmware first. On a board in use, the page reads the \
                       settings and keeps any that you do not change." }
                </p>
                { super::connect::control(bench) }
            </>
        },
    }
}

fn needs_firmware(survey: Rc<Survey>) -> Html {
    let found = match survey.volumes.first() {
        _ if survey.config.is_some() => "This board has its settings, but not all of its firmware.",
        _ if !survey.has_application => "This board has no firmware yet.",
        Some(_) => "This board runs other firmware, as new boards usually do.",
        None => {
            "This board has firmware, but no LoRa tracker's settings. If that firmware is CA2RXU's already, \
             restart the board once and connect again."
        }
    };
    html! {
        <>
            <h2>{ "Install CA2RXU's LoRa tracker" }</h2>
            <p>{ found }{ " The settings come next." }</p>
            <Picker {survey} is_primary=true />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    survey: Rc<Survey>,
}

#[component]
fn Editor(Props { survey }: &Props) -> Html {
    // Consent is for the files as they were read, and lapses with them.
    let rebuilds = use_state(|| None::<Rc<Survey>>);
    let Some(stored) = survey.config.clone().map(Rc::new) else { return Html::default() };
    let start: Rc<Config> = match stored.damage() {
        None => stored.clone(),
        Some(_) if rebuilds.as_ref() == Some(survey) => stored.rebuilt().into(),
        Some(damage) => {
            let survey = survey.clone();
            return html! {
                <>
                    <h2>{ stored.firmware() }</h2>
                    <Notice severity={Severity::Error} title={format!("On this board, {damage}.")}>
                        { "This happens if the board loses power while saving. Rebuilding keeps its other files, \
                           and nothing is written until you press Write the settings." }
                    </Notice>
                    <div class="toolbar">
                        <button class="primary" onclick={move |_| rebuilds.set(Some(survey.clone()))}>
                            { "Rebuild the settings" }
                        </button>
                        <button onclick={|_| flasher::go_to(Step::Backups)}>{ "See the backups" }</button>
                    </div>
                </>
            };
        }
    };
    html! {
        <>
            <h2>{ stored.firmware() }</h2>
            if stored.is_tracker() {
                <form::Form {stored} {start} />
            } else {
                <text::TextEditor {stored} {start} />
            }
        </>
    }
}
