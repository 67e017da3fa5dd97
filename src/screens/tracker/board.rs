//! The first step: connecting, and what was found.

use aprs_flash::{Board, size};
use yew::prelude::*;

use crate::components::{FileButton, Notice, Severity};
use crate::platform::serial::{self, Loader};
use crate::services::flasher::{self, Connection, Flasher};

/// Failed tries, of about two seconds each, after which the wiring is suspect.
const PATIENCE: u32 = 4;

pub fn view(bench: &Flasher) -> Html {
    match bench.connection() {
        _ if !serial::is_available() => html! {
            <Notice severity={Severity::Warning} title="This browser has no Web Serial.">
                { "Talking to a board needs Chrome, Edge or another browser that has it, on a computer, \
                   over https:// or localhost. You can still fill in the settings, download them as an \
                   image, and write that with esptool." }
            </Notice>
        },
        Connection::None | Connection::Monitor(_) => html! {
            <>
                <p>
                    { "Plug in an ESP32 board, or wire a 3.3 V USB-serial adapter to VA7RCV's tracker: its \
                       RX to pin 1 of J8, TX to pin 2, ground to pin 3." }
                </p>
                <p class="quiet">
                    { "Connecting only reads. It resets the board, though, and a configured tracker \
                       transmits whenever it starts, so keep its antenna on." }
                </p>
                <div class="toolbar">
                    <button class="primary" onclick={|_| flasher::connect()}>{ "Connect" }</button>
                </div>
            </>
        },
        Connection::Trying(failures) => html! {
            <>
                <div class="toolbar">
                    <progress aria-label="Connecting" />
                    <button onclick={|_| flasher::disconnect()}>{ "Stop trying" }</button>
                </div>
                if *failures > 0 {
                    <Notice
                        severity={Severity::Info}
                        title="The board did not reset by itself. Use its buttons:"
                    >
                        <ol>
                            <li>{ "Hold down the program button (BOOT, or SW2 “ESP Program”)." }</li>
                            <li>{ "Tap RESET (EN, or SW1)." }</li>
                            <li>{ "Let go of the program button. The page keeps trying." }</li>
                        </ol>
                    </Notice>
                }
                if *failures >= PATIENCE {
                    <Notice severity={Severity::Warning} title="The board still does not answer.">
                        { "Check that it has power, that TX and RX are crossed, that the grounds are \
                           joined, and that this is the right port. Nothing has been changed." }
                    </Notice>
                }
            </>
        },
        Connection::Loader(loader, board) => found(loader, board),
    }
}

fn found(loader: &Loader, board: &Board) -> Html {
    let speed = if loader.is_fast() { "460,800 baud" } else { "115,200 baud, since faster failed" };
    let facts = [
        ("Chip", loader.description()),
        ("Flash", size(board.flash_size)),
        ("MAC", loader.mac()),
        ("Speed", speed.into()),
    ];
    html! {
        <>
            <table class="figures" aria-label="Chip">
                for (name, value) in facts { <tr><th scope="row">{ name }</th><td>{ value }</td></tr> }
            </table>
            { partitions(board) }
            <div class="toolbar">
                <button onclick={|_| flasher::back_up_flash()}>{ "Back up the flash" }</button>
                <FileButton label="Restore from a file" on_file={flasher::restore_file} />
                <button onclick={|_| flasher::disconnect()}>{ "Disconnect" }</button>
            </div>
        </>
    }
}

fn partitions(board: &Board) -> Html {
    match &board.table {
        Ok(table) => html! {
            <table class="figures" aria-label="Partitions">
                <tr class="quiet">
                    for heading in ["Partition", "Holds", "Offset", "Size"] { <th>{ heading }</th> }
                </tr>
                for partition in &table.0 {
                    <tr>
                        <td>{ &partition.name }</td>
                        <td>{ partition.purpose() }</td>
                        <td><code>{ format!("{:#x}", partition.range.start) }</code></td>
                        <td>{ size(partition.range.len()) }</td>
                    </tr>
                }
            </table>
        },
        Err(cause) => html! {
            <Notice severity={Severity::Info} title="This board needs firmware:">
                { format!("{cause}.") }
            </Notice>
        },
    }
}
