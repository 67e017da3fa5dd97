//! The slider that turns the map back to an earlier time.

use gloo::timers::callback::Timeout;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A replay takes at most this many steps, whatever the length of the log.
const STEPS: usize = 200;
const STEP_MS: u32 = 120;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The packets that pass the filter.
    pub len: usize,
    /// How many of them are shown.
    pub shown: usize,
    /// When the last of those was heard.
    pub when: Option<String>,
    /// Receives the number of packets to show, or `None` to show them all and follow new ones.
    pub on_change: Callback<Option<usize>>,
}

#[component]
pub fn Replay(&Props { len, shown, ref when, ref on_change }: &Props) -> Html {
    let is_playing = use_state(|| false);
    let go = on_change.reform(move |shown: usize| (shown < len).then_some(shown));
    use_effect_with((*is_playing, shown), {
        let go = go.clone();
        let set_playing = is_playing.setter();
        move |&(is_playing, shown)| {
            let step = move || {
                if shown < len { go.emit(shown + len.div_ceil(STEPS)) } else { set_playing.set(false) }
            };
            let timer = is_playing.then(|| Timeout::new(STEP_MS, step));
            move || drop(timer)
        }
    });
    let oninput = go.reform(|event: InputEvent| {
        event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize
    });
    let toggle = {
        let is_playing = is_playing.clone();
        move |_| {
            if !*is_playing && shown == len {
                go.emit(1);
            }
            is_playing.set(!*is_playing);
        }
    };
    // The value is set after rendering, since the browser would clamp it to the previous `max`.
    let slider = use_node_ref();
    use_effect_with((slider.clone(), shown, len), |(slider, shown, _)| {
        if let Some(slider) = slider.cast::<HtmlInputElement>() {
            slider.set_value_as_number(*shown as f64);
        }
    });
    let when = when.clone().unwrap_or_else(|| format!("packet {shown} of {len}"));
    html! {
        <div class="toolbar replay">
            <button class={classes!("play", is_playing.then_some("playing"))} onclick={toggle}>
                { if *is_playing { "Pause" } else { "Replay" } }
            </button>
            <input
                ref={slider}
                type="range"
                aria-label="Time"
                aria-valuetext={when.clone()}
                min="1"
                max={len.to_string()}
                {oninput}
            />
            <span class="quiet">{ when }</span>
        </div>
    }
}
