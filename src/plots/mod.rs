//! Pictures painted on a canvas.

mod chart;
mod spectrogram;

pub use chart::Chart;
use gloo::utils::window;
pub use spectrogram::Spectrogram;
use web_sys::HtmlCanvasElement;

/// Gives a canvas one pixel for each of the screen's. Returns whether its size changed.
fn fit(canvas: &HtmlCanvasElement) -> bool {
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
