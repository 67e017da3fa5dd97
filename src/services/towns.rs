//! The built-in towns, fetched when a place first needs naming. Until then, places are given in degrees.

use std::cell::{Cell, Ref};

use aprs_log::Towns;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::store::{Store, singleton, use_store};
use crate::platform::browser;

singleton!(fn store() -> Store<Towns>);
singleton!(fn is_asked_for() -> Cell<bool>);

#[hook]
pub fn use_current(has_places: bool) -> Ref<'static, Towns> {
    use_effect_with(has_places, |&has_places| {
        if has_places && !is_asked_for().replace(true) {
            spawn_local(async {
                match browser::fetch_text("map/towns.txt").await {
                    Ok(text) => store().set(Towns::parse(&text)),
                    Err(_) => is_asked_for().set(false),
                }
            });
        }
    });
    use_store(store())
}
