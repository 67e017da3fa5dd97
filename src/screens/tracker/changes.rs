//! What a write would change on the board.

use yew::prelude::*;

/// Each change is a setting, its old value and its new one.
pub fn view(changes: &[[String; 3]], is_open: bool) -> Html {
    html! {
        if !changes.is_empty() {
            <details open={is_open}>
                <summary>{ format!("What will change on the board ({})", changes.len()) }</summary>
                <table class="figures" aria-label="Changes">
                    <tr class="quiet"><th>{ "Will change" }</th><th>{ "From" }</th><th>{ "To" }</th></tr>
                    for [label, old, new] in changes {
                        <tr>
                            <th scope="row">{ label }</th>
                            <td>{ old }</td>
                            <td><strong>{ new }</strong></td>
                        </tr>
                    }
                </table>
            </details>
        }
    }
}
