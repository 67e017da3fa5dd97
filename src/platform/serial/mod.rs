//! Serial ports, through `assets/serial`.

mod cable;
mod loader;

pub use cable::{Cable, open_cable};
pub use loader::{Loader, open_loader};
use wasm_bindgen::prelude::*;

use crate::platform::browser;

#[wasm_bindgen(module = "/assets/serial/port.js")]
extern "C" {
    #[derive(Clone)]
    pub type Port;
    #[derive(Clone)]
    pub type Monitor;

    #[wasm_bindgen(js_name = hasSerial)]
    pub fn is_available() -> bool;
    #[wasm_bindgen(catch, js_name = choosePort)]
    pub async fn choose_port() -> Result<Port, JsValue>;
    #[wasm_bindgen(catch, js_name = findAgain)]
    pub async fn find_again(port: &Port) -> Result<Port, JsValue>;
    #[wasm_bindgen(catch, js_name = openMonitor)]
    pub async fn open_monitor(port: &Port, restart: bool, on_bytes: JsValue) -> Result<Monitor, JsValue>;
    #[wasm_bindgen(method)]
    pub async fn close(this: &Monitor);
    #[wasm_bindgen(method, js_name = type)]
    pub fn type_in(this: &Monitor, text: &str);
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
