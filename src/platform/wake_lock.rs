//! Keeps the screen on, through `assets/awake.js`.

use js_sys::Function;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(module = "/assets/awake.js")]
extern "C" {
    #[wasm_bindgen(js_name = stayAwake)]
    fn stay_awake() -> Function;
}

/// The screen stays on until this is dropped.
pub struct WakeLock(Function);

impl WakeLock {
    pub fn request() -> Self {
        Self(stay_awake())
    }
}

impl Drop for WakeLock {
    fn drop(&mut self) {
        self.0.call0(&JsValue::NULL).ok();
    }
}
