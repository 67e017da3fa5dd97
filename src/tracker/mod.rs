//! The Tracker screen: connect, see what is on the board, configure or flash it, restart, and listen.

mod backups;
mod board;
mod configure;
mod connection;
mod console;
mod firmware;
mod form;
mod on_air;
mod rehearsal;
mod transfer;
mod workshop;

pub use on_air::OnAirCheck;
use workshop::Tab;
pub use workshop::Workshop;
use yew::prelude::*;

use crate::studio::{studio, use_watched};
use crate::widgets::Notice;

#[component]
pub fn TrackerScreen() -> Html {
    let workshop = use_watched(&studio().workshop);
    let tab = |tab: Tab, name: &str| {
        let onclick = move |_| workshop::change(|workshop| workshop.tab = tab);
        html!(<button aria-pressed={(workshop.tab == tab).to_string()} {onclick}>{ name }</button>)
    };
    html! {
        <main class="tracker">
            <h1 class="unseen">{ "Tracker" }</h1>
            <div class="news">
                if let Some(news) = &workshop.news {
                    <Notice severity={news.severity} title={news.title.clone()}>{ &news.advice }</Notice>
                }
                { transfer::view(&workshop) }
            </div>
            <fieldset class="panel step" disabled={workshop.work.is_some()} aria-label="Board">
                <h2>{ "Connect" }</h2>
                { board::view(&workshop) }
                <backups::Backups />
            </fieldset>
            <fieldset class="panel step change" disabled={workshop.work.is_some()} aria-label="Change">
                <div class="toolbar">
                    <h2 class="spacer">{ "Configure or flash" }</h2>
                    { tab(Tab::Settings, "Settings") }{ tab(Tab::Firmware, "Firmware") }{ tab(Tab::Rehearsal, "Rehearse a flight") }
                </div>
                { match workshop.tab {
                    Tab::Settings => html!(<configure::SettingsForm />),
                    Tab::Firmware => html!(<firmware::FirmwareForm />),
                    Tab::Rehearsal => html!(<rehearsal::RehearsalView />),
                } }
            </fieldset>
            <fieldset class="panel step" disabled={workshop.work.is_some()} aria-label="Run">
                <h2>{ "Restart and check" }</h2>
                <console::ConsoleView />
            </fieldset>
        </main>
    }
}
