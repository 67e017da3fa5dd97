//! Small jobs that take several calls to the browser.

use aprs_packet::aprs::Coordinates;
use gloo::file::{Blob, ObjectUrl, futures::read_as_bytes};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use js_sys::{Date, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlAnchorElement, Response};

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

/// One of the page's own files, as an `ArrayBuffer`.
pub async fn fetch(path: &str) -> Result<JsValue, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str(path)).await?.unchecked_into();
    if !response.ok() {
        return Err(format!("the server answered {} for {path}", response.status()).into());
    }
    JsFuture::from(response.array_buffer()?).await
}

/// One of the page's own files, as text.
pub async fn fetch_text(path: &str) -> Result<String, JsValue> {
    Ok(String::from_utf8_lossy(&js_sys::Uint8Array::new(&fetch(path).await?).to_vec()).into())
}

/// The largest log that is opened: about half a million packets.
pub const MAX_LOG_LEN: usize = 50 << 20;

/// A file's bytes, or why not, in a sentence.
pub async fn read(file: &File, max_len: usize) -> Result<Vec<u8>, String> {
    if file.size() > max_len as f64 {
        return Err(format!("It is larger than the limit of {}.", aprs_flash::size(max_len)));
    }
    read_as_bytes(&gloo::file::File::from(file.clone())).await.map_err(|error| error.to_string())
}

/// A file's first bytes, or none if it cannot be read.
pub async fn head(file: &File, len: usize) -> Vec<u8> {
    let Ok(start) = file.slice_with_i32_and_i32(0, len as i32) else { return Vec::new() };
    read_as_bytes(&Blob::from(start)).await.unwrap_or_default()
}

/// A whole link to this copy of the page.
pub fn absolute(href: &str) -> String {
    let here = window().location().href().unwrap_or_default();
    format!("{}{href}", here.split('#').next().unwrap_or_default())
}

/// Asks the user a yes-or-no question.
pub fn confirm(question: &str) -> bool {
    // So that no radio stays keyed while the page waits.
    web_sys::Event::new("dialog").and_then(|event| window().dispatch_event(&event)).ok();
    window().confirm_with_message(question).unwrap_or(false)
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

fn matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|query| query.matches())
}

/// Whether the user has asked the system for it.
pub fn prefers_less_motion() -> bool {
    matches("(prefers-reduced-motion: reduce)")
}

/// Whether the styles put two panels side by side.
pub fn is_wide() -> bool {
    matches("(min-width: 1000px)")
}

/// Local storage, unless the browser refuses it.
pub fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

/// Asks the browser where it is.
pub async fn locate() -> Result<Coordinates, String> {
    let answer = Promise::new(&mut |resolve, reject| {
        let asked = window()
            .navigator()
            .geolocation()
            .map(|geo| geo.get_current_position_with_error_callback(&resolve, Some(&reject)));
        asked.map_err(|error| reject.call1(&JsValue::NULL, &error)).ok();
    });
    let refused = |error| format!("The browser gave no location ({}). Type one instead.", message(&error));
    let found = property(&JsFuture::from(answer).await.map_err(refused)?, "coords");
    let [latitude, longitude] =
        ["latitude", "longitude"].map(|name| property(&found, name).as_f64().unwrap_or(f64::NAN));
    Coordinates::new(latitude, longitude).map_err(|error| error.to_string())
}

/// Milliseconds since 1970.
pub fn now_ms() -> i64 {
    Date::now() as i64
}

/// The local time of day.
pub fn clock(time_ms: i64) -> String {
    let date = Date::new(&(time_ms as f64).into());
    format!("{:02}:{:02}:{:02}", date.get_hours(), date.get_minutes(), date.get_seconds())
}

fn date(time_ms: i64) -> String {
    let date = Date::new(&(time_ms as f64).into());
    format!("{}-{:02}-{:02}", date.get_full_year(), date.get_month() + 1, date.get_date())
}

/// The local time, with the date unless it is today.
pub fn when(time_ms: i64) -> String {
    let day = date(time_ms);
    if day == date(now_ms()) { clock(time_ms) } else { format!("{day} {}", &clock(time_ms)[..5]) }
}

/// A time into a recording, as a player shows it: 0:07, 29:59 or 1:02:03.
pub fn elapsed(seconds: f64) -> String {
    let whole = seconds as u64;
    match (whole / 3600, whole / 60 % 60, whole % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// Turns a local time, given as if it were UTC, into the real one.
pub fn local_to_utc(local_ms: i64) -> Option<i64> {
    let offset_at = |ms: i64| js_sys::Date::new(&(ms as f64).into()).get_timezone_offset() as i64 * 60_000;
    // Twice, since the clocks may change in between.
    Some(local_ms + offset_at(local_ms + offset_at(local_ms)))
}
