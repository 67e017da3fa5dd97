//! A board whose last write was not verified. It is finished or restored before anything else is done.

use aprs_flash::{Ending, Job, JobError, RecordError, Survey};
use yew::prelude::*;

use super::changes;
use crate::components::{Notice, Severity};
use crate::platform::browser;
use crate::services::flasher::{self, Flasher, Unfinished, scope_name, state_after_interruption};

/// Until that board is connected again.
pub fn reminder(mac: &str) -> Html {
    html! {
        <Notice severity={Severity::Warning} title={format!("A write to board {mac} is unfinished.")}>
            { "Connect that board, then finish the write or restore its earlier contents." }
        </Notice>
    }
}

pub fn view(bench: &Flasher, unfinished: &Unfinished, survey: &Survey) -> Html {
    let body = match unfinished {
        Unfinished::Unreadable(RecordError::Newer) => {
            html!(
                <p>
                    { "A newer version of this page began the job. Update or reload the page to finish it." }
                </p>
            )
        }
        Unfinished::Unreadable(cause) => dead_end(&cause.to_string()),
        Unfinished::Job(job) if job.is_superseded(survey) => dead_end(&JobError::Superseded.to_string()),
        Unfinished::Job(job) => endings(job, survey, bench.is_stuck()),
    };
    html! { <><h2>{ "This board has an unfinished job" }</h2>{ body }</> }
}

fn endings(job: &Job, survey: &Survey, is_stuck: bool) -> Html {
    let newer_data = job.newer_data(survey);
    let begun = format!(
        "Writing {} began at {}, and was not verified. {}",
        scope_name(job.scope()),
        browser::when(job.started_ms()),
        state_after_interruption(job.scope())
    );
    html! {
        <>
            <p>{ begun }</p>
            if !job.notes().is_empty() {
                <ul class="plan" aria-label="Plan">for note in job.notes() { <li>{ note }</li> }</ul>
            }
            { changes::table(&job.differences(), ["The job changes", "Before", "After"]) }
            <p>
                <strong>{ "Finish the job" }</strong>
                { " writes the rest. " }
                <strong>{ "Restore" }</strong>
                { " puts back what the board held before. The data for both is saved in this browser." }
            </p>
            if !newer_data.is_empty() {
                <Notice
                    severity={Severity::Warning}
                    title={format!("Changed on the board since then: {}.", newer_data.join(", "))}
                >
                    { "Either choice replaces those changes, after a backup. If the board works as it is, forget \
                       the job." }
                </Notice>
            }
            <div
                class="toolbar"
            >
                <button class="primary" onclick={|_| flasher::end_job(Ending::Finish)}>
                    { "Finish the job" }
                </button>
                <button onclick={|_| flasher::end_job(Ending::Restore)}>{ "Restore" }</button>
                if is_stuck || !newer_data.is_empty() {
                    <button onclick={|_| flasher::give_up_job()}>{ "Forget the job" }</button>
                }
            </div>
        </>
    }
}

fn dead_end(cause: &str) -> Html {
    html! {
        <>
            <p>
                { format!("The job cannot be finished or undone, because {cause}. ") }
                { "Forget the job, and then look under Backups for any settings and files from before it." }
            </p>
            <div class="toolbar">
                <button class="primary" onclick={|_| flasher::give_up_job()}>{ "Forget the job" }</button>
            </div>
        </>
    }
}
