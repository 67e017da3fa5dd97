//! What is known of the connected board. It stands at the foot of every step.

use aprs_flash::{Board, size};
use yew::prelude::*;

use crate::services::flasher::{self, ConnectedBoard, Flasher};

pub fn view(bench: &Flasher) -> Html {
    let Some(ConnectedBoard { loader, survey }) = bench.connected() else { return Html::default() };
    let speed = if loader.is_fast() { "460,800 baud" } else { "115,200 baud (460,800 failed)" };
    let facts = [("Flash", size(survey.board.flash_size)), ("MAC", loader.mac()), ("Speed", speed.into())];
    html! {
        <section class="connected" aria-label="Connected board">
            <details>
                <summary>{ format!("Connected: {}", loader.description()) }</summary>
                <table class="figures">
                    for (name, value) in facts { <tr><th scope="row">{ name }</th><td>{ value }</td></tr> }
                </table>
                { partitions(&survey.board) }
            </details>
            <button onclick={|_| flasher::disconnect()}>{ "Disconnect" }</button>
        </section>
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
        Err(cause) => html!(<p class="quiet">{ format!("No partitions are listed: {cause}.") }</p>),
    }
}
