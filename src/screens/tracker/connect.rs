//! The second step: wiring the board, and reaching it.

use aprs_tracker::{Parameter, Wiring};
use yew::prelude::*;

use super::wiring;
use crate::components::{Notice, Severity};
use crate::platform::serial;
use crate::services::flasher::{self, BoardKind, Connection, Flasher, Step};

/// Failed tries, of about two seconds each, after which the wiring is suspect.
const PATIENCE: u32 = 4;

pub fn view(bench: &Flasher) -> Html {
    let (advice, picture) = match bench.draft().kind() {
        Some(BoardKind::Ours) => (
            "Plug the board into this computer, with a USB data cable. You can wire it after the set-up. A radio \
             that is wired but has no power keeps the board from starting.",
            wiring::ours(Wiring::named(&bench.draft().text(Parameter::Board)).unwrap_or(Wiring::DevKit)),
        ),
        Some(BoardKind::Va7rcv) => (
            "Wire a USB-serial adapter and a supply as in the picture, and plug the adapter in.",
            wiring::va7rcv(),
        ),
        Some(BoardKind::Lora) => (
            "Fit the antenna, and plug the board into this computer with a USB data cable. Reading its files can \
             take half a minute.",
            Html::default(),
        ),
        None => ("Plug the board into this computer, with a USB data cable.", Html::default()),
    };
    html! {
        <div class="beside">
            <div class="words">
                <h2>{ "Connect the board" }</h2>
                <p>{ advice }</p>
                <p class="quiet">
                    { "Keep the antenna fitted: connecting resets the board, and a configured tracker transmits \
                       whenever it starts. Connecting writes nothing to the board." }
                </p>
                { control(bench) }
                if bench.connected().is_some() {
                    <div class="toolbar">
                        <button class="primary" onclick={|_| flasher::go_to(Step::SetUp)}>{ "Go on" }</button>
                    </div>
                }
            </div>
            { picture }
        </div>
    }
}

/// The button, or how connecting is going. Once a board is connected it is nothing.
pub fn control(bench: &Flasher) -> Html {
    match bench.connection() {
        _ if !serial::is_available() => html! {
            <Notice severity={Severity::Warning} title="This browser has no Web Serial.">
                { "Connecting to a board needs Chrome or Edge on a computer, Firefox 151, or Chrome 148 on \
                   Android, over https:// or localhost. You can still fill in the settings under Set-up, \
                   download them as an image, and write that with esptool." }
            </Notice>
        },
        Connection::None | Connection::Monitor(_) => html! {
            <div class="toolbar">
                <button class="primary" onclick={|_| flasher::connect()}>{ "Connect" }</button>
            </div>
        },
        Connection::Connecting { failed_attempts } => html! {
            <>
                <div class="toolbar">
                    <progress aria-label="Connecting" />
                    <button onclick={|_| flasher::disconnect()}>{ "Stop trying" }</button>
                </div>
                if *failed_attempts > 0 {
                    <Notice
                        severity={Severity::Info}
                        title="The board did not reset by itself. Use its buttons:"
                    >
                        <ol>
                            <li>{ "Hold down the program button (BOOT, or SW2 “ESP Program”)." }</li>
                            <li>{ "Tap RESET (EN, or SW1)." }</li>
                            <li>
                                { "Release the program button. The page keeps trying for half a minute." }
                            </li>
                        </ol>
                    </Notice>
                }
                if *failed_attempts >= PATIENCE {
                    <Notice severity={Severity::Warning} title="The board still does not answer.">
                        { "Check that it has power, that TX and RX are crossed, that the grounds are \
                           joined, and that this is the right port. Nothing has been changed." }
                    </Notice>
                }
            </>
        },
        Connection::Reading(_) => html! {
            <div class="toolbar">
                <span>{ "Reading the board" }</span>
                <progress aria-label="Reading the board" />
                <button onclick={|_| flasher::disconnect()}>{ "Stop reading" }</button>
            </div>
        },
        Connection::Loader(_) => Html::default(),
    }
}
