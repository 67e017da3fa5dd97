//! The sound devices that the browser will name, which is none before the user has allowed a microphone.

use gloo::{events::EventListener, utils::window};
use js_sys::Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{MediaDeviceInfo, MediaDeviceKind};
use yew::prelude::*;

use crate::studio::{studio, use_watched};

/// Each device's id and name, after the system's choice, whose id is empty.
#[hook]
pub fn use_devices(kind: MediaDeviceKind) -> Vec<(String, String)> {
    let devices = use_state_eq(Vec::new);
    let setter = devices.setter();
    let names_are_revealed = use_watched(&studio().input).has_microphone();
    use_effect_with(names_are_revealed, move |_| {
        let refresh = move || {
            let setter = setter.clone();
            spawn_local(async move { setter.set(list(kind).await.unwrap_or_default()) });
        };
        let media = window().navigator().media_devices().ok().filter(|media| media.is_truthy());
        let listener = media
            .inspect(|_| refresh())
            .map(|media| EventListener::new(&media, "devicechange", move |_| refresh()));
        move || drop(listener)
    });
    [(String::new(), "System default".into())].into_iter().chain(devices.iter().cloned()).collect()
}

async fn list(kind: MediaDeviceKind) -> Result<Vec<(String, String)>, JsValue> {
    let all = JsFuture::from(window().navigator().media_devices()?.enumerate_devices()?).await?;
    let all = Array::from(&all).into_iter().map(MediaDeviceInfo::unchecked_from_js);
    let named = all.filter(|info| info.kind() == kind && !info.label().is_empty());
    Ok(named.map(|info| (info.device_id(), info.label())).collect())
}
