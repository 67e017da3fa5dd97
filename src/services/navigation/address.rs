//! Keeps the address bar and a view's controls in step, so that the address is always a link to what is shown.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::callback::Interval;
use gloo::utils::{history, window};
use yew::prelude::*;

use super::link::{self, LinkError, Values};
use super::route::Route;
use crate::platform::browser;
use crate::services::store::singleton;

/// Safari refuses more than 100 changes of address in 30 s, so a burst of this many is followed by one at each step.
const BURST_LEN: i64 = 25;
const STEP_MS: u32 = 400;

/// The query of the address, if that is the route's.
fn query_at(route: &Route) -> Option<String> {
    let hash = window().location().hash().ok()?;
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
    let visit_count = use_memo((), |()| Cell::new(0u32));
    use_effect_with((), {
        let visit_count = visit_count.clone();
        move |()| {
            let listener = EventListener::new(&window(), "hashchange", move |_| {
                visit_count.set(visit_count.get() + 1);
                redraw.force_update();
            });
            move || drop(listener)
        }
    });
    use_memo(visit_count.get(), |_| {
        query_at(&route).map(|query| open(link::read(&query))).unwrap_or_default()
    })
}

/// Makes the address a link with these values, without adding to the history. `None` leaves the address alone.
#[hook]
pub fn use_follow(route: Route, href: Option<String>) {
    use_effect(move || {
        // Too long a link would be refused after a reload, and the plain route opens what is kept.
        let href =
            href.map(|href| if link::read(&href) == Err(LinkError::TooLong) { route.href() } else { href });
        let write = move || {
            let is_due = |href: &&String| {
                query_at(&route).is_some() && window().location().hash().as_ref() != Ok(href)
            };
            if let Some(href) = href.as_ref().filter(is_due).filter(|_| take_turn()) {
                let state = history().state().unwrap_or_default();
                history().replace_state_with_url(&state, "", Some(href)).ok();
                return true;
            }
            href.as_ref().filter(is_due).is_none()
        };
        let is_written = Cell::new(write());
        let retrying = (!is_written.get())
            .then(|| Interval::new(STEP_MS, move || is_written.set(is_written.get() || write())));
        move || drop(retrying)
    });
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
