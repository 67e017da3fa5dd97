//! An audio context that closes when dropped.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AudioContext, AudioContextOptions};

pub struct Context(pub AudioContext);

impl Context {
    pub fn new(rate: Option<f32>) -> Result<Self, JsValue> {
        super::session::declare();
        let options = AudioContextOptions::new();
        // Larger buffers ride out a busy moment, and nothing here needs low latency.
        options.set_latency_hint(&"playback".into());
        rate.inspect(|&hz| options.set_sample_rate(hz));
        // Some browsers refuse some rates, and then resample to their own.
        AudioContext::new_with_context_options(&options).or_else(|_| AudioContext::new()).map(Self)
    }

    pub fn close(&self) {
        // It is refused only if it was closed before.
        let closing = self.0.close().map(JsFuture::from);
        drop(closing);
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.close();
    }
}
