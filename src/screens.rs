//! Which screen a route shows. All but Listen are in a second module, which is fetched when first needed.

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};
use yew::prelude::*;

use crate::app::Route;
use crate::widgets::{Notice, Severity};
use crate::{compose, learn, listen, lora, map, signal, station, tracker};

type Draw = fn(Route) -> Html;

/// Whatever is reached only through this function goes into the second module.
#[wasm_split(screens, fallible)]
fn load() -> Result<Draw, SplitLoaderError> {
    Ok(|route| match route {
        Route::Listen => html!(<listen::Listen />),
        Route::Compose => html!(<compose::Compose />),
        Route::Station => html!(<station::StationScreen />),
        Route::Map => html!(<map::MapScreen />),
        Route::Signal => html!(<signal::SignalScreen />),
        Route::Tracker => html!(<tracker::TrackerScreen />),
        Route::Lora => html!(<lora::LoraScreen />),
        Route::Learn => html!(<learn::Contents />),
        Route::Lesson { slug } => html!(<learn::Lesson key={slug.clone()} slug={slug.clone()} />),
    })
}

#[component]
pub fn Screen() -> Html {
    let route = yew_router::hooks::use_route().unwrap_or(Route::Listen);
    let loaded = use_state(|| None::<Result<Draw, SplitLoaderError>>);
    let (setter, is_missing) = (loaded.setter(), !matches!(*loaded, Some(Ok(_))));
    use_effect_with(route.clone(), move |route| {
        if is_missing && *route != Route::Listen {
            setter.set(None);
            spawn_local(async move { setter.set(Some(load().await)) });
        }
    });
    match (&*loaded, route) {
        (_, Route::Listen) => html!(<listen::Listen />),
        (Some(Ok(draw)), route) => draw(route),
        (None, _) => html!(<main><p id="loading">{ "Loading…" }</p></main>),
        (Some(Err(_)), _) => html! {
            <main><Notice severity={Severity::Error} title="This screen did not load.">{ "Check the connection, and reload." }</Notice></main>
        },
    }
}
