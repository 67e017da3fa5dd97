//! The sound devices that the browser will name, which is none before the user has allowed a microphone.

use gloo::{events::EventListener, utils::window};
use js_sys::Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MediaDeviceInfo, MediaDeviceKind};

/// Each one's id and name.
pub async fn list_devices(kind: MediaDeviceKind) -> Result<Vec<(String, String)>, JsValue> {
    let all = JsFuture::from(window().navigator().media_devices()?.enumerate_devices()?).await?;
    let all = Array::from(&all).into_iter().map(MediaDeviceInfo::unchecked_from_js);
    let named = all.filter(|info| info.kind() == kind && !info.label().is_empty());
    Ok(named.map(|info| (info.device_id(), info.label())).collect())
}

/// `None` where the browser has no devices to offer.
pub fn on_device_change(call: impl Fn() + 'static) -> Option<EventListener> {
    let media = window().navigator().media_devices().ok().filter(|media| media.is_truthy())?;
    Some(EventListener::new(&media, "devicechange", move |_| call()))
}
