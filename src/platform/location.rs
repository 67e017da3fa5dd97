//! Where the user is, from the Geolocation API.

use aprs_packet::aprs::{Coordinates, CoordinatesError};
use gloo::utils::window;
use js_sys::Promise;
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Geolocation;

use super::browser::{message, object, property};

/// Why the user's location is not known.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LocateError {
    /// With the browser's own message.
    #[error("The browser gave no location ({0}). Type one instead.")]
    Refused(String),
    #[error(transparent)]
    Invalid(#[from] CoordinatesError),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Location {
    pub place: Coordinates,
    pub accuracy_m: f64,
}

fn refused(error: JsValue) -> LocateError {
    let cause = message(&error);
    LocateError::Refused(if cause.is_empty() { "its position is unavailable".into() } else { cause })
}

fn location_of(position: &JsValue) -> Result<Location, LocateError> {
    let coordinates = property(position, "coords");
    let number = |name| property(&coordinates, name).as_f64().unwrap_or(f64::NAN);
    let place = Coordinates::new(number("latitude"), number("longitude"))?;
    Ok(Location { place, accuracy_m: number("accuracy") })
}

/// Asks once.
pub async fn locate() -> Result<Coordinates, LocateError> {
    let geolocation = window().navigator().geolocation().map_err(refused)?;
    let request = Promise::new(&mut |resolve, reject| {
        geolocation.get_current_position_with_error_callback(&resolve, Some(&reject)).ok();
    });
    Ok(location_of(&JsFuture::from(request).await.map_err(refused)?)?.place)
}

/// Reports each new location, or its loss, until it is dropped.
pub struct Watch {
    geolocation: Geolocation,
    id: i32,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

impl Watch {
    pub fn start(report: fn(Result<Location, LocateError>)) -> Result<Self, LocateError> {
        let geolocation = window().navigator().geolocation().map_err(refused)?;
        let on_position = Closure::<dyn Fn(JsValue)>::new(move |position| report(location_of(&position)));
        let on_error = Closure::<dyn Fn(JsValue)>::new(move |error| report(Err(refused(error))));
        let id = geolocation.watch_position_with_error_callback_and_options(
            on_position.as_ref().unchecked_ref(),
            Some(on_error.as_ref().unchecked_ref()),
            &object(&json!({ "enableHighAccuracy": true })),
        );
        Ok(Self { geolocation, id: id.map_err(refused)?, _listeners: [on_position, on_error] })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.geolocation.clear_watch(self.id);
    }
}
