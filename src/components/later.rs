//! Stands in for a part of the page until the module that holds it has been fetched.

use std::pin::Pin;

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::SplitLoaderError;
use yew::prelude::*;

pub type Loading = Pin<Box<dyn Future<Output = Result<Html, SplitLoaderError>>>>;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Called once, so what it gives has to follow its own state.
    pub load: Callback<(), Loading>,
}

#[component]
pub fn Later(Props { load }: &Props) -> Html {
    let loaded = use_state(|| None);
    let setter = loaded.setter();
    let load = load.clone();
    use_effect_with((), move |()| spawn_local(async move { setter.set(Some(load.emit(()).await)) }));
    match &*loaded {
        Some(Ok(part)) => part.clone(),
        Some(Err(_)) => html!(<p role="alert">{ "This did not load. Check the connection, and reload." }</p>),
        None => html!(<p class="quiet">{ "Loading…" }</p>),
    }
}
