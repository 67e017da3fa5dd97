//! Parts of Listen that few visits need. In a release they come with the other screens' module.

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::SplitLoaderError;
use yew::prelude::*;

use super::{iq_file::IqFile, on_air::OnAirCheck, radios::Radios, transfer::Transfer};

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Transfer,
    OnAirCheck,
    Radios,
    IqFile,
}

type Draw = fn(Part) -> Html;

#[cfg(not(debug_assertions))]
#[wasm_split_helpers::wasm_split(screens, fallible)]
fn load_parts() -> Result<Draw, SplitLoaderError> {
    Ok(draw)
}

#[cfg(debug_assertions)]
async fn load_parts() -> Result<Draw, SplitLoaderError> {
    Ok(draw)
}

fn draw(part: Part) -> Html {
    match part {
        Part::Transfer => html!(<Transfer />),
        Part::Radios => html!(<Radios />),
        Part::IqFile => html!(<IqFile />),
        Part::OnAirCheck => html!(<OnAirCheck />),
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub part: Part,
}

#[component]
pub fn Later(&Props { part }: &Props) -> Html {
    let loaded = use_state(|| None::<Result<Draw, SplitLoaderError>>);
    let setter = loaded.setter();
    use_effect_with((), |()| spawn_local(async move { setter.set(Some(load_parts().await)) }));
    match &*loaded {
        Some(Ok(draw)) => draw(part),
        Some(Err(_)) => html!(<p role="alert">{ "This did not load. Check the connection, and reload." }</p>),
        None => html!(<p class="quiet">{ "Loading…" }</p>),
    }
}
