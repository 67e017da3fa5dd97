//! The stations that the user has starred, and the user's own names for them.

use std::cell::Ref;

use aprs_log::Stars;
use yew::hook;

use super::kept::{kept, use_kept};

kept!(fn stars() -> Stars, "stations.starred", Browser);

pub fn current() -> Ref<'static, Stars> {
    stars().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Stars> {
    use_kept(stars())
}

/// `None` if the station has no star, or no name of the user's.
pub fn own_name<'a>(stars: &'a Stars, station: &str) -> Option<&'a str> {
    stars.get(station).map(|name| name.trim()).filter(|name| !name.is_empty())
}

/// Stars a station under a name, which may be empty, or takes its star away.
pub fn set(station: &str, own_name: Option<String>) {
    stars().update(|stars| match own_name {
        Some(own_name) => stars.insert(station.into(), own_name),
        None => stars.remove(station),
    });
}
