//! Where distances are measured from: the position that was typed, or the live one while the user asks for that.

use aprs_packet::aprs::Coordinates;
use yew::prelude::*;

use crate::components::PlacePicker;
use crate::platform::location::{LocateError, Location, Watch};
use crate::platform::{WakeLock, browser};
use crate::services::kept::{kept, use_kept};
use crate::services::settings;
use crate::services::store::{Store, singleton, use_store};

/// Storing a position as JSON may change its last digit.
const SAME_PLACE_KM: f64 = 0.001;

kept!(fn typed_home() -> String, "map.home", Draft);
kept!(fn wants_live() -> bool, "map.live", Tab);
singleton! {
    /// It is never stored, and so never gets into a packet.
    fn live() -> Store<Live>
}

#[derive(Clone, Default, PartialEq)]
pub enum Live {
    #[default]
    Off,
    Waiting,
    Known(Location),
    /// The last known location, and when it was lost.
    Lost(Location, i64),
    Failed(LocateError),
}

impl Live {
    pub fn place(&self) -> Option<Coordinates> {
        match self {
            Self::Known(location) | Self::Lost(location, _) => Some(location.place),
            Self::Off | Self::Waiting | Self::Failed(_) => None,
        }
    }

    /// In a tunnel, the last known place is far better than the typed one.
    fn after(&self, report: Result<Location, LocateError>) -> Self {
        match (report, self) {
            (Ok(location), _) => Self::Known(location),
            (Err(_), &Self::Known(location)) => Self::Lost(location, browser::now_ms()),
            (Err(_), Self::Lost(..)) => self.clone(),
            (Err(error), _) => Self::Failed(error),
        }
    }
}

#[hook]
pub fn use_live() -> Live {
    use_store(live()).clone()
}

pub fn set_live(is_on: bool) {
    wants_live().set(is_on);
}

/// The live position if there is one, and else the typed one.
pub fn origin() -> Option<Coordinates> {
    live().get().place().or(settings::current().home())
}

/// Follows the browser's location while it is wanted and the component is shown, with the screen kept on.
#[hook]
pub fn use_watch() {
    let is_wanted = *use_kept(wants_live());
    use_effect_with(is_wanted, |&is_wanted| {
        let report = |report| live().update(|live| *live = live.after(report));
        let watching = is_wanted.then(|| {
            live().set(Live::Waiting);
            (Watch::start(report).map_err(|error| report(Err(error))), WakeLock::request())
        });
        move || {
            drop(watching);
            live().set(Live::Off);
        }
    });
}

/// The box for the typed position.
#[component]
pub fn Home() -> Html {
    let home = settings::use_current().home();
    let typed = use_kept(typed_home()).clone();
    // The position may have been set elsewhere since this was typed.
    let is_current = match (typed.parse::<Coordinates>(), home) {
        (Ok(typed), Some(home)) => typed.course_to(home).0 < SAME_PLACE_KM,
        (typed, home) => typed.is_err() && home.is_none(),
    };
    let value = if is_current { typed } else { home.map(|home| home.to_string()).unwrap_or_default() };
    let error = value.parse::<Coordinates>().err().filter(|_| !value.is_empty());
    let on_change = |text: String| {
        settings::set_home(text.parse().ok());
        typed_home().set(text);
    };
    html! {
        <>
            <PlacePicker label="My position" example="Coordinates or locator" {value} {on_change} />
            if let Some(error) = error {
                <p class="quiet">{ format!("This position cannot be read: {error}.") }</p>
            }
        </>
    }
}
