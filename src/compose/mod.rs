//! The Compose screen: a packet in, sound out.

mod sound;

use aprs_packet::ax25::Frame;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::widgets::{Notice, Severity};

#[component]
pub fn Compose() -> Html {
    let text = use_state(|| "N0CALL>APZ001,WIDE1-1:>Hello".to_string());
    let frame = text.parse::<Frame>();
    let oninput = {
        let text = text.setter();
        move |event: InputEvent| text.set(event.target_unchecked_into::<HtmlTextAreaElement>().value())
    };
    html! {
        <main>
            <section class="panel">
                <label class="field"><span>{ "TNC2 text" }</span><textarea value={(*text).clone()} {oninput} /></label>
                if let Err(error) = &frame {
                    <Notice severity={Severity::Error} title="This cannot be sent:">{ error.to_string() }</Notice>
                }
                <sound::Sound frame={frame.ok()} />
            </section>
        </main>
    }
}
