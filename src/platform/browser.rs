//! Small jobs that take several calls to the browser.

use gloo::file::{Blob, ObjectUrl, futures::read_as_bytes};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use js_sys::{Date, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, File, FileList, HtmlAnchorElement, Response};

/// Saves bytes as a file, through the browser's downloads.
pub fn download(name: &str, media_type: &str, bytes: &[u8]) {
    let url = ObjectUrl::from(Blob::new_with_options(bytes, Some(media_type)));
    let link: HtmlAnchorElement = document().create_element("a").expect("a is an element").unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    // The browser reads the URL some time after the click.
    Timeout::new(60_000, || drop(url)).forget();
}

/// Fetches a file from the page's own server, as an `ArrayBuffer`.
pub async fn fetch(path: &str) -> Result<JsValue, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str(path)).await?.unchecked_into();
    if !response.ok() {
        return Err(format!("the server answered {} for {path}", response.status()).into());
    }
    JsFuture::from(response.array_buffer()?).await
}

/// Fetches a UTF-8 file from the page's own server.
pub async fn fetch_text(path: &str) -> Result<String, JsValue> {
    let bytes = Uint8Array::new(&fetch(path).await?).to_vec();
    Ok(String::from_utf8_lossy(&bytes).into())
}

/// The largest log that is opened: about half a million packets.
pub const MAX_LOG_LEN: usize = 50 << 20;

/// Why a file that the user chose cannot be read. Each message is a sentence.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ReadError {
    #[error("It is larger than the limit of {}.", aprs_flash::size(*max_len))]
    TooLarge { max_len: usize },
    /// With the browser's own message.
    #[error("{0}")]
    Unreadable(String),
}

/// The whole contents of a file of up to `max_len` bytes.
pub async fn read(file: &File, max_len: usize) -> Result<Vec<u8>, ReadError> {
    if file.size() > max_len as f64 {
        return Err(ReadError::TooLarge { max_len });
    }
    let file = gloo::file::File::from(file.clone());
    read_as_bytes(&file).await.map_err(|error| ReadError::Unreadable(error.to_string()))
}

/// A file's first bytes, or none if it cannot be read.
pub async fn head(file: &File, len: usize) -> Vec<u8> {
    let Ok(start) = file.slice_with_i32_and_i32(0, len as i32) else { return Vec::new() };
    read_as_bytes(&Blob::from(start)).await.unwrap_or_default()
}

/// The files of a drop or of a file input.
pub fn files(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// Scrolls a list, and nothing around it, so that one of its rows can be seen.
pub fn scroll_within(list: &Element, row: &Element) {
    let view = list.get_bounding_client_rect();
    let row = row.get_bounding_client_rect();
    if row.top() < view.top() || row.bottom() > view.bottom() {
        list.set_scroll_top(list.scroll_top() + (row.top() - view.top()) as i32);
    }
}

/// Scrolls the page as little as it takes for an element to be seen.
pub fn reveal(element: &Element) {
    element
        .scroll_into_view_with_scroll_into_view_options(&object(&serde_json::json!({ "block": "nearest" })));
}

/// Text in Unicode's composed form, in which an accented letter has only one spelling.
pub fn composed(text: &str) -> String {
    js_sys::JsString::from(text).normalize("NFC").into()
}

/// The address, from its `#` on.
pub fn hash() -> String {
    window().location().hash().unwrap_or_default()
}

/// The absolute URL of a `#` link within this page.
pub fn absolute(href: &str) -> String {
    let here = window().location().href().unwrap_or_default();
    format!("{}{href}", here.split('#').next().unwrap_or_default())
}

/// Whether the clipboard took the text.
pub async fn copy(text: &str) -> bool {
    window().is_secure_context()
        && JsFuture::from(window().navigator().clipboard().write_text(text)).await.is_ok()
}

/// Asks the user a yes-or-no question.
pub fn confirm(question: &str) -> bool {
    // A dialog blocks all scripts. This event tells an open cable to unkey its radio first.
    if let Ok(event) = web_sys::Event::new("dialog") {
        window().dispatch_event(&event).ok();
    }
    window().confirm_with_message(question).unwrap_or(false)
}

/// A property of an object, or `undefined`.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

/// The message of a JavaScript exception.
pub fn message(error: &JsValue) -> String {
    property(error, "message").as_string().or(error.as_string()).unwrap_or_else(|| "unknown error".into())
}

/// A plain JavaScript object with the same contents.
pub fn object<T: JsCast>(json: &serde_json::Value) -> T {
    js_sys::JSON::parse(&json.to_string()).expect("serde writes valid JSON").unchecked_into()
}

fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|query| query.matches())
}

/// Whether the system is set to reduce animation.
pub fn prefers_less_motion() -> bool {
    matches_media("(prefers-reduced-motion: reduce)")
}

/// Whether the window is wide enough for the styles to put two panels side by side.
pub fn is_wide() -> bool {
    is_at_least(1000)
}

pub fn is_at_least(width_px: u32) -> bool {
    matches_media(&format!("(min-width: {width_px}px)"))
}

/// Local storage, unless the browser refuses it.
pub fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

/// The text in local storage under a key.
pub fn stored_text(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// Puts a text in local storage. Returns false if storage is full or refused.
pub fn store_text(key: &str, text: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, text).is_ok())
}

/// Removes a key from local storage.
pub fn remove_stored(key: &str) {
    if let Some(storage) = storage() {
        storage.remove_item(key).ok();
    }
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
    format!("{:04}-{:02}-{:02}", date.get_full_year(), date.get_month() + 1, date.get_date())
}

/// The local date and time: 2026-12-20 13:47:30.
pub fn date_and_time(time_ms: i64) -> String {
    format!("{} {}", date(time_ms), clock(time_ms))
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

/// Converts a local wall-clock time, in milliseconds since 1970 as if the zone were UTC, to UTC.
pub fn local_to_utc(local_ms: i64) -> Option<i64> {
    let offset_at = |ms: i64| Date::new(&(ms as f64).into()).get_timezone_offset() as i64 * 60_000;
    // The zone's offset depends on the answer, near a change of daylight saving. So estimate it, and then refine.
    Some(local_ms + offset_at(local_ms + offset_at(local_ms)))
}
