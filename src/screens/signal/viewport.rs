//! Which part of the time axis is in view. Places in it run from 0 at the left to 1 at the right.

use std::ops::Range;

/// About ten samples.
const NARROWEST_SECONDS: f64 = 0.0002;
/// A press that moves less than this is a click.
const SLOP: f64 = 0.01;

pub struct Viewport {
    pub shown: Range<f64>,
    whole: Range<f64>,
    /// Each pointer that is down, with its place.
    fingers: Vec<(i32, f64)>,
    travel: f64,
}

impl Viewport {
    pub fn new(whole: Range<f64>) -> Self {
        Self { shown: whole.clone(), whole, fingers: Vec::new(), travel: 0.0 }
    }

    pub fn seconds(&self) -> f64 {
        self.shown.end - self.shown.start
    }

    pub fn time_at(&self, place: f64) -> f64 {
        self.shown.start + place * self.seconds()
    }

    pub fn place_of(&self, time: f64) -> f64 {
        (time - self.shown.start) / self.seconds()
    }

    /// Magnifies around a place, which keeps its time.
    pub fn zoom(&mut self, factor: f64, place: f64) {
        self.put(self.time_at(place), place, self.seconds() / factor);
    }

    /// Moves later by a share of the view.
    pub fn pan(&mut self, share: f64) {
        self.put(self.time_at(share), 0.0, self.seconds());
    }

    /// Shows a span, with some room around it.
    pub fn frame(&mut self, span: &Range<f64>) {
        self.put(span.start.midpoint(span.end), 0.5, (span.end - span.start) * 1.3);
    }

    /// Shows a span exactly, as far as it lies within the clip.
    pub fn show(&mut self, span: &Range<f64>) {
        self.put(span.start, 0.0, span.end - span.start);
    }

    /// Brings a time into view, if it is not.
    pub fn reveal(&mut self, time: f64) {
        if !(0.0..0.98).contains(&self.place_of(time)) {
            self.put(time, 0.1, self.seconds());
        }
    }

    pub fn reset(&mut self) {
        self.shown = self.whole.clone();
    }

    pub fn press(&mut self, pointer: i32, place: f64) {
        self.travel = if self.fingers.is_empty() { 0.0 } else { SLOP };
        self.fingers.push((pointer, place));
    }

    /// One finger pans and two pinch. Returns whether this pointer is down.
    pub fn drag(&mut self, pointer: i32, place: f64) -> bool {
        let Some(finger) = self.fingers.iter().position(|finger| finger.0 == pointer) else { return false };
        let from = std::mem::replace(&mut self.fingers[finger].1, place);
        self.travel += (place - from).abs();
        match self.fingers.iter().find(|other| other.0 != pointer) {
            Some(&(_, other)) => {
                self.zoom((place - other).abs().max(SLOP) / (from - other).abs().max(SLOP), other)
            }
            None => self.pan(from - place),
        }
        true
    }

    /// Returns whether the press was a click.
    pub fn release(&mut self, pointer: i32) -> bool {
        let count = self.fingers.len();
        self.fingers.retain(|finger| finger.0 != pointer);
        self.fingers.len() < count && self.travel < SLOP
    }

    fn put(&mut self, time: f64, place: f64, seconds: f64) {
        let seconds = seconds.max(NARROWEST_SECONDS).min(self.whole.end - self.whole.start);
        let start = (time - place * seconds).min(self.whole.end - seconds).max(self.whole.start);
        self.shown = start..start + seconds;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pinch_keeps_the_same_times_under_both_fingers() {
        let mut view = Viewport::new(0.0..1.0);
        view.press(1, 0.4);
        view.press(2, 0.6);
        view.drag(1, 0.1);
        view.drag(2, 0.9);
        assert!((view.time_at(0.1) - 0.4).abs() < 1e-9 && (view.time_at(0.9) - 0.6).abs() < 1e-9);
        assert!(!view.release(1) && !view.release(2));
    }

    #[test]
    fn the_view_stays_within_the_clip() {
        let mut view = Viewport::new(0.25..1.0);
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            view.zoom((8.0 * rng.f64() - 4.0).exp(), rng.f64());
            view.pan(40.0 * rng.f64() - 20.0);
            assert!(view.shown.start >= 0.25 && view.shown.end <= 1.0 + 1e-9 && view.seconds() > 0.000_19);
        }
    }
}
