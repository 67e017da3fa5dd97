//! The Rust side of `assets/map.js`.

use std::cell::RefCell;
use std::rc::Rc;

use aprs_packet::aprs::Coordinates;
use js_sys::{Object, Reflect};
use serde::{Deserialize, Serialize};
use serde_json::json;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::Callback;

use super::pin::{CourseLayer, Mark, Packed, Pin};
use crate::platform::browser;

#[wasm_bindgen(module = "/assets/map.js")]
extern "C" {
    type Leaflet;

    #[wasm_bindgen(catch, js_name = openMap)]
    async fn open_map(element: Element, page: Object) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, js_name = showPins)]
    fn show_pins(this: &Leaflet, points: &[f64], numbers: &[u32]);
    #[wasm_bindgen(method, js_name = showCourse)]
    fn show_course(this: &Leaflet, course: JsValue);
    #[wasm_bindgen(method, js_name = showMarks)]
    fn show_marks(this: &Leaflet, marks: JsValue);
    #[wasm_bindgen(method, js_name = showTiles)]
    fn show_tiles(this: &Leaflet, has_tiles: bool);
    #[wasm_bindgen(method)]
    fn fit(this: &Leaflet, max_zoom: u8);
    #[wasm_bindgen(method, js_name = moveTo)]
    fn move_to(this: &Leaflet, latitude: f64, longitude: f64, zoom: Option<f64>);
    #[wasm_bindgen(method)]
    fn close(this: &Leaflet);
}

/// Leaflet could not be fetched or started. It displays as the JavaScript exception's message.
#[derive(Debug, thiserror::Error)]
#[error("{}", browser::message(.0))]
pub(super) struct LoadError(JsValue);

/// Where the user has panned and zoomed a map to.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct MapPosition {
    latitude: f64,
    longitude: f64,
    zoom: f64,
}

/// Told what the user does.
pub(super) struct Listeners {
    pub on_place: Callback<Coordinates>,
    pub on_pin: Callback<String>,
    pub on_move: Callback<MapPosition>,
    pub on_pan: Callback<()>,
}

/// Closes the map when it is dropped.
pub(super) struct OpenMap {
    leaflet: Leaflet,
    /// Those last shown, whose details the map asks for.
    pins: Rc<RefCell<Rc<[Pin]>>>,
}

impl OpenMap {
    pub async fn open(element: Element, listeners: Listeners) -> Result<Self, LoadError> {
        let Listeners { on_place, on_pin, on_move, on_pan } = listeners;
        let pins = Rc::<RefCell<Rc<[Pin]>>>::default();
        let shown = pins.clone();
        let on_place = Closure::<dyn Fn(f64, f64)>::new(move |north, east| {
            if let Ok(place) = Coordinates::new(north, east) {
                on_place.emit(place);
            }
        });
        let on_pin = Closure::<dyn Fn(String)>::new(move |name| on_pin.emit(name));
        let on_move = Closure::<dyn Fn(f64, f64, f64)>::new(move |latitude, longitude, zoom| {
            on_move.emit(MapPosition { latitude, longitude, zoom });
        });
        let on_pan = Closure::<dyn Fn()>::new(move || on_pan.emit(()));
        // The pointer may ask about a dot whose pin has gone since the last frame.
        let details_of = Closure::<dyn Fn(usize) -> JsValue>::new(move |index: usize| {
            browser::object(&shown.borrow().get(index).map_or_else(|| Pin::default().details(), Pin::details))
        });
        let page = Object::new();
        for (name, function) in [
            ("onPlace", on_place.into_js_value()),
            ("onPin", on_pin.into_js_value()),
            ("onMove", on_move.into_js_value()),
            ("onPan", on_pan.into_js_value()),
            ("detailsOf", details_of.into_js_value()),
        ] {
            Reflect::set(&page, &name.into(), &function).map_err(LoadError)?;
        }
        let leaflet = open_map(element, page).await.map_err(LoadError)?.unchecked_into();
        Ok(Self { leaflet, pins })
    }

    pub fn show_pins(&self, pins: Rc<[Pin]>) {
        let packed = Packed::of(&pins);
        self.pins.replace(pins);
        self.leaflet.show_pins(&packed.points, &packed.numbers);
    }

    pub fn show_course(&self, course: &CourseLayer) {
        self.leaflet.show_course(browser::object(&json!(course)));
    }

    pub fn show_marks(&self, marks: &[Mark]) {
        self.leaflet.show_marks(browser::object(&json!(marks)));
    }

    pub fn show_tiles(&self, has_tiles: bool) {
        self.leaflet.show_tiles(has_tiles);
    }

    /// Brings the chosen pin into view, or else everything.
    pub fn fit(&self, max_zoom: u8) {
        self.leaflet.fit(max_zoom);
    }

    pub fn move_to(&self, position: MapPosition) {
        self.leaflet.move_to(position.latitude, position.longitude, Some(position.zoom));
    }

    /// Keeps the zoom, unless a position is given to take that from.
    pub fn centre_on(&self, place: Coordinates, position: Option<MapPosition>) {
        self.leaflet.move_to(place.latitude(), place.longitude(), position.map(|position| position.zoom));
    }
}

impl Drop for OpenMap {
    fn drop(&mut self) {
        self.leaflet.close();
    }
}
