//! Offers each new version of the page.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::notice::{Notice, Severity};
use crate::platform::updates::{keep_offline, update};

#[derive(Clone, Copy, PartialEq)]
enum Update {
    None,
    Ready,
    Refused,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Whether a reload would spoil something.
    pub is_at_work: bool,
    /// Called once this version is stored for offline use.
    pub on_stored: Callback<()>,
}

#[component]
pub fn UpdateOffer(&Props { is_at_work, ref on_stored }: &Props) -> Html {
    let state = use_state_eq(|| Update::None);
    let on_ready = state.setter();
    let on_refusal = state.setter();
    let on_stored = on_stored.clone();
    use_effect_with((), |()| keep_offline(move || on_stored.emit(()), move || on_ready.set(Update::Ready)));
    let onclick = move |_| {
        let on_refusal = on_refusal.clone();
        spawn_local(async move {
            update().await;
            on_refusal.set(Update::Refused);
        });
    };
    let advice = match *state {
        Update::None => return Html::default(),
        _ if is_at_work => "To update, first stop listening, transmitting and flashing. ",
        Update::Ready => "Your log, your settings and what you have typed are kept. ",
        Update::Refused => "Close the other tabs of APRS Studio first. ",
    };
    html! {
        <aside aria-label="Update">
            <Notice severity={Severity::Info} title="A new version is ready.">
                { advice }
                <button {onclick} disabled={is_at_work}>{ "Update" }</button>
            </Notice>
        </aside>
    }
}
