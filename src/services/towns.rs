//! The built-in towns, fetched when a place first needs naming. Until then, places are given in degrees.

use std::cell::{Cell, Ref};

use aprs_log::Towns;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::store::{Store, singleton, use_store};
use crate::platform::browser;

singleton!(fn store() -> Store<Towns>);
singleton! {
    /// Whether the towns have been fetched, or are being fetched.
    fn is_requested() -> Cell<bool>
}

pub fn current() -> Ref<'static, Towns> {
    store().get()
}

/// Follows the towns, and fetches them as soon as `has_places` says that there is a place to name.
#[hook]
pub fn use_current(has_places: bool) -> Ref<'static, Towns> {
    use_effect_with(has_places, |&has_places| {
        if has_places && !is_requested().get() {
            is_requested().set(true);
            spawn_local(fetch());
        }
    });
    use_store(store())
}

async fn fetch() {
    match browser::fetch_text("map/towns.txt").await {
        Ok(text) => store().set(Towns::parse(&text)),
        // The next component that needs them tries again.
        Err(_) => is_requested().set(false),
    }
}
