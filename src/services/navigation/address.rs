//! Keeps the address bar and a view's controls in step, so that the address is always a link to what is shown.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::callback::Interval;
use gloo::utils::{history, window};
use yew::prelude::*;

use super::link::{self, LinkError, Values};
use super::route::Route;
use crate::platform::browser::{self, hash};
use crate::services::store::singleton;

/// Safari refuses more than 100 changes of address in 30 s, so a burst of this many is followed by one at each step.
const BURST_LEN: i64 = 25;
const STEP_MS: u32 = 400;

singleton! {
    /// The address that was last opened or written. Any other is one that the user has just gone to.
    fn known_hash() -> RefCell<String>
}

/// The query of the address, if that is the route's.
fn query_at(route: &Route) -> Option<String> {
    let hash = hash();
    let (path, query) = hash.split_once('?').unwrap_or((&hash, ""));
    (path == route.href()).then(|| query.into())
}

/// Calls `open` when the view is first shown, and whenever the user goes to an address of its route.
///
/// The router cannot be asked, since it does not learn of the addresses that [`use_follow`] writes.
#[hook]
pub fn use_opening<R, F>(route: Route, open: F) -> Rc<R>
where
    R: Default + 'static,
    F: FnOnce(Result<Values, LinkError>) -> R,
{
    let redraw = use_force_update();
    use_effect_with((), move |()| {
        let listener = EventListener::new(&window(), "hashchange", move |_| redraw.force_update());
        move || drop(listener)
    });
    let visit_count = use_mut_ref(|| 0u32);
    if known_hash().replace(hash()) != hash() {
        *visit_count.borrow_mut() += 1;
    }
    let visit_count = *visit_count.borrow();
    use_memo(visit_count, |_| query_at(&route).map(|query| open(link::read(&query))).unwrap_or_default())
}

/// Makes the address a link with these values, without adding to the history. `None` leaves the address alone.
///
/// For a view that also calls [`use_opening`].
#[hook]
pub fn use_follow(route: Route, href: Option<String>) {
    use_effect(move || {
        // Too long a link would be refused after a reload, and the plain route opens what is kept.
        let href =
            href.map(|href| if link::read(&href) == Err(LinkError::TooLong) { route.href() } else { href });
        let waiting = href.filter(|href| !try_to_write(&route, href));
        let retrying = waiting.map(|href| {
            Interval::new(STEP_MS, move || {
                try_to_write(&route, &href);
            })
        });
        move || drop(retrying)
    });
}

/// Returns false if the address still has to be written, since it has changed too often.
fn try_to_write(route: &Route, href: &str) -> bool {
    // `hashchange` is queued, so the user may have gone to an address that the view has not opened yet.
    let is_shown = *known_hash().borrow() == hash() && query_at(route).is_some();
    if !is_shown || hash() == href {
        return true;
    }
    if !take_turn() {
        return false;
    }
    let state = history().state().unwrap_or_default();
    history().replace_state_with_url(&state, "", Some(href)).ok();
    known_hash().replace(hash());
    true
}

/// A token bucket: whether another change of address may be made now.
fn take_turn() -> bool {
    singleton! {
        /// When the changes so far will all have been allowed for.
        fn full_again_ms() -> Cell<i64>
    }
    let now_ms = browser::now_ms();
    let after_this_ms = full_again_ms().get().max(now_ms) + i64::from(STEP_MS);
    let has_room = after_this_ms - now_ms <= BURST_LEN * i64::from(STEP_MS);
    if has_room {
        full_again_ms().set(after_this_ms);
    }
    has_room
}
