//! The service worker, through `assets/updates.js`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./updates.js")]
extern "C" {
    #[wasm_bindgen(js_name = keepOffline)]
    fn register(on_stored: JsValue, on_update: JsValue);
    /// Reloads into the newer version. It returns only if other tabs are using this one.
    pub async fn update();
}

/// Keeps this version for use offline, and calls back when it is stored and when a newer one is ready.
pub fn keep_offline(on_stored: impl Fn() + 'static, on_update: impl Fn() + 'static) {
    // A developer's reload has to show the developer's change.
    if !cfg!(debug_assertions) {
        register(
            Closure::<dyn Fn()>::new(on_stored).into_js_value(),
            Closure::<dyn Fn()>::new(on_update).into_js_value(),
        );
    }
}
