//! The address of each view, and the tab that it is under.

use gloo::utils::window;
use yew_router::Routable;

use crate::services::kept::scroll;

/// A released path never changes, which is why Send's views do not share a prefix.
#[derive(Clone, PartialEq, Routable)]
pub enum Route {
    #[at("/")]
    #[not_found]
    Listen,
    #[at("/signal")]
    Signal,
    #[at("/check")]
    Check,
    #[at("/map")]
    Map,
    #[at("/reception")]
    Reception,
    #[at("/send")]
    Messages,
    #[at("/compose")]
    Compose,
    #[at("/beacons")]
    Beacons,
    #[at("/station")]
    Radio,
    #[at("/tracker")]
    Tracker,
    #[at("/learn")]
    Learn,
    #[at("/learn/:slug")]
    Lesson { slug: String },
    #[at("/assignment")]
    Assignment,
    #[at("/assign")]
    Assign,
    #[at("/marks")]
    Marks,
    #[at("/lora")]
    Lora,
    #[at("/manual")]
    ManualContents,
    /// The topic is a page's name, and after a colon one of its headings.
    #[at("/manual/:topic")]
    Manual { topic: String },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Listen,
    Signal,
    Map,
    Send,
    Tracker,
    Learn,
}

impl Tab {
    pub const ALL: [Self; 6] =
        [Self::Listen, Self::Signal, Self::Map, Self::Send, Self::Tracker, Self::Learn];

    pub fn name(self) -> &'static str {
        match self {
            Self::Listen => "Listen",
            Self::Signal => "Signal",
            Self::Map => "Map",
            Self::Send => "Send",
            Self::Tracker => "Tracker",
            Self::Learn => "Learn",
        }
    }

    pub fn first_route(self) -> Route {
        match self {
            Self::Listen => Route::Listen,
            Self::Signal => Route::Signal,
            Self::Map => Route::Map,
            Self::Send => Route::Messages,
            Self::Tracker => Route::Tracker,
            Self::Learn => Route::Learn,
        }
    }
}

impl Route {
    /// `None` for the manual.
    pub fn tab(&self) -> Option<Tab> {
        match self {
            Self::Listen => Some(Tab::Listen),
            Self::Signal | Self::Check => Some(Tab::Signal),
            Self::Map | Self::Reception => Some(Tab::Map),
            Self::Messages | Self::Compose | Self::Beacons | Self::Radio => Some(Tab::Send),
            Self::Tracker => Some(Tab::Tracker),
            Self::Learn
            | Self::Lesson { .. }
            | Self::Assignment
            | Self::Assign
            | Self::Marks
            | Self::Lora => Some(Tab::Learn),
            Self::ManualContents | Self::Manual { .. } => None,
        }
    }

    /// The part of the manual that explains this view.
    pub fn manual(&self) -> Self {
        let topic = match self {
            Self::Listen => "listening",
            Self::Signal => "signal",
            Self::Check => "checking",
            Self::Map => "map",
            Self::Reception => "reception",
            Self::Messages => "station:messages",
            Self::Compose => "composing",
            Self::Beacons => "station:beacons",
            Self::Radio => "station",
            Self::Tracker => "trackers",
            Self::Learn | Self::Lesson { .. } => "teaching",
            Self::Assignment | Self::Assign | Self::Marks => "assignments",
            Self::Lora => "lora",
            Self::ManualContents | Self::Manual { .. } => return Self::ManualContents,
        };
        Self::Manual { topic: topic.into() }
    }

    /// The id of the element that the route points to within its page.
    pub fn anchor(&self) -> Option<String> {
        let Self::Manual { topic } = self else { return None };
        topic.split_once(':').map(|(_, heading)| format!("manual-{heading}"))
    }

    /// Navigates to the top of this view, which adds an entry to the browser's history.
    pub fn go(self) {
        scroll::forget(&self.href());
        window().location().set_hash(&self.href()).ok();
    }

    /// The target for a link to here, from its `#` on.
    pub fn href(&self) -> String {
        // The router would escape the colon, and the manual's own links do not.
        format!("#{}", self.to_path().replace("%3A", ":"))
    }
}
