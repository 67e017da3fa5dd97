//! The scrolling spectrogram, with its axes and the name of each packet heard.

use aprs_modem::Tone;
use gloo::utils::{document, window};
use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};
use yew::prelude::*;

use crate::audio::{COLUMNS, ROWS, SECONDS, Scope, TOP_HZ};
use crate::{studio::studio, widgets::use_animation};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Shown over the picture.
    pub children: Html,
}

#[component]
pub fn Spectrogram(props: &Props) -> Html {
    let canvas = use_node_ref();
    let mut painter = None;
    use_animation({
        let canvas = canvas.clone();
        move || {
            if let Some(canvas) = canvas.cast() {
                // A frame that cannot be painted is simply skipped.
                painter.get_or_insert_with(Painter::new).paint(&canvas, &studio().scope.borrow()).ok();
            }
        }
    });
    let height = |hz: f32| format!("bottom: {}%", 100.0 * hz / TOP_HZ);
    let tone = |tone: Tone, name: &'static str| html!(<span class={classes!("tone", name)} style={height(tone.hz())}>{ format!("{name} {}", tone.hz()) }</span>);
    html! {
        <figure class="spectrogram">
            <div class="frequencies" aria-hidden="true">
                for khz in 1..=3 {
                    <span style={height(khz as f32 * 1000.0)}>{ format!("{khz} kHz") }</span>
                }
            </div>
            <div class="picture">
                <canvas ref={canvas} role="img" aria-label="Spectrogram. A packet is a bright band between 1200 and 2200 Hz." />
                { tone(Tone::Mark, "mark") }
                { tone(Tone::Space, "space") }
                { props.children.clone() }
            </div>
            <div class="times" aria-hidden="true">
                for ago in (1..=SECONDS as u32 / 2).rev() {
                    <span>{ format!("−{} s", 2 * ago) }</span>
                }
                <span>{ "now" }</span>
            </div>
        </figure>
    }
}

struct Painter {
    colours: [[u8; 4]; 256],
    pixels: Vec<[u8; 4]>,
    /// One pixel a cell; the browser scales it smoothly.
    cells: HtmlCanvasElement,
    painted: Option<u64>,
}

fn context(canvas: &HtmlCanvasElement) -> Result<CanvasRenderingContext2d, JsValue> {
    Ok(canvas.get_context("2d")?.ok_or("no 2D context")?.unchecked_into())
}

impl Painter {
    fn new() -> Self {
        let cells: HtmlCanvasElement =
            document().create_element("canvas").expect("canvas is an element").unchecked_into();
        cells.set_width(COLUMNS as u32);
        cells.set_height(ROWS as u32);
        let colours =
            std::array::from_fn(|i| colorous::INFERNO.eval_rational(i, 256)).map(|c| [c.r, c.g, c.b, 255]);
        Self { colours, pixels: vec![[0; 4]; COLUMNS * ROWS], cells, painted: None }
    }

    fn paint(&mut self, canvas: &HtmlCanvasElement, scope: &Scope) -> Result<(), JsValue> {
        let unchanged = self.painted.replace(scope.now()) == Some(scope.now());
        if !super::fit(canvas) && unchanged {
            return Ok(());
        }
        self.pixels.fill(self.colours[0]);
        for (x, column) in (COLUMNS - scope.columns().len()..).zip(scope.columns()) {
            for (y, &brightness) in column.iter().rev().enumerate() {
                self.pixels[y * COLUMNS + x] = self.colours[usize::from(brightness)];
            }
        }
        let image =
            ImageData::new_with_u8_clamped_array(Clamped(self.pixels.as_flattened()), COLUMNS as u32)?;
        context(&self.cells)?.put_image_data(&image, 0.0, 0.0)?;

        let (pen, ratio) = (context(canvas)?, window().device_pixel_ratio());
        let (width, height) = (f64::from(canvas.width()) / ratio, f64::from(canvas.height()) / ratio);
        pen.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0)?;
        pen.draw_image_with_html_canvas_element_and_dw_and_dh(&self.cells, 0.0, 0.0, width, height)?;
        pen.set_font("600 12px system-ui, sans-serif");
        pen.set_text_align("center");
        for (place, text) in scope.labels() {
            let (left, right) = (place.start * width, place.end * width);
            pen.set_fill_style_str("#fff");
            pen.fill_rect(left, 22.0, right - left, 2.0);
            pen.fill_text_with_max_width(text, left.midpoint(right), 16.0, width / 9.0)?;
        }
        Ok(())
    }
}
