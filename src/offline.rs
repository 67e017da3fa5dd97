//! Keeps the page for use offline, and offers each new version, through `assets/updates.js`.

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::studio::use_at_work;
use crate::widgets::{Notice, Severity};

#[wasm_bindgen(raw_module = "./updates.js")]
extern "C" {
    #[wasm_bindgen(js_name = keepOffline)]
    fn keep_offline(on_update: JsValue);
    async fn update();
}

#[derive(Clone, Copy, PartialEq)]
enum Update {
    None,
    Ready,
    Refused,
}

#[component]
pub fn UpdateOffer() -> Html {
    let (state, is_at_work) = (use_state_eq(|| Update::None), use_at_work());
    let (on_ready, on_refusal) = (state.setter(), state.setter());
    use_effect_with((), |()| {
        // A developer's reload has to show the developer's change.
        if !cfg!(debug_assertions) {
            keep_offline(Closure::<dyn Fn()>::new(move || on_ready.set(Update::Ready)).into_js_value());
        }
    });
    let onclick = move |_| {
        let on_refusal = on_refusal.clone();
        spawn_local(async move {
            update().await;
            on_refusal.set(Update::Refused);
        });
    };
    let advice = match *state {
        Update::None => return Html::default(),
        _ if is_at_work => "It waits until you have stopped listening, sending and flashing. ",
        Update::Ready => "Your log and settings are kept. ",
        Update::Refused => "Close the other tabs of APRS Studio first. ",
    };
    html! {
        <aside class="update">
            <Notice severity={Severity::Info} title="A new version is ready.">
                { advice }<button {onclick} disabled={is_at_work}>{ "Update" }</button>
            </Notice>
        </aside>
    }
}
