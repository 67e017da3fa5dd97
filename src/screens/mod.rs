//! One folder for each screen, and which of them a route shows. A screen joins services to components,
//! and imports no other. In a release all but Listen are in a second module, fetched when first needed.

mod learn;
mod listen;
mod lora;
mod manual;
mod map;
mod send;
mod signal;
mod tracker;

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::SplitLoaderError;
use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::navigation::Route;

type Draw = fn(Route) -> Html;

/// Whatever is reached only through this function goes into the second module.
#[cfg(not(debug_assertions))]
#[wasm_split_helpers::wasm_split(screens, fallible)]
fn load() -> Result<Draw, SplitLoaderError> {
    Ok(draw)
}

/// Splitting would only slow a developer down.
#[cfg(debug_assertions)]
async fn load() -> Result<Draw, SplitLoaderError> {
    Ok(draw)
}

fn draw(route: Route) -> Html {
    match route {
        Route::Listen => html!(<listen::Listen />),
        Route::Messages | Route::Compose | Route::Beacons | Route::Radio => {
            html!(<send::SendScreen {route} />)
        }
        Route::Map => html!(<map::MapScreen />),
        Route::Reception => html!(<map::ReceptionScreen />),
        Route::Signal => html!(<signal::SignalScreen />),
        Route::Check => html!(<signal::CheckScreen />),
        Route::Tracker => html!(<tracker::TrackerScreen />),
        Route::Lora => html!(<lora::LoraScreen />),
        Route::ManualContents => html!(<manual::Manual topic={manual::FRONT_PAGE} />),
        Route::Manual { topic } => html!(<manual::Manual {topic} />),
        Route::Learn => html!(<learn::Contents />),
        Route::Assignment => html!(<learn::AssignmentScreen />),
        Route::Assign => html!(<learn::AssignScreen />),
        Route::Marks => html!(<learn::MarksScreen />),
        Route::Lesson { slug } => learn::page_at(&slug),
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub route: Route,
}

#[component]
pub fn Screen(Props { route }: &Props) -> Html {
    let loaded = use_state(|| None::<Result<Draw, SplitLoaderError>>);
    let setter = loaded.setter();
    let is_missing = !matches!(*loaded, Some(Ok(_)));
    use_effect_with(route.clone(), move |route| {
        if is_missing && *route != Route::Listen {
            setter.set(None);
            spawn_local(async move { setter.set(Some(load().await)) });
        }
    });
    match (&*loaded, route.clone()) {
        (_, Route::Listen) => html!(<listen::Listen />),
        (Some(Ok(draw)), route) => draw(route),
        (None, _) => html!(<main><p id="loading">{ "Loading…" }</p></main>),
        (Some(Err(_)), _) => html! {
            <main>
                <Notice severity={Severity::Error} title="This screen did not load.">
                    { "Check the connection, and reload." }
                </Notice>
            </main>
        },
    }
}
