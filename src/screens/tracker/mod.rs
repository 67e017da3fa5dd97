//! The Tracker screen: connect, see what is on the board, configure or flash it, restart, and listen.

mod backups;
mod board;
mod configure;
mod console;
mod firmware;
mod form;
mod progress;
mod rehearsal;

use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::flasher::{self, Tab};

#[component]
pub fn TrackerScreen() -> Html {
    let bench = flasher::use_current();
    let tab = |tab: Tab, name: &str| {
        let onclick = move |_| flasher::show_tab(tab);
        html!(<button aria-pressed={(bench.tab() == tab).to_string()} {onclick}>{ name }</button>)
    };
    html! {
        <main class="tracker">
            <h1 class="unseen">{ "Tracker" }</h1>
            <div class="news">
                if let Some(news) = bench.news() {
                    <Notice
                        severity={if news.is_failure { Severity::Error } else { Severity::Info }}
                        title={news.title.clone()}
                    >
                        { &news.advice }
                    </Notice>
                }
                { progress::view(&bench) }
            </div>
            <fieldset class="panel step" disabled={bench.work().is_some()} aria-label="Board">
                <h2>{ "Connect" }</h2>
                { board::view(&bench) }
                <backups::Backups />
            </fieldset>
            <fieldset class="panel step change" disabled={bench.work().is_some()} aria-label="Change">
                <div class="toolbar">
                    <h2 class="spacer">{ "Configure or flash" }</h2>
                    { tab(Tab::Settings, "Settings") }
                    { tab(Tab::Firmware, "Firmware") }
                    { tab(Tab::Rehearsal, "Rehearse a flight") }
                </div>
                { match bench.tab() {
                    Tab::Settings => html!(<configure::SettingsForm />),
                    Tab::Firmware => html!(<firmware::FirmwareForm />),
                    Tab::Rehearsal => html!(<rehearsal::RehearsalView />),
                } }
            </fieldset>
            <fieldset class="panel step" disabled={bench.work().is_some()} aria-label="Run">
                <h2>{ "Restart and check" }</h2>
                <console::ConsoleView />
            </fieldset>
        </main>
    }
}
