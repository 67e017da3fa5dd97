//! A KISS TNC over Bluetooth Low Energy, through `assets/bluetooth.js`.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

#[wasm_bindgen(module = "/assets/bluetooth.js")]
extern "C" {
    pub type Tnc;

    #[wasm_bindgen(js_name = hasBluetooth)]
    pub fn is_available() -> bool;
    #[wasm_bindgen(catch, js_name = openTnc)]
    async fn open_tnc(
        cancellation: &AbortSignal,
        on_bytes: JsValue,
        on_link: JsValue,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = write)]
    async fn write_all(this: &Tnc, bytes: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    pub fn close(this: &Tnc);
}

/// The message for a browser without Web Bluetooth.
pub const UNAVAILABLE: &str = "This browser has no Web Bluetooth. Chrome and Edge have it on Android, Windows and \
                               macOS, and on Linux behind a flag. Elsewhere, use the TNC's USB cable or the \
                               radio's speaker.";

/// Only part of a KISS frame reached the TNC. KISS cannot abort a frame, so the delimiter that starts the next
/// frame would make the TNC transmit that part.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "the link broke in the middle of a packet, and the TNC may still hold half of it; \
     switch the TNC off and on before you start again"
)]
pub struct WriteInterrupted;

/// Asks the user for a TNC, and connects to it. Returns `None` if the user chooses none.
/// The TNC is reconnected automatically, and `on_link` is told each time whether the link is up.
pub async fn open(
    cancellation: &AbortSignal,
    on_bytes: impl Fn(Vec<u8>) + 'static,
    on_link: impl Fn(bool) + 'static,
) -> Result<Option<Tnc>, JsValue> {
    let on_bytes = Closure::<dyn Fn(Uint8Array)>::new(move |bytes: Uint8Array| on_bytes(bytes.to_vec()));
    let on_link = Closure::<dyn Fn(bool)>::new(on_link);
    let tnc = open_tnc(cancellation, on_bytes.into_js_value(), on_link.into_js_value()).await?;
    Ok(if tnc.is_null() { None } else { Some(tnc.unchecked_into()) })
}

impl Tnc {
    /// Returns false if the TNC is out of range, so that nothing was written.
    pub async fn write(&self, bytes: &[u8]) -> Result<bool, WriteInterrupted> {
        let was_written = self.write_all(bytes.into()).await.map_err(|_| WriteInterrupted)?;
        Ok(was_written.is_truthy())
    }
}
