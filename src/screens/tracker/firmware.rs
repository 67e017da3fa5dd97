//! Choosing firmware files, and seeing what flashing them would do.

use aprs_flash::{Erase, Part, Plan, Refusal, size};
use yew::prelude::*;

use super::erase;
use super::lora::Picker;
use crate::components::{FileButton, Notice, Severity, TextField};
use crate::services::flasher::{self, Flasher};

#[component]
pub fn FirmwareForm() -> Html {
    let bench = flasher::use_current();
    let erase = use_state(|| Erase::Nothing);
    let survey = bench.survey();
    let plan = use_memo((survey, bench.firmware().clone(), *erase), |(survey, firmware, erase)| {
        survey.as_ref().filter(|_| !firmware.0.is_empty()).map(|survey| Plan::flash(survey, firmware, *erase))
    });
    let flash = {
        let plan = plan.clone();
        let erase = erase.clone();
        move |_| {
            let Some(Ok(plan)) = &*plan else { return };
            let has_begun = flasher::flash(plan.clone(), *erase);
            if has_begun {
                erase.set(Erase::Nothing);
            }
        }
    };
    let is_listed = bench.firmware().0.iter().any(Part::is_manifest);
    html! {
        <>
            <h2>{ "Flash your own firmware" }</h2>
            <p>
                { "Add a merged image, a single application image, separate parts, or an ESP Web Tools manifest \
                   with its files. Nothing is written unless the board can start afterwards." }
            </p>
            { super::connect::control(&bench) }
            <ul class="rows" aria-label="Files">
                for (index, part) in bench.firmware().0.iter().enumerate() {
                    <li class="toolbar">
                        <span class="spacer">
                            { &part.name }
                            <small class="quiet">{ size(part.bytes.len()) }</small>
                        </span>
                        if !is_listed {
                            <TextField
                                label="Offset"
                                example="automatic"
                                value={part.offset.clone()}
                                on_change={move |text| flasher::set_offset(index, text)}
                            />
                        }
                        <button
                            onclick={move |_| flasher::remove_file(index)}
                        >
                            { "Remove" }
                        </button>
                    </li>
                }
            </ul>
            <div class="toolbar">
                <FileButton label="Add files" multiple=true on_file={flasher::add_file} />
                { erase::checkbox(&erase) }
            </div>
            { preview(Option::as_ref(&plan)) }
            <div class="toolbar">
                <button
                    class={classes!(bench.connected().is_some().then_some("primary"))}
                    disabled={!matches!(*plan, Some(Ok(_)))}
                    onclick={flash}
                >
                    { "Flash" }
                </button>
                if bench.survey().is_some_and(|survey| survey.board.chip.runs_ours().is_ok()) {
                    <button onclick={|_| flasher::install(Erase::Nothing)}>{ "Install ours instead" }</button>
                }
            </div>
        </>
    }
}

/// The way to another variant or a newer version, for a board that has its settings already.
pub fn published(bench: &Flasher) -> Html {
    html! {
        if let Some(survey) = bench.survey() {
            <details class="more">
                <summary>{ "Or install CA2RXU's LoRa tracker" }</summary>
                <div class="stack"><Picker {survey} is_primary=false /></div>
            </details>
        }
    }
}

fn preview(plan: Option<&Result<Plan, Refusal>>) -> Html {
    match plan {
        Some(Ok(plan)) => html! {
            <ul class="plan" aria-label="Plan">for note in &plan.notes { <li>{ note }</li> }</ul>
        },
        Some(Err(cause)) => html! {
            <Notice severity={Severity::Error} title="This cannot be flashed:">
                { format!("{cause}.") }
            </Notice>
        },
        None => {
            html!(<p class="quiet">{ "Connect a board and add files to see what will be written." }</p>)
        }
    }
}
