//! Setting up CA2RXU's LoRa tracker or a relative, whose settings are a JSON file on the board.

mod form;
mod text;
mod write;

use std::rc::Rc;

use aprs_flash::{Config, Survey};
use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::flasher::{self, Flasher, Step};

pub fn view(bench: &Flasher) -> Html {
    match bench.connected() {
        Some((_, survey)) if survey.config.is_some() => html!(<Editor {survey} />),
        Some((_, survey)) => nothing_found(&survey),
        None => html! {
            <>
                <h2>{ "Connect the LoRa board" }</h2>
                <p>{ "Its settings are read from it first, so that all that you do not change is kept." }</p>
                { super::connect::control(bench) }
            </>
        },
    }
}

fn nothing_found(survey: &Survey) -> Html {
    let cause = match survey.volumes.first() {
        Some(volume) if volume.files.is_none() => {
            "Its files are in a system that this page cannot read, so they are left alone."
        }
        Some(_) => "Its files hold no LoRa tracker's or iGate's settings, so they are left alone.",
        None => "It has no files. Flash the firmware's web_factory.bin, or let the firmware start once.",
    };
    html! {
        <>
            <h2>{ "No settings were found on this board" }</h2>
            <p>{ cause }{ " If a write was cut short, restore the backup that was made before it." }</p>
            <div class="toolbar">
                <button onclick={|_| flasher::go_to(Step::OwnFirmware)}>{ "Flash firmware" }</button>
                <button onclick={|_| flasher::go_to(Step::Backups)}>{ "See the backups" }</button>
            </div>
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
                        { "That happens when the power goes while it is saving. Its other files will be kept, and \
                           nothing is written until you say so." }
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

#[derive(PartialEq, Properties)]
struct EditorProps {
    /// What the board has.
    stored: Rc<Config>,
    /// The same, unless that has had to be rebuilt.
    start: Rc<Config>,
}
