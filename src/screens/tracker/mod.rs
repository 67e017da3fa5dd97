//! The Tracker screen, one step at a time: what do you have, connect, set up, check on air.

mod backups;
mod board;
mod changes;
mod choose;
mod configure;
mod connect;
mod console;
mod erase;
mod firmware;
mod form;
mod lora;
mod progress;
mod rehearsal;
mod set_up;
mod unfinished;
mod wiring;

use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::flasher::{self, Flasher, Step};

const WAY: [(Step, &str); 4] = [
    (Step::Choose, "Your board"),
    (Step::Connect, "Connection"),
    (Step::SetUp, "Set-up"),
    (Step::Check, "On air"),
];
const ASIDE: [(Step, &str); 3] = [
    (Step::Rehearsal, "Rehearse a flight"),
    (Step::UserFirmware, "Other firmware"),
    (Step::Backups, "Backups"),
];

fn step_view(bench: &Flasher) -> Html {
    match bench.step() {
        Step::Choose => choose::view(bench.draft()),
        Step::Connect => connect::view(bench),
        Step::SetUp => set_up::view(bench),
        Step::Check => html!(<console::ConsoleView />),
        Step::Rehearsal => html!(<rehearsal::RehearsalView />),
        Step::UserFirmware => html!(<><firmware::FirmwareForm />{ firmware::published(bench) }</>),
        Step::Backups => html!(<backups::Backups />),
    }
}

#[component]
pub fn TrackerScreen() -> Html {
    flasher::start();
    let bench = flasher::use_current();
    use_effect_with((), |()| flasher::look_for_unfinished_job());
    let is_busy = bench.work().is_some();
    let link = |(step, name): (Step, &'static str)| {
        let current = (bench.step() == step).then_some("step");
        html!(<button aria-current={current} onclick={move |_| flasher::go_to(step)}>{ name }</button>)
    };
    let unfinished = bench.unfinished().zip(bench.survey());
    let step = match &unfinished {
        Some((unfinished, survey)) => unfinished::view(&bench, unfinished, survey),
        None => step_view(&bench),
    };
    html! {
        <main class="tracker-screen">
            <h1 class="unseen">{ "Tracker" }</h1>
            <fieldset class="way" disabled={is_busy || unfinished.is_some()} aria-label="Steps">
                <ol>for step in WAY { <li>{ link(step) }</li> }</ol>
                <div class="aside">{ for ASIDE.map(link) }</div>
            </fieldset>
            <div class="steps">
                <div class="news">
                    if let Some(message) = bench.message() {
                        <Notice
                            severity={if message.is_failure { Severity::Error } else { Severity::Info }}
                            title={message.title.clone()}
                        >
                            { &message.advice }
                        </Notice>
                    } else if let Some(mac) = bench.mac_with_unfinished_job() {
                        { unfinished::reminder(mac) }
                    }
                    if bench.drafts().is_unsaved() {
                        <Notice
                            severity={Severity::Warning}
                            title="This browser's storage is full or switched off."
                        >
                            { "What you type will be lost if you reload or change boards. To make room, \
                               delete old backups." }
                        </Notice>
                    }
                    { progress::view(&bench) }
                </div>
                <fieldset class="panel step" disabled={is_busy} aria-label="This step">
                    { step }
                    { board::view(&bench) }
                </fieldset>
            </div>
        </main>
    }
}
