//! How loud the page's own sounds are, and whether they may be played at all.

use aprs_station::Radio;
use yew::hook;

use super::settings;
use super::store::{Store, singleton, use_store};

/// In percent. It is never stored or shared, so that every visit starts quiet.
struct Volume(u32);

impl Default for Volume {
    fn default() -> Self {
        Self(15)
    }
}

singleton!(fn volume() -> Store<Volume>);

#[hook]
pub fn use_volume() -> u32 {
    use_store(volume()).0
}

pub fn current_volume() -> u32 {
    volume().get().0
}

pub fn set_volume(percent: u32) {
    volume().set(Volume(percent));
}

/// Whether a sound could key a radio. An output chosen by name may be the system's too.
pub fn is_on_air() -> bool {
    settings::current().radio().is_vox_armed()
}

/// Takes the user's word for it.
pub fn radio_is_off() {
    settings::edit_radio(Radio::disarm_vox);
}
