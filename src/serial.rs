//! Serial ports and ESP32 boot loaders, through `assets/serial.js`.

use std::ops::Range;

use aprs_flash::{Link, LinkError};
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::browser;

#[wasm_bindgen(module = "/assets/serial.js")]
extern "C" {
    #[derive(Clone)]
    pub type Port;
    #[derive(Clone)]
    pub type Loader;
    #[derive(Clone)]
    pub type Monitor;
    pub type Cable;

    #[wasm_bindgen(js_name = hasSerial)]
    pub fn is_available() -> bool;
    #[wasm_bindgen(catch, js_name = choosePort)]
    pub async fn choose_port() -> Result<Port, JsValue>;
    #[wasm_bindgen(catch, js_name = findAgain)]
    pub async fn find_again(port: &Port) -> Result<Port, JsValue>;
    #[wasm_bindgen(catch, js_name = openLoader)]
    pub async fn open_loader(port: &Port, fast: bool) -> Result<Loader, JsValue>;
    #[wasm_bindgen(catch, js_name = openMonitor)]
    pub async fn open_monitor(port: &Port, restart: bool, on_bytes: JsValue) -> Result<Monitor, JsValue>;
    #[wasm_bindgen(catch, js_name = openCable)]
    pub async fn open_cable(
        port: &Port,
        baud: u32,
        line: Option<&str>,
        is_raised: bool,
        longest_ms: f64,
        on_bytes: JsValue,
    ) -> Result<Cable, JsValue>;

    #[wasm_bindgen(method, getter)]
    pub fn chip(this: &Loader) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn description(this: &Loader) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn mac(this: &Loader) -> String;
    /// Zero if the flash does not answer.
    #[wasm_bindgen(method, getter, js_name = flashSize)]
    pub fn flash_size(this: &Loader) -> usize;
    #[wasm_bindgen(method, getter, js_name = isLocked)]
    pub fn is_locked(this: &Loader) -> bool;
    #[wasm_bindgen(method, getter, js_name = isFast)]
    pub fn is_fast(this: &Loader) -> bool;
    #[wasm_bindgen(method, catch, js_name = read)]
    async fn js_read(this: &Loader, offset: usize, len: usize) -> Result<Uint8Array, JsValue>;
    #[wasm_bindgen(method, catch, js_name = md5)]
    async fn js_md5(this: &Loader, offset: usize, len: usize) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = write)]
    async fn js_write(this: &Loader, offset: usize, bytes: Uint8Array) -> Result<(), JsValue>;
    #[wasm_bindgen(method)]
    pub async fn close(this: &Loader);

    #[wasm_bindgen(method)]
    pub async fn close(this: &Monitor);

    #[wasm_bindgen(method, catch)]
    pub async fn key(this: &Cable, on: bool) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch)]
    pub async fn write(this: &Cable, bytes: Uint8Array) -> Result<(), JsValue>;
    /// Starts at once, and goes on by itself.
    #[wasm_bindgen(method)]
    pub fn close(this: &Cable);
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// The user chose no port.
    NoPort,
    Busy,
    Lost,
    /// Nothing answered as a boot loader does.
    Silent,
    /// The board did not follow to the faster baud rate.
    TooFast,
    /// It refuses to be read.
    Locked,
    Other(String),
}

impl From<JsValue> for Fault {
    fn from(error: JsValue) -> Self {
        match browser::property(&error, "name").as_string().as_deref() {
            Some("NoPort") => Self::NoPort,
            Some("Busy") => Self::Busy,
            Some("Lost") => Self::Lost,
            Some("Silent") => Self::Silent,
            Some("TooFast") => Self::TooFast,
            Some("Locked") => Self::Locked,
            _ => Self::Other(browser::message(&error)),
        }
    }
}

fn link_error(error: JsValue) -> LinkError {
    match Fault::from(error.clone()) {
        Fault::Lost => LinkError::Lost,
        _ => LinkError::Garbled(browser::message(&error)),
    }
}

impl Link for Loader {
    async fn read(&self, range: Range<usize>) -> Result<Vec<u8>, LinkError> {
        self.js_read(range.start, range.len()).await.map(|bytes| bytes.to_vec()).map_err(link_error)
    }

    async fn md5(&self, range: Range<usize>) -> Result<Vec<u8>, LinkError> {
        let digits = self.js_md5(range.start, range.len()).await.map_err(link_error)?;
        Ok(digits.as_string().and_then(|digits| hex::decode(digits).ok()).unwrap_or_default())
    }

    async fn write(&self, offset: usize, bytes: &[u8]) -> Result<(), LinkError> {
        self.js_write(offset, bytes.into()).await.map_err(link_error)
    }
}
