//! A box for a place, which can be typed, taken from the browser, or clicked on a map.

use std::rc::Rc;

use aprs_packet::aprs::Coordinates;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::controls::TextField;
use super::map_view::{MapView, Pin, Rank, point};
use super::notice::{Notice, Severity};
use crate::platform::location;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    pub example: AttrValue,
    pub value: AttrValue,
    pub on_change: Callback<String>,
    #[prop_or_default]
    pub error: Option<AttrValue>,
    /// To offer a map: its `has_tiles` and `on_tiles`.
    #[prop_or_default]
    pub map: Option<(bool, Callback<bool>)>,
}

#[component]
pub fn PlacePicker(Props { label, example, value, on_change, error, map }: &Props) -> Html {
    let map_open = use_state(|| false);
    let refusal = use_state(|| None::<String>);
    let on_place =
        on_change.reform(|place: Coordinates| format!("{:.5}, {:.5}", place.latitude(), place.longitude()));
    let locate = {
        let on_place = on_place.clone();
        let refusal = refusal.setter();
        move |_| {
            let on_place = on_place.clone();
            let refusal = refusal.clone();
            spawn_local(async move {
                refusal.set(
                    location::locate().await.map(|place| on_place.emit(place)).err().map(|it| it.to_string()),
                )
            });
        }
    };
    html! {
        <div class="place wide">
            <TextField {label} {example} {value} {on_change} {error} />
            <button onclick={locate}>{ "Use my location" }</button>
            if map.is_some() {
                <button
                    aria-pressed={map_open.to_string()}
                    onclick={{ let open = map_open.clone(); move |_| open.set(!*open) }}
                >
                    { "Pick on a map" }
                </button>
            }
            if let Some(refusal) = &*refusal {
                <Notice severity={Severity::Warning} title={refusal.clone()} />
            }
            if let Some((has_tiles, on_tiles)) = map.clone().filter(|_| *map_open) {
                <MapView
                    pins={value.parse().into_iter().map(here).collect::<Rc<[_]>>()}
                    focus=""
                    max_fit_zoom=5
                    {has_tiles}
                    {on_tiles}
                    {on_place}
                />
            }
        </div>
    }
}

fn here(place: Coordinates) -> Pin {
    Pin { name: "Here".into(), rank: Rank::Chosen, track: vec![point(place)], ..Pin::default() }
}
