//! What pointers and keys do to the timeline.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use web_sys::Element;
use yew::prelude::*;

use super::cells::Cell;
use super::lane::Lane;
use super::subject::Subject;
use super::viewport::Viewport;

/// Wheel travel that doubles the zoom.
const PX_PER_DOUBLING: f64 = 200.0;

/// The part of a timeline that the user was looking at.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    /// These two tell one subject from another.
    sample_count: usize,
    bytes: Vec<u8>,
    shown: Range<f64>,
    selected: Option<Range<f64>>,
}

pub struct Controls {
    pub subject: Rc<Subject>,
    pub view: Viewport,
    pub pointed: Option<Cell>,
    pub selected: Option<Cell>,
    /// The time being played.
    pub cursor: Option<f64>,
    /// Where a drag that selects began.
    anchor: Option<f64>,
}

/// Where an event happened, across the element that it happened on.
fn place(event: &MouseEvent) -> f64 {
    let bounds = event.target_unchecked_into::<Element>().get_bounding_client_rect();
    (f64::from(event.client_x()) - bounds.left()) / bounds.width()
}

fn selection(span: Range<f64>) -> Cell {
    let ms = 1000.0 * (span.end - span.start);
    Cell::framing(span, "Selection", format!("{ms:.2} ms"))
}

impl Controls {
    pub fn new(subject: Rc<Subject>) -> Self {
        let span = subject.analysis.span();
        let margin = (span.end - span.start) / 50.0;
        let view =
            Viewport::new((span.start - margin).max(0.0)..(span.end + margin).min(subject.clip.seconds()));
        Self { subject, view, pointed: None, selected: None, cursor: None, anchor: None }
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark {
            sample_count: self.subject.clip.samples.len(),
            bytes: self.subject.analysis.bytes.clone(),
            shown: self.view.shown.clone(),
            selected: self.selected.as_ref().map(|cell| cell.span.clone()),
        }
    }

    /// Does nothing if the bookmark is of another subject.
    pub fn go_to(&mut self, bookmark: &Bookmark) {
        let Subject { clip, analysis, cells, .. } = &*self.subject;
        if bookmark.sample_count != clip.samples.len() || bookmark.bytes != analysis.bytes {
            return;
        }
        self.view.show(&bookmark.shown);
        self.selected = bookmark.selected.clone().map(|span| {
            let is_same =
                |cell: &&Cell| (cell.span.start - span.start).abs() + (cell.span.end - span.end).abs() < 1e-9;
            let known = cells.fields().into_iter().chain(&cells.bytes).find(is_same).cloned();
            known.unwrap_or_else(|| selection(span))
        });
    }

    pub fn lit(&self) -> Option<&Cell> {
        self.pointed.as_ref().or(self.selected.as_ref())
    }

    /// What Play plays: the selection, or else all that is in view.
    pub fn playable(&self) -> Range<f64> {
        self.selected.as_ref().map_or(&self.view.shown, |cell| &cell.span).clone()
    }

    pub fn zoom(&mut self, factor: f64) {
        let focus =
            self.selected.as_ref().map(|cell| self.view.place_of(cell.span.start.midpoint(cell.span.end)));
        self.view.zoom(factor, focus.filter(|place| (0.0..1.0).contains(place)).unwrap_or(0.5));
    }

    pub fn choose(&mut self, cell: Cell) {
        self.view.frame(&cell.span);
        self.selected = Some(cell);
    }

    /// A press with Shift, or on the ruler, which is no `lane`, starts a selection.
    pub fn press(&mut self, lane: Option<Lane>, event: &PointerEvent) {
        event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id()).ok();
        match lane {
            Some(_) if !event.shift_key() => self.view.press(event.pointer_id(), place(event)),
            _ => {
                (self.anchor, self.selected, self.pointed) =
                    (Some(self.view.time_at(place(event))), None, None)
            }
        }
    }

    pub fn point(&mut self, lane: Option<Lane>, event: &PointerEvent) {
        let time = self.view.time_at(place(event).clamp(0.0, 1.0));
        if let Some(anchor) = self.anchor {
            let span = anchor.min(time)..anchor.max(time);
            self.selected = (!span.is_empty()).then(|| selection(span));
        } else if !self.view.drag(event.pointer_id(), place(event)) {
            self.pointed = lane.and_then(|lane| lane.cell_at(&self.subject, time));
        }
    }

    pub fn release(&mut self, lane: Option<Lane>, event: &PointerEvent) {
        self.anchor = None;
        if self.view.release(event.pointer_id()) && event.type_() == "pointerup" {
            self.selected =
                lane.and_then(|lane| lane.cell_at(&self.subject, self.view.time_at(place(event))));
        }
    }

    pub fn wheel(&mut self, event: &WheelEvent) {
        let px = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        let across = event.delta_x() * px;
        let down = event.delta_y() * px;
        let before = self.view.shown.clone();
        if across.abs() > down.abs() {
            self.view.pan(across / 1000.0);
        } else {
            // A touchpad's pinch arrives as a fine wheel with Ctrl held.
            let gain = if event.ctrl_key() { 4.0 } else { 1.0 };
            self.view.zoom((-gain * down / PX_PER_DOUBLING).exp2(), place(event));
        }
        // With the whole packet in view, the wheel goes on to scroll the page.
        if down <= 0.0 || event.ctrl_key() || (self.view.seconds() - (before.end - before.start)).abs() > 1e-9
        {
            event.prevent_default();
        }
    }

    pub fn key(&mut self, event: &KeyboardEvent) {
        let bits = || {
            self.subject.analysis.bits.iter().map(|bit| Cell::of_bit(bit, self.subject.clip.mode())).collect()
        };
        let fields = || self.subject.cells.fields().into_iter().cloned().collect();
        match (event.key().as_str(), event.shift_key()) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            ("ArrowLeft", false) => self.view.pan(-0.2),
            ("ArrowRight", false) => self.view.pan(0.2),
            ("ArrowLeft", true) => self.step(bits(), -1),
            ("ArrowRight", true) => self.step(bits(), 1),
            ("ArrowUp", _) => self.step(fields(), -1),
            ("ArrowDown", _) => self.step(fields(), 1),
            ("+" | "=", _) => self.zoom(2.0),
            ("-", _) => self.zoom(0.5),
            ("Enter", _) => self.view.frame(&self.playable()),
            ("Home", _) => self.view.reset(),
            ("Escape", _) => self.selected = None,
            _ => return,
        }
        event.prevent_default();
    }

    /// Selects the neighbour of the selected cell, or the first of these from where the user is.
    fn step(&mut self, cells: Vec<Cell>, by: isize) {
        let next = match cells.iter().position(|cell| Some(cell) == self.selected.as_ref()) {
            Some(index) => index.saturating_add_signed(by),
            None => cells.partition_point(|cell| cell.span.start < self.playable().start),
        };
        if let Some(cell) = cells.into_iter().nth(next) {
            self.view.reveal(cell.span.start);
            self.selected = Some(cell);
            self.pointed = None;
        }
    }
}
