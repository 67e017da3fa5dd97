//! Small jobs that take several calls to the browser.

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use js_sys::Reflect;
use wasm_bindgen::prelude::*;
use web_sys::HtmlAnchorElement;

/// Offers some bytes as a file to save.
pub fn download(name: &str, media_type: &str, bytes: &[u8]) {
    let url = ObjectUrl::from(Blob::new_with_options(bytes, Some(media_type)));
    let link: HtmlAnchorElement = document().create_element("a").expect("a is an element").unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    // The browser reads the URL some time after the click.
    Timeout::new(60_000, || drop(url)).forget();
}

/// A property of an object, or `undefined`.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

/// What a thrown value says.
pub fn message(error: &JsValue) -> String {
    property(error, "message").as_string().or(error.as_string()).unwrap_or_else(|| "unknown error".into())
}

/// A plain JavaScript object with the same contents.
pub fn object<T: JsCast>(json: &serde_json::Value) -> T {
    js_sys::JSON::parse(&json.to_string()).expect("serde writes valid JSON").unchecked_into()
}
