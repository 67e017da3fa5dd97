//! The cable that keys a radio or reaches a TNC.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::Port;

#[wasm_bindgen(module = "/assets/serial/cable.js")]
extern "C" {
    pub type Cable;

    #[wasm_bindgen(catch, js_name = openCable)]
    pub async fn open_cable(
        port: &Port,
        baud: u32,
        line: Option<&str>,
        is_raised: bool,
        longest_ms: f64,
        on_bytes: JsValue,
    ) -> Result<Cable, JsValue>;

    #[wasm_bindgen(method, catch)]
    pub async fn key(this: &Cable, on: bool) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch)]
    pub async fn write(this: &Cable, bytes: Uint8Array) -> Result<(), JsValue>;
    /// Starts at once, and goes on by itself.
    #[wasm_bindgen(method)]
    pub fn close(this: &Cable);
}
