//! A Leaflet map as a component.

mod leaflet;
mod pin;

use std::rc::Rc;

use aprs_packet::aprs::Coordinates;
pub use leaflet::MapPosition;
use leaflet::{Listeners, LoadError, OpenMap};
pub use pin::{CourseLayer, Mark, NamedPoint, Pin, Rank, Shape, point};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::controls::Checkbox;
use super::notice::{Notice, Severity};

pub const STREET_MAP_LABEL: &str = "Street map (OpenStreetMap then sees which area you view)";

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The most important first.
    pub pins: Rc<[Pin]>,
    /// The view is fitted to the pins whenever this changes.
    pub focus: AttrValue,
    pub max_fit_zoom: u8,
    /// Whether the user has asked for the street map.
    pub has_tiles: bool,
    pub on_tiles: Callback<bool>,
    /// Whether the checkbox for the street map stands under the map.
    #[prop_or(true)]
    pub has_tiles_checkbox: bool,
    #[prop_or_default]
    pub course: Rc<CourseLayer>,
    #[prop_or_default]
    pub marks: Vec<Mark>,
    #[prop_or_default]
    pub on_place: Callback<Coordinates>,
    #[prop_or_default]
    pub on_pin: Callback<String>,
    /// Shown in place of fitting the view.
    #[prop_or_default]
    pub position: Option<MapPosition>,
    /// Kept in the middle of the view, at any zoom.
    #[prop_or_default]
    pub followed: Option<Coordinates>,
    /// Told where the user has moved the map to. Fitting the view does not count.
    #[prop_or_default]
    pub on_move: Callback<MapPosition>,
    /// Told when the user begins to pan, as opposed to zoom.
    #[prop_or_default]
    pub on_pan: Callback<()>,
}

type Opened = Option<Result<Rc<OpenMap>, LoadError>>;

#[component]
pub fn MapView(props: &Props) -> Html {
    let element = use_node_ref();
    let opened = use_opened(element.clone(), props);
    let map = opened.as_ref().and_then(|opened| opened.as_ref().ok().cloned());
    use_on_map(map.clone(), props.pins.clone(), |map, pins| map.show_pins(pins.clone()));
    use_on_map(map.clone(), props.course.clone(), |map, course| map.show_course(course));
    use_on_map(map.clone(), props.marks.clone(), |map, marks| map.show_marks(marks));
    use_on_map(map.clone(), props.has_tiles, |map, &has_tiles| map.show_tiles(has_tiles));

    let &Props { position, followed, max_fit_zoom, .. } = props;
    let is_fitted = position.is_none() && followed.is_none();
    use_on_map(
        map.clone(),
        (is_fitted.then(|| props.focus.clone()), is_fitted),
        move |map, _| match position {
            Some(position) => map.move_to(position),
            None => map.fit(max_fit_zoom),
        },
    );
    use_on_map(map, followed.map(|place| (place, position)), |map, followed| {
        if let Some((place, position)) = *followed {
            map.centre_on(place, position);
        }
    });
    html! {
        <div class="map-view">
            <div class="map" ref={element} role="application" aria-label="Map" />
            if !props.has_tiles {
                <button class="streets" onclick={props.on_tiles.reform(|_| true)}>
                    { "Load streets from OpenStreetMap" }
                </button>
            }
            if let Some(Err(cause)) = &*opened {
                <Notice severity={Severity::Error} title={format!("The map did not load: {cause}.")}>
                    { "Reload the page." }
                </Notice>
            }
            if props.has_tiles_checkbox {
                <Checkbox label={STREET_MAP_LABEL} checked={props.has_tiles} on_change={&props.on_tiles} />
            }
        </div>
    }
}

/// Opens the map once, with the callbacks that the component has then.
#[hook]
fn use_opened(element: NodeRef, props: &Props) -> UseStateHandle<Opened> {
    let opened = use_state(|| None);
    let setter = opened.setter();
    let listeners = Listeners {
        on_place: props.on_place.clone(),
        on_pin: props.on_pin.clone(),
        on_move: props.on_move.clone(),
        on_pan: props.on_pan.clone(),
    };
    use_effect_with((), move |()| {
        spawn_local(async move {
            if let Some(element) = element.cast() {
                setter.set(Some(OpenMap::open(element, listeners).await.map(Rc::new)));
            }
        });
    });
    opened
}

/// Tells the map of a value once it is open, and again whenever the value changes.
#[hook]
fn use_on_map<T, F>(map: Option<Rc<OpenMap>>, value: T, tell: F)
where
    T: PartialEq + 'static,
    F: FnOnce(&OpenMap, &T) + 'static,
{
    use_effect_with((map.is_some(), value), move |(_, value)| {
        if let Some(map) = map {
            tell(&map, value);
        }
    });
}
