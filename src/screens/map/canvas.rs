//! The map itself, with the buttons that lie on it. Panning and zooming redraw this, and not the list of stations.

use std::rc::Rc;

use aprs_log::Unit;
use aprs_packet::aprs::Coordinates;
use yew::prelude::*;

use super::course::{self, Layers};
use super::place::{self, choose, is_following, position};
use super::whereabouts::{self, Live};
use crate::components::{MapView, Mark, Notice, Pin, Severity, SymbolIcon, icon, point};
use crate::platform::browser;
use crate::services::kept::use_kept;
use crate::services::navigation::{Handover, hand_over};
use crate::services::settings;

const MAX_FIT_ZOOM: u8 = 11;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub pins: Rc<[Pin]>,
    /// A map that the user has not moved is fitted again whenever this changes.
    pub focus: String,
    pub is_replay: bool,
    /// Where the chosen station is.
    pub chosen_place: Option<Coordinates>,
}

#[component]
pub fn Canvas(Props { pins, focus, is_replay, chosen_place }: &Props) -> Html {
    let settings = settings::use_current();
    let position = *use_kept(position());
    let followed = chosen_place.filter({
        let is_following = *use_kept(is_following());
        move |_| is_following
    });
    let course = course::use_layer();
    let live = whereabouts::use_live();
    let picked = use_state_eq(|| None::<Coordinates>);
    let own_place = live.place();
    let marks = [
        settings.home().map(|home| Mark { kind: "home", place: point(home) }),
        own_place.map(|own| Mark { kind: "own", place: point(own) }),
        picked.map(|picked| Mark { kind: "picked", place: point(picked) }),
    ];
    let course_start = (course.lines.first().and_then(|line| line.first()), course.waypoints.len());
    let focus = format!("{focus} {} {course_start:?}", own_place.is_some());
    let set_picked = picked.setter();
    let on_place = move |place| set_picked.set(Some(place));
    let set_picked = picked.setter();
    let on_pin = move |name| {
        set_picked.set(None);
        choose(Some(name));
    };
    let is_live = live != Live::Off;
    html! {
        <div class="chart-table">
            <MapView
                pins={pins.clone()}
                {focus}
                max_fit_zoom={MAX_FIT_ZOOM}
                has_tiles={settings.map_tiles()}
                on_tiles={settings::show_map_tiles}
                has_tiles_checkbox=false
                {course}
                marks={marks.into_iter().flatten().collect::<Vec<_>>()}
                {position}
                {followed}
                {on_place}
                {on_pin}
                on_move={|moved| self::position().set(Some(moved))}
                on_pan={|()| is_following().set(false)}
            />
            <div class="map-tools">
                if position.is_some() || followed.is_some() {
                    <button onclick={|_| place::fit()}>{ "Zoom to fit" }</button>
                }
                if chosen_place.is_some() {
                    <button
                        aria-pressed={followed.is_some().to_string()}
                        onclick={move |_| is_following().set(followed.is_none())}
                    >
                        { "Follow" }
                    </button>
                }
                <button
                    class="plain"
                    aria-label="Show where I am"
                    title="Show where I am"
                    aria-pressed={is_live.to_string()}
                    onclick={move |_| whereabouts::set_live(!is_live)}
                >
                    <SymbolIcon icon={icon!("locate-fixed")} />
                </button>
                <Layers />
            </div>
            <div class="map-notes">
                if *is_replay {
                    <Notice severity={Severity::Info} title="This is a replay.">
                        <button class="plain" onclick={|_| place::turned_back().set(None)}>
                            { "Back to now" }
                        </button>
                    </Notice>
                }
                { live_notice(&live, &settings) }
                if let Some(place) = *picked {
                    { place_card(place, picked.setter()) }
                }
            </div>
        </div>
    }
}

fn live_notice(live: &Live, settings: &settings::Settings) -> Html {
    /// A position from a phone's GPS is better than this, and one from a network's address far worse.
    const ROUGH_M: f64 = 200.0;
    let (severity, title) = match live {
        Live::Waiting => (Severity::Info, "Waiting for your position…".into()),
        Live::Failed(error) => (Severity::Warning, error.to_string()),
        Live::Lost(_, lost_ms) => {
            (Severity::Warning, format!("Your position was lost at {}.", browser::clock(*lost_ms)))
        }
        Live::Known(location) if location.accuracy_m > ROUGH_M => {
            let accuracy = Unit::Kilometre.show(location.accuracy_m / 1000.0, settings.units());
            (Severity::Warning, format!("Your position is known only to within {accuracy}."))
        }
        Live::Known(_) | Live::Off => return Html::default(),
    };
    html!(<Notice {severity} {title} />)
}

/// What can be done with a place that was clicked.
fn place_card(place: Coordinates, set_picked: UseStateSetter<Option<Coordinates>>) -> Html {
    let close = Callback::from(move |_| set_picked.set(None));
    let make_home = close.reform(move |event| {
        settings::set_home(Some(place));
        event
    });
    html! {
        <div class="picked-place" role="group" aria-label="Place">
            <span class="spacer">{ format!("{place:.4} ({})", place.locator()) }</span>
            <button class="plain" aria-label="Close" onclick={close}><SymbolIcon icon={icon!("x")} /></button>
            <div class="toolbar">
                <button onclick={move |_| hand_over(Handover::Object(place))}>
                    { "Put an object here" }
                </button>
                <button class="plain" onclick={make_home}>{ "I am here" }</button>
            </div>
        </div>
    }
}
