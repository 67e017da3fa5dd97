//! The user's place on the Map screen.

use serde::{Deserialize, Serialize};

use crate::components::MapPosition;
use crate::services::kept::kept;
use crate::services::log::Bookmark;

/// How much of a narrow screen the sheet takes.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SheetHeight {
    Low,
    #[default]
    Half,
    Full,
}

kept! {
    /// The name of the station whose details are shown.
    pub fn choice() -> Option<String>, "map.station", Tab
}
kept! {
    /// `None` until the user moves the map, which is fitted to the stations meanwhile.
    pub fn position() -> Option<MapPosition>, "map.position", Tab
}
kept! {
    /// The packet that a replay has reached. `None` follows the end of the log.
    pub fn turned_back() -> Option<Bookmark>, "map.replay", Tab
}
kept! {
    /// Whether the chosen station is kept in the middle of the map.
    pub fn is_following() -> bool, "map.following", Tab
}
kept!(pub fn sheet_height() -> SheetHeight, "map.sheet", Tab);

/// Shows a station's details, or the list, and fits the map to that.
pub fn choose(name: Option<String>) {
    sheet_height().set(SheetHeight::Half);
    choice().set(name);
    fit();
}

pub fn fit() {
    is_following().set(false);
    position().set(None);
}
