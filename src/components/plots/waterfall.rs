//! The scrolling waterfall, with its axes and the name of each packet heard.

use std::cell::RefCell;
use std::ops::Range;

use aprs_modem::Mode;
use aprs_probe::scope::{COLUMNS, ROWS, SECONDS, Scope, TOP_HZ};
use gloo::utils::document;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use super::canvas::{context, fit};
use super::heat::paint_heat;
use crate::components::animation::use_animation;
use crate::platform::browser;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// It is read once for each frame that the display shows.
    pub scope: &'static RefCell<Scope>,
    /// Whether it is moving, and so can be paused.
    pub live: bool,
    /// Whose tones are marked.
    pub mode: Mode,
    /// The second of a recording at its left edge. Without one, its right edge is now.
    #[prop_or_default]
    pub start_s: Option<f64>,
}

#[component]
pub fn Waterfall(props: &Props) -> Html {
    let picture = use_node_ref();
    let labels = use_node_ref();
    let mut painter = None;
    let paused = use_mut_ref(|| false);
    let redraw = use_force_update();
    use_memo(props.live, |&live| {
        paused.replace_with(|&mut was| if live { browser::prefers_less_motion() } else { was })
    });
    let is_paused = *paused.borrow();
    use_animation({
        let picture = picture.clone();
        let labels = labels.clone();
        let paused = paused.clone();
        let scope = props.scope;
        move || {
            if let Some((picture, labels)) = picture.cast().zip(labels.cast()) {
                scope.borrow_mut().develop();
                // A frame that cannot be painted is simply skipped.
                painter
                    .get_or_insert_with(Painter::new)
                    .paint(&scope.borrow(), &picture, &labels, *paused.borrow())
                    .ok();
            }
        }
    });
    let toggle = move |_| {
        paused.replace(!is_paused);
        redraw.force_update();
    };
    let height = |hz: f32| format!("bottom: {}%", 100.0 * hz / TOP_HZ);
    let tone = |(hz, name): (f32, &'static str)| {
        html! { <span class={classes!("tone", name)} ~style={height(hz)}>{ format!("{name} {hz}") }</span> }
    };
    html! {
        <figure class={classes!("waterfall", (props.mode == Mode::Afsk300).then_some("narrow"))}>
            <div class="frequencies" aria-hidden="true">
                for khz in 1..=3 { <span ~style={height(khz as f32 * 1000.0)}>{ format!("{khz} kHz") }</span> }
            </div>
            <div class="picture instrument">
                <canvas
                    ref={picture}
                    width={COLUMNS.to_string()}
                    height={ROWS.to_string()}
                    role="img"
                    aria-label="Waterfall. A packet is a bright band, and is listed below it."
                />
                <canvas ref={labels} class="labels" aria-hidden="true" />
                { for props.mode.tones().into_iter().flatten().zip(["mark", "space"]).map(tone) }
                if props.live || is_paused {
                    <button class="pause" aria-pressed={is_paused.to_string()} onclick={toggle}>
                        { "Pause the waterfall" }
                    </button>
                }
            </div>
            <div class="times" aria-hidden="true">
                if let Some(start) = props.start_s {
                    for second in (start.ceil() as u32..(start + SECONDS - 0.3) as u32 + 1).step_by(2) {
                        <span
                            class="at"
                            ~style={format!("left: {:.1}%", 100.0 * (f64::from(second) - start) / SECONDS)}
                        >
                            { browser::elapsed(second.into()) }
                        </span>
                    }
                } else {
                    for ago in (1..=SECONDS as u32 / 2).rev() { <span>{ format!("−{} s", 2 * ago) }</span> }
                    <span>{ "now" }</span>
                }
            </div>
        </figure>
    }
}

struct Painter {
    /// One pixel a cell, as a ring in which only new columns are painted.
    cells: HtmlCanvasElement,
    /// The scope's progress when it was last painted.
    painted: (u64, u64),
    labels: Vec<(Range<f64>, String)>,
}

impl Painter {
    fn new() -> Self {
        let cells = document().create_element("canvas").expect("canvas is an element").unchecked_into();
        Self { cells, painted: (u64::MAX, 0), labels: Vec::new() }
    }

    /// Takes up what is new, and says whether anything was.
    fn catch_up(&mut self, scope: &Scope) -> Result<bool, JsValue> {
        let (id, made) = scope.progress();
        let labels: Vec<_> = scope.labels().map(|(place, text)| (place, text.to_string())).collect();
        if (id, made) == self.painted && labels == self.labels {
            return Ok(false);
        }
        if id != self.painted.0 {
            // Setting the size clears it.
            self.cells.set_width(COLUMNS as u32);
            self.cells.set_height(ROWS as u32);
            self.painted = (id, 0);
        }
        let fresh = (made - self.painted.1).min(COLUMNS as u64) as usize;
        let columns: Vec<_> = scope.columns().range(scope.columns().len() - fresh..).copied().collect();
        let left = (made as usize - fresh) % COLUMNS;
        let (before_seam, after_seam) = columns.split_at(fresh.min(COLUMNS - left));
        paint_heat(&self.cells, left, before_seam)?;
        paint_heat(&self.cells, 0, after_seam)?;
        self.painted = (id, made);
        self.labels = labels;
        Ok(true)
    }

    fn paint(
        &mut self,
        scope: &Scope,
        picture: &HtmlCanvasElement,
        labels: &HtmlCanvasElement,
        paused: bool,
    ) -> Result<(), JsValue> {
        let changed = !paused && self.catch_up(scope)?;
        if changed {
            // Cell for cell. Stretching it to the screen is left to the compositor, off this thread.
            let pen = context(picture)?;
            let seam = (self.painted.1 % COLUMNS as u64) as f64;
            pen.clear_rect(0.0, 0.0, COLUMNS as f64, ROWS as f64);
            for left in [-seam, COLUMNS as f64 - seam] {
                pen.draw_image_with_html_canvas_element(&self.cells, left, 0.0)?;
            }
        }
        if fit(labels) || changed { self.paint_labels(labels) } else { Ok(()) }
    }

    /// At the screen's own resolution, so that the text is sharp.
    fn paint_labels(&self, canvas: &HtmlCanvasElement) -> Result<(), JsValue> {
        let pen = context(canvas)?;
        let width = f64::from(canvas.width());
        let height = f64::from(canvas.height());
        pen.clear_rect(0.0, 0.0, width, height);
        pen.set_font(&format!("600 {}px system-ui, sans-serif", height / 2.0));
        pen.set_text_align("center");
        pen.set_fill_style_str("#fff");
        let room = width / 9.0;
        let mut taken_to = f64::MIN;
        for (place, text) in &self.labels {
            let left = place.start * width;
            let right = place.end * width;
            pen.fill_rect(left, height * 11.0 / 12.0, right - left, height / 12.0);
            let middle = left.midpoint(right);
            let half = room.min(0.33 * height * text.len() as f64) / 2.0;
            // A name with no room is left to the list.
            if middle - half > taken_to {
                pen.fill_text_with_max_width(text, middle, height * 2.0 / 3.0, room)?;
                taken_to = middle + half;
            }
        }
        Ok(())
    }
}
