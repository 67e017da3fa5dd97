//! Says what a byte means, right where it is pointed at.

use web_sys::Element;
use yew::prelude::*;

use super::layout::Layout;

/// With less room than this under a byte, the tip stands above the byte.
const ROOM_PX: f64 = 170.0;

/// A byte under the pointer, and its place in pixels within the strip of bytes.
#[derive(Clone, Copy, PartialEq)]
pub struct Pointed {
    byte: usize,
    centre_x: f64,
    /// Of the byte's edge that the tip touches.
    y: f64,
    is_tip_above: bool,
}

impl Pointed {
    pub fn locate(byte: usize, cell: &Element, strip: &Element) -> Self {
        let cell = cell.get_bounding_client_rect();
        let strip = strip.get_bounding_client_rect();
        let window_px =
            gloo::utils::window().inner_height().ok().and_then(|px| px.as_f64()).unwrap_or_default();
        let is_tip_above = window_px - cell.bottom() < ROOM_PX;
        let edge = if is_tip_above { cell.top() } else { cell.bottom() };
        Self {
            byte,
            centre_x: cell.left().midpoint(cell.right()) - strip.left(),
            y: edge - strip.top(),
            is_tip_above,
        }
    }

    pub fn view(self, layout: &Layout) -> Option<Html> {
        let part = &layout.parts[layout.owner(self.byte)?];
        let place = format!("byte {} of {}", self.byte - part.bytes.start + 1, part.bytes.len());
        Some(html! {
            <div
                class={classes!("tip", self.is_tip_above.then_some("above"))}
                role="tooltip"
                ~style={format!("--x: {:.0}px; top: {:.0}px", self.centre_x, self.y)}
            >
                <strong>{ part.name }</strong>
                <small>{ format!(" {place}, 0x{:02x}", layout.bytes[self.byte]) }</small>
                <p>{ &part.meaning }</p>
            </div>
        })
    }
}
