//! Keeps the screen on, through `assets/awake.js`.

use js_sys::Function;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

#[wasm_bindgen(module = "/assets/awake.js")]
extern "C" {
    #[wasm_bindgen(js_name = stayAwake)]
    fn stay_awake() -> Function;
}

#[hook]
pub fn use_wake_lock(is_wanted: bool) {
    use_effect_with(is_wanted, |is_wanted| {
        let release = is_wanted.then(stay_awake);
        move || drop(release.map(|release| release.call0(&JsValue::NULL)))
    });
}
