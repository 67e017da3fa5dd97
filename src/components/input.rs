//! Choosing an input, and what needs saying about the open one.

use wasm_bindgen_futures::spawn_local;
use web_sys::MediaDeviceKind;
use yew::prelude::*;

use super::controls::Select;
use super::notice::{Notice, Severity};
use super::play::OnAirNotice;
use crate::platform::audio::{Status, Trouble, list_devices, on_device_change};

/// Each device's id and name, after the system's choice, whose id is empty.
/// The browser names them once a microphone has been open.
#[hook]
pub fn use_devices(kind: MediaDeviceKind, has_microphone: bool) -> Vec<(String, String)> {
    let devices = use_state_eq(Vec::new);
    let setter = devices.setter();
    use_effect_with(has_microphone, move |_| {
        let refresh = move || {
            let setter = setter.clone();
            spawn_local(async move { setter.set(list_devices(kind).await.unwrap_or_default()) });
        };
        let listener = on_device_change(refresh.clone()).inspect(|_| refresh());
        move || drop(listener)
    });
    [(String::new(), "System default".into())].into_iter().chain(devices.iter().cloned()).collect()
}

#[derive(PartialEq, Properties)]
pub struct SelectProps {
    pub value: String,
    pub has_microphone: bool,
    pub on_change: Callback<String>,
}

#[component]
pub fn InputSelect(SelectProps { value, has_microphone, on_change }: &SelectProps) -> Html {
    let options = use_devices(MediaDeviceKind::Audioinput, *has_microphone);
    html!(<Select<String> label="Input" {options} value={value.clone()} {on_change} />)
}

#[derive(PartialEq, Properties)]
pub struct StatusProps {
    pub status: Status,
    pub on_resume: Callback<()>,
    pub on_cancel: Callback<()>,
}

#[component]
pub fn InputStatus(StatusProps { status, on_resume, on_cancel }: &StatusProps) -> Html {
    let Status { trouble, is_suspended, processing, decoding } = status;
    // Yew 0.23 panics if a component appears before an empty one while what follows that is replaced.
    html! {
        <div class="unboxed">
            if let Some(Trouble::OnAir) = trouble {
                <OnAirNotice />
            } else if let Some(trouble) = trouble {
                <Notice severity={Severity::Error} title={trouble.title() + "."}>{ trouble.advice() }</Notice>
            }
            if *is_suspended {
                <Notice severity={Severity::Warning} title="The browser has paused audio.">
                    <button onclick={on_resume.reform(drop)}>{ "Resume audio" }</button>
                </Notice>
            }
            if !processing.is_empty() {
                <Notice
                    severity={Severity::Warning}
                    title={format!("The browser kept {} on.", processing.join(" and "))}
                >
                    { "That damages packets. Turn it off in the system's sound settings, or try another \
                       input or browser." }
                </Notice>
            }
            if let Some((name, done)) = decoding {
                <div class="toolbar">
                    <span>{ if done.is_some() { "Decoding " } else { "Looking through " } }{ name }</span>
                    <progress aria-label="Decoding" value={done.map(|done| done.to_string())} />
                    <button onclick={on_cancel.reform(drop)}>{ "Cancel" }</button>
                </div>
            }
        </div>
    }
}
