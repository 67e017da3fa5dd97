//! The last step: restarting the board, and reading what it prints.

use aprs_log::{Entry, Provenance, summary};
use aprs_modem::Mode;
use web_sys::Element;
use yew::prelude::*;

use crate::components::inspector::Inspector;
use crate::components::{Notice, Severity};
use crate::platform::{browser, serial};
use crate::services::flasher::{self, BoardKind, Connection};
use crate::services::navigation::{Handover, Route, Suspect, hand_over};
use crate::services::{receiver, settings};

#[component]
pub fn ConsoleView() -> Html {
    let bench = flasher::use_current();
    let screen = use_node_ref();
    let console = bench.console();
    let is_open = matches!(bench.connection(), Connection::Monitor(_));
    let text = console.text();
    // It follows new lines, unless the reader has scrolled back.
    let follows = screen
        .cast::<Element>()
        .is_none_or(|pre| pre.scroll_height() - pre.scroll_top() - pre.client_height() < 30);
    use_effect_with((screen.clone(), text.clone()), move |(screen, _)| {
        if follows && let Some(pre) = screen.cast::<Element>() {
            pre.set_scroll_top(pre.scroll_height());
        }
    });
    let state = match console.is_configured {
        Some(true) => "configured",
        Some(false) if console.is_lora => "in Wi-Fi set-up, so it does not track",
        Some(false) => "not configured, so it sends nothing",
        None => "starting",
    };
    let reported = [("Tracker", state.to_string())].into_iter().chain(console.settings.iter().cloned());
    let save =
        |_| browser::download("console.txt", "text/plain", flasher::current().console().text().as_bytes());
    let is_lora = console.is_lora || bench.draft().kind() == Some(BoardKind::Lora);
    let reported =
        reported.chain((!is_lora).then(|| ("GPS", console.fix.clone().unwrap_or("no fix yet".into()))));
    html! {
        <>
            <h2>{ "Check that it is on the air" }</h2>
            <p>
                { "Restart the board to see what it reports. " }
                if is_lora {
                    { "Each beacon is explained here. The tracker needs a GPS fix before it sends one." }
                } else {
                    { "Then tune a handheld to the tracker's frequency, put it by the microphone, and \
                       press Check on air." }
                }
                if bench.draft().kind() == Some(BoardKind::Ours) {
                    { " A test beacon needs no GPS fix, so it works indoors." }
                }
            </p>
            <Notice severity={Severity::Warning} title="Fit an antenna or a dummy load first.">
                { "A configured tracker transmits as soon as it starts." }
            </Notice>
            <div class="toolbar">
                <button
                    class={classes!((!is_open).then_some("primary"))}
                    disabled={!is_open && bench.connected().is_none()}
                    onclick={|_| flasher::open_console(true)}
                >
                    { "Restart the board" }
                </button>
                if is_open {
                    <button onclick={|_| flasher::disconnect()}>{ "Close the console" }</button>
                } else {
                    <button disabled={!serial::is_available()} onclick={|_| flasher::open_console(false)}>
                        { "Open the console" }
                    </button>
                }
                if bench.can_send_test_beacon() {
                    <button onclick={|_| flasher::send_test_beacon()}>{ "Send a test beacon" }</button>
                }
                if !is_lora {
                    <button
                        class={classes!(is_open.then_some("primary"))}
                        disabled={bench.settings_in_use().is_none()}
                        onclick={|_| check_on_air()}
                    >
                        { "Check on air" }
                    </button>
                    <button onclick={|_| check_signal()}>{ "Check its signal" }</button>
                }
            </div>
            if !is_open && bench.connected().is_none() && serial::is_available() {
                <p class="quiet">
                    { "No board is connected. Open the console to restart the board from here." }
                </p>
            }
            if let Some(advice) = console.trouble.filter(|_| is_open) {
                <Notice severity={Severity::Error} title={advice} />
            } else if is_open && (bench.needs_manual_reset() || text.is_empty()) && !console.is_tracker {
                <Notice severity={Severity::Info} title="If nothing appears, tap the board's RESET button.">
                    { "Not every board can be restarted from here." }
                </Notice>
            }
            if let Some(activity) = console.activity.as_ref().filter(|_| is_open) {
                <p role="status"><code class="line">{ activity }</code></p>
            }
            if let Some(packet) = console.sent.clone().filter(|_| is_open) {
                <details>
                    <summary>
                        { summary(&Entry::new(packet.clone(), None, Provenance::Tnc), settings::current().units()) }
                    </summary>
                    <Inspector {packet} frame={None} />
                </details>
            }
            if console.is_tracker {
                <table class="figures" aria-label="What the tracker reports">
                    for (name, value) in reported { <tr><th scope="row">{ name }</th><td>{ value }</td></tr> }
                </table>
            }
            if is_open || !text.is_empty() {
                <pre
                    class="console"
                    ref={screen}
                    tabindex="0"
                    role="log"
                    aria-live="off"
                    aria-label="Console"
                >
                    <code>{ text }</code>
                </pre>
                <div class="toolbar"><button onclick={save}>{ "Save the console" }</button></div>
            }
        </>
    }
}

fn check_on_air() {
    flasher::begin_on_air_check();
    Route::Listen.go();
    receiver::start_microphone_in(Mode::Afsk1200);
}

fn check_signal() {
    let callsign = flasher::current().settings_in_use().map(|settings| settings.source());
    hand_over(Handover::Check(Suspect::Station(callsign.unwrap_or_default())));
}
