//! The Tracker screen: connect, see what is on the board, configure or flash it, restart, and listen.

mod backups;
mod board;
mod configure;
mod connection;
mod console;
mod firmware;
mod on_air;
mod transfer;
mod workshop;

pub use on_air::OnAirCheck;
pub use workshop::Workshop;
use yew::prelude::*;

use crate::studio::{studio, use_watched};
use crate::widgets::Notice;

#[component]
pub fn TrackerScreen() -> Html {
    let workshop = use_watched(&studio().workshop);
    let flashing = use_state(|| false);
    let tab = |is_flashing: bool, name: &str| {
        let (pressed, flashing) = (*flashing == is_flashing, flashing.setter());
        html!(<button aria-pressed={pressed.to_string()} onclick={move |_| flashing.set(is_flashing)}>{ name }</button>)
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
                    { tab(false, "Settings") }{ tab(true, "Firmware") }
                </div>
                if *flashing {
                    <firmware::FirmwareForm />
                } else {
                    <configure::SettingsForm />
                }
            </fieldset>
            <fieldset class="panel step" disabled={workshop.work.is_some()} aria-label="Run">
                <h2>{ "Restart and check" }</h2>
                <console::ConsoleView />
            </fieldset>
        </main>
    }
}
