//! A Leaflet map as a component, through `assets/map.js`.

use aprs_packet::aprs::{Coordinates, Symbol};
use serde::{Deserialize, Serialize};
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::Element;
use yew::prelude::*;

use super::controls::Checkbox;
use super::icon::{Icon, icon};
use super::notice::{Notice, Severity};
use super::symbol::icon_for;
use crate::platform::browser;

#[wasm_bindgen(module = "/assets/map.js")]
extern "C" {
    #[derive(Clone)]
    type Leaflet;

    #[wasm_bindgen(catch, js_name = openMap)]
    async fn open_map(
        element: Element,
        on_place: JsValue,
        on_pin: JsValue,
        on_move: JsValue,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    fn show(this: &Leaflet, scene: JsValue);
    #[wasm_bindgen(method)]
    fn fit(this: &Leaflet, max_zoom: u8);
    #[wasm_bindgen(method, js_name = moveTo)]
    fn move_to(this: &Leaflet, latitude: f64, longitude: f64, zoom: f64);
    #[wasm_bindgen(method)]
    fn close(this: &Leaflet);
}

/// Leaflet could not be fetched or started. It displays as the JavaScript exception's message.
#[derive(Debug, thiserror::Error)]
#[error("{}", browser::message(.0))]
struct LoadError(JsValue);

/// Closes the map when it is dropped.
struct OpenMap(Leaflet);

impl Drop for OpenMap {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// Where the user has panned and zoomed a map to.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct MapPosition {
    latitude: f64,
    longitude: f64,
    zoom: f64,
}

/// A line or an area that belongs to a pin.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Shape {
    /// Its class in `styles/components/map.css`.
    pub kind: &'static str,
    /// Latitudes and longitudes.
    pub points: Vec<[f64; 2]>,
    /// A CSS colour, in place of the one that its class gives.
    pub colour: Option<&'static str>,
    pub closed: bool,
    pub filled: bool,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Pin {
    name: String,
    icon: Icon,
    overlay: Option<char>,
    /// Never empty. The pin stands at its end.
    track: Vec<[f64; 2]>,
    shapes: Vec<Shape>,
    chosen: bool,
}

impl Pin {
    pub fn new(
        name: &str,
        symbol: Option<Symbol>,
        track: impl Iterator<Item = Coordinates>,
        chosen: bool,
    ) -> Option<Self> {
        let track: Vec<_> = track.map(|place| [place.latitude(), place.longitude()]).collect();
        let icon = symbol.map_or(icon!("map-pin"), icon_for);
        let overlay = symbol.and_then(Symbol::overlay);
        (!track.is_empty()).then(|| Self {
            name: name.into(),
            icon,
            overlay,
            track,
            shapes: Vec::new(),
            chosen,
        })
    }

    pub fn with(self, shapes: Vec<Shape>) -> Self {
        Self { shapes, ..self }
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The most important first.
    pub pins: Vec<Pin>,
    /// The view is fitted to the pins whenever this changes.
    pub focus: AttrValue,
    pub max_fit_zoom: u8,
    /// Whether the user has asked for the street map.
    pub has_tiles: bool,
    pub on_tiles: Callback<bool>,
    #[prop_or_default]
    pub on_place: Callback<Coordinates>,
    #[prop_or_default]
    pub on_pin: Callback<String>,
    /// Shown in place of fitting the view.
    #[prop_or_default]
    pub position: Option<MapPosition>,
    /// Told where the user has moved the map to. Fitting the view does not count.
    #[prop_or_default]
    pub on_move: Callback<MapPosition>,
}

#[component]
pub fn MapView(props: &Props) -> Html {
    let tiles = props.has_tiles;
    let element = use_node_ref();
    let map = use_state(|| None::<Result<OpenMap, LoadError>>);
    use_effect_with((), {
        let element = element.clone();
        let map = map.setter();
        let on_place = props.on_place.clone();
        let on_pin = props.on_pin.clone();
        let on_move = props.on_move.clone();
        move |()| {
            let on_place = Closure::<dyn Fn(f64, f64)>::new(move |north, east| {
                if let Ok(place) = Coordinates::new(north, east) {
                    on_place.emit(place);
                }
            });
            let on_pin = Closure::<dyn Fn(String)>::new(move |name| on_pin.emit(name));
            let on_move = Closure::<dyn Fn(f64, f64, f64)>::new(move |latitude, longitude, zoom| {
                on_move.emit(MapPosition { latitude, longitude, zoom });
            });
            spawn_local(async move {
                let Some(element) = element.cast() else { return };
                let opened = open_map(
                    element,
                    on_place.into_js_value(),
                    on_pin.into_js_value(),
                    on_move.into_js_value(),
                )
                .await;
                map.set(Some(opened.map(|leaflet| OpenMap(leaflet.unchecked_into())).map_err(LoadError)));
            });
        }
    });
    let leaflet = map.as_ref().and_then(|map| Some(map.as_ref().ok()?.0.clone()));
    use_effect_with((leaflet.is_some(), props.pins.clone(), tiles), {
        let leaflet = leaflet.clone();
        move |(_, pins, tiles)| {
            if let Some(leaflet) = leaflet {
                leaflet.show(browser::object(&json!({ "pins": pins, "tiles": tiles })));
            }
        }
    });
    let position = props.position;
    let max_fit_zoom = props.max_fit_zoom;
    use_effect_with((leaflet.is_some(), props.focus.clone(), position.is_some()), move |_| {
        match (leaflet, position) {
            (Some(leaflet), Some(to)) => leaflet.move_to(to.latitude, to.longitude, to.zoom),
            (Some(leaflet), None) => leaflet.fit(max_fit_zoom),
            (None, _) => {}
        }
    });
    html! {
        <div class="map-view">
            <div class="map" ref={element} role="application" aria-label="Map" />
            if !tiles {
                <button class="streets" onclick={props.on_tiles.reform(|_| true)}>
                    { "Load streets from OpenStreetMap" }
                </button>
            }
            if let Some(Err(cause)) = &*map {
                <Notice severity={Severity::Error} title={format!("The map did not load: {cause}.")}>
                    { "Reload the page." }
                </Notice>
            }
            <Checkbox
                label="Street map (OpenStreetMap then sees which area you view)"
                checked={tiles}
                on_change={&props.on_tiles}
            />
        </div>
    }
}
