//! What every canvas needs.

use gloo::utils::window;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

pub(super) fn context(canvas: &HtmlCanvasElement) -> Result<CanvasRenderingContext2d, JsValue> {
    Ok(canvas.get_context("2d")?.ok_or("no 2D context")?.unchecked_into())
}

/// Gives a canvas one pixel for each of the screen's. Returns whether its size changed.
pub(super) fn fit(canvas: &HtmlCanvasElement) -> bool {
    let ratio = window().device_pixel_ratio();
    let [width, height] =
        [canvas.client_width(), canvas.client_height()].map(|css| (f64::from(css) * ratio) as u32);
    let changed = (width, height) != (canvas.width(), canvas.height());
    if changed {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    changed
}
