//! Choosing firmware files, and seeing what flashing them would do.

use aprs_flash::{Part, Plan, size};
use yew::prelude::*;

use crate::components::{Checkbox, FileButton, Notice, Severity, TextField};
use crate::services::flasher;

#[component]
pub fn FirmwareForm() -> Html {
    let bench = flasher::use_current();
    let erases = use_state(|| false);
    let survey = bench.connected().map(|(_, survey)| survey);
    let plan = use_memo((survey, bench.firmware().clone(), *erases), |(survey, firmware, erases)| {
        survey
            .as_ref()
            .filter(|_| !firmware.0.is_empty())
            .map(|survey| Plan::keeping_files(survey, firmware, *erases))
    });
    let flash = {
        let (plan, erases) = (plan.clone(), erases.clone());
        move |_| {
            if let Some(Ok(plan)) = &*plan
                && flasher::flash(plan.clone(), *erases)
            {
                erases.set(false);
            }
        }
    };
    let is_listed = bench.firmware().0.iter().any(Part::is_manifest);
    html! {
        <>
            <h2>{ "Flash your own firmware" }</h2>
            <p>
                { "Add a merged image, a lone application, separate parts, or an ESP Web Tools manifest \
                   with its files. Everything is checked before anything is erased." }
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
                <Checkbox
                    label="Erase everything first, settings too"
                    checked={*erases}
                    on_change={{ let erases = erases.setter(); move |on| erases.set(on) }}
                />
            </div>
            { preview(Option::as_ref(&plan).map(|plan| plan.as_ref().map_err(ToString::to_string))) }
            <div class="toolbar">
                <button class="primary" disabled={!matches!(*plan, Some(Ok(_)))} onclick={flash}>
                    { "Flash" }
                </button>
                if bench.connected().is_some_and(|(_, survey)| survey.board.chip.runs_ours().is_ok()) {
                    <button onclick={|_| flasher::install(false)}>{ "Install ours instead" }</button>
                }
            </div>
        </>
    }
}

fn preview(plan: Option<Result<&Plan, String>>) -> Html {
    match plan {
        Some(Ok(plan)) => html! {
            <ul class="plan" aria-label="Plan">for note in &plan.notes { <li>{ note }</li> }</ul>
        },
        Some(Err(cause)) => html! {
            <Notice severity={Severity::Error} title="This cannot be flashed:">
                { format!("{cause}.") }
            </Notice>
        },
        None => html!(<p class="quiet">{ "Connect a board and add files to see what would be written." }</p>),
    }
}
