//! A KISS TNC over Bluetooth Low Energy, through `assets/bluetooth.js`.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(module = "/assets/bluetooth.js")]
extern "C" {
    pub type Tnc;

    #[wasm_bindgen(js_name = hasBluetooth)]
    pub fn is_available() -> bool;
    #[wasm_bindgen(catch, js_name = openTnc)]
    async fn open_tnc(on_bytes: JsValue, on_link: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = write)]
    async fn write_all(this: &Tnc, bytes: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    pub fn close(this: &Tnc);
}

/// What to tell someone whose browser has none.
pub const UNAVAILABLE: &str = "This browser has no Web Bluetooth. Chrome and Edge have it on Android, Windows and \
                               macOS, and on Linux behind a flag. Elsewhere, use the TNC's USB cable or the \
                               radio's speaker.";

/// `None` if the user chooses none. It reconnects by itself, and tells `on_link` whether it is up.
pub async fn open(
    on_bytes: impl Fn(Vec<u8>) + 'static,
    on_link: impl Fn(bool) + 'static,
) -> Result<Option<Tnc>, JsValue> {
    let on_bytes = Closure::<dyn Fn(Uint8Array)>::new(move |bytes: Uint8Array| on_bytes(bytes.to_vec()));
    let tnc =
        open_tnc(on_bytes.into_js_value(), Closure::<dyn Fn(bool)>::new(on_link).into_js_value()).await?;
    Ok((!tnc.is_null()).then(|| tnc.unchecked_into()))
}

impl Tnc {
    /// Returns false if the TNC is out of range.
    pub async fn write(&self, bytes: &[u8]) -> Result<bool, String> {
        // KISS has no way to take a frame back: the next one's first byte would put the half on the air.
        const CUT_SHORT: &str = "the link broke in the middle of a packet, and the TNC may still hold half of it; \
                                 switch the TNC off and on before you start again";
        self.write_all(bytes.into()).await.map(|went| went.is_truthy()).map_err(|_| CUT_SHORT.into())
    }
}
